/** Puts a syntax error into words. */
import { RESERVED } from '../../../../grammar/janus-lexer.js';
import { between, type Token } from '../../../../grammar/janus-syntax.js';
import type { DiagnosticDetails } from '../../../text/diagnostic.js';
import { quote } from '../../../text/report.js';
import { spanLine, type Span } from '../../../text/source.js';
import { correction } from '../../../text/suggest.js';
import { CLOSERS, FOLLOWS, STATEMENT_WORDS, wordOf, type Clause, type Misfit } from './outline.js';
import { changesPlace } from './tokens.js';

export interface Problem extends DiagnosticDetails {
  readonly span: Span;
  readonly message: string;
  /** `syntax` unless given. */
  readonly code?: string;
}

const FORMS: Readonly<Record<string, string>> = {
  procedure: 'procedure name(int x, int a[], stack s)',
  if: 'if condition then … else … fi condition',
  from: 'from condition do … loop … until condition',
  iterate: 'iterate int i = first by step to last … end',
  local: 'local int x = value … delocal int x = value',
  int: 'int x = 1`, `int a[3] = {1, 2, 3}` or `stack s',
  constant: 'constant int x = value',
  ancilla: 'ancilla int x = value',
  call: 'call name(argument, …)',
  uncall: 'uncall name(argument, …)',
  push: 'push(x, s)',
  pop: 'pop(x, s)',
  show: 'show(name, …)',
  print: 'print("text")',
  printf: 'printf("%d", place, …)',
  error: 'error("text")',
  assert: 'assert condition',
};

function formOf(word: string): string | undefined {
  const form = FORMS[FOLLOWS[word]?.[0] ?? (word === 'stack' ? 'int' : word)];
  return form && `the form is \`${form}\``;
}

/** What typesetting writes, and Janus's way. */
const TYPESET: Readonly<Record<string, string>> = {
  '≠': '!=',
  '≤': '<=',
  '≥': '>=',
  '×': '*',
  '−': '-',
  '–': '-',
  '⇔': '<=>',
};

/** What other languages write, and Janus's way. */
const FOREIGN_WORDS: ReadonlyMap<string, string> = new Map([
  ['while', 'write `from condition loop … until condition`'],
  ['endif', 'write `fi condition`'],
  ['return', 'a procedure gives its results in its parameters'],
  ['and', 'write `&&`'],
  ['or', 'write `||`'],
  ['mod', 'write `%`'],
]);

function foreignWord(token: Token): Problem | undefined {
  const suggestion = FOREIGN_WORDS.get(token.text);
  return suggestion === undefined
    ? undefined
    : { span: token, message: `Janus has no ${quote(token)}`, suggestion };
}

function badToken(token: Token): Problem {
  const { text } = token;
  const problem = (message: string, suggestion?: string): Problem => ({ span: token, message, suggestion });
  const opening = { ...token, end: token.start + (text.startsWith('/*') ? 2 : 1) };
  if (text.startsWith('/*'))
    return { ...problem('this comment never ends', 'close it with `*/`'), span: opening };
  if (text.startsWith('"'))
    return problem(
      'this string does not end on its line',
      'close it with `"`, and write a line break as `\\n`',
    );
  if (/[“”„‘’«»]/.test(text))
    return problem(
      'typographic quotes, as a word processor writes them, cannot enclose a string',
      'use straight quotes',
    );
  const invisible = /[\p{Cc}\p{Cf}]/u.exec(text)?.[0].codePointAt(0);
  if (invisible !== undefined)
    return problem(
      `there is an invisible character here, U+${invisible.toString(16).toUpperCase().padStart(4, '0')}`,
      'delete it',
    );
  const plain = text.replace(/./gu, (character) => TYPESET[character] ?? character);
  if (plain !== text)
    return { ...problem(`${quote(text)} is not Janus`, `write ${quote(plain)}`), replacement: plain };
  if (/^\d/.test(text))
    return problem(`${quote(text)} is not a number`, 'numbers are written `31`, `0b11111` or `0x1F`');
  if (/^[\w']/.test(text))
    return problem(
      `${quote(text)} is not a name`,
      text.startsWith("'") ? 'a string goes in double quotes' : 'a name starts with a letter',
    );
  const advice: Record<string, string> = {
    '#': 'a comment starts with `//`',
    '.': 'numbers are whole',
    '\\': 'the remainder is `%`',
  };
  return problem(`${quote(text)} has no meaning in Janus`, advice[text]);
}

/** A statement that starts with a place, and does not go on with an update or a swap. */
function badUpdate(tokens: readonly Token[], at: number, beyond: Token | undefined): Problem {
  const [first, found] = [tokens[0]!, tokens[at]];
  const symbols =
    found && found.end === tokens[at + 1]?.start ? found.text + tokens[at + 1]!.text : found?.text;
  const place = quote(between(first, tokens[at - 1]!));
  if (found && (symbols === '++' || symbols === '--')) {
    const replacement = ` ${found.text}= 1`;
    return {
      span: between(found, tokens[at + 1]!),
      message: `Janus has no \`${symbols}\``,
      suggestion: `write \`${replacement.trim()}\``,
      replacement,
    };
  }
  if (found && (found.text === '=' || /^(:|[&|%]|<<|>>)=$/.test(symbols!))) {
    const message = `this would lose the value of ${place}, so it could not be undone`;
    return { span: found, message, suggestion: 'change it with `+=`, `-=`, `^=` or `<=>`' };
  }
  if (found && (found.text === ':' || symbols === '<-'))
    return { span: found, message: 'a swap is written `<=>`' };
  if (at === 1 && (!found || found.text === '(' || found.type !== 'binary')) {
    const foreign = foreignWord(first);
    if (foreign) return { ...foreign, code: 'unknown-statement' };
    const isCall = found?.text === '(';
    const fix = correction(first.text, [
      ...STATEMENT_WORDS,
      ...Object.keys(FOLLOWS),
      'procedure',
      'int',
      'stack',
      'then',
    ]);
    const advice = isCall ? `to run a procedure, write ${quote(`call ${first.text}(…)`)}` : undefined;
    if (fix.suggestion || isCall || (beyond && spanLine(beyond) === spanLine(first)))
      return {
        span: first,
        code: 'unknown-statement',
        message: `there is no statement ${quote(first)}`,
        suggestion: advice,
        ...fix,
      };
  }
  return {
    span: found ?? between(first, tokens.at(-1)!),
    message: `${place} must be followed by \`+=\`, \`-=\`, \`^=\`, \`*=\`, \`/=\` or \`<=>\``,
  };
}

/** In the order to mention them. What could merely lengthen an expression or a place is left out. */
const EXPECTATIONS: readonly (readonly [symbols: string, words: string])[] = [
  ['expression expressions initial initials operand operation term', 'an expression'],
  ['%name whole wholes', 'a name'],
  ['place', 'a variable or an element'],
  ['%string', 'a string'],
  ['parameters parameter declaration declarations variable', '`int` or `stack`'],
  ...['int', 'then', 'to', '(', ')', ']', '}', ':', ',', '='].map((text) => [text, `\`${text}\``] as const),
];

function expectation(expected: ReadonlySet<string>): string | undefined {
  const phrases = EXPECTATIONS.filter(([symbols]) =>
    symbols.split(' ').some((symbol) => expected.has(symbol)),
  );
  return phrases.length > 0 ? phrases.map(([, words]) => words).join(' or ') : undefined;
}

/** `at` is the first token of the clause that cannot come next, and `beyond` is the token after the clause. */
export function explainClause(
  { word, tokens }: Clause,
  at: number,
  expected: ReadonlySet<string>,
  beyond?: Token,
): Problem {
  const found = tokens[at];
  if (found?.type === 'bad') return badToken(found);
  if (word === '' && expected.has('%update')) return badUpdate(tokens, at, beyond);
  const previous = tokens[at - 1];
  const suggestion = formOf(word);
  if (!previous) return { span: found!, message: `a statement cannot start with ${quote(found!)}` };
  if (found && RESERVED.includes(found.text) && (expected.has('%name') || changesPlace(tokens[at + 1])))
    return { span: found, message: `${quote(found)} is a reserved word, so it cannot be a name` };
  if (word === 'print' && found?.type === 'name' && previous.text === '(')
    return {
      span: found,
      message: '`print` takes only a string',
      suggestion: `write ${quote(`show(${found.text})`)}`,
    };
  const query = tokens[at - 3];
  if (found?.text === '[' && query && /^(size|top|empty)$/.test(query.text))
    return {
      span: found,
      message: `${quote(query)} takes a whole variable, with no index`,
      suggestion: query.text === 'size' ? 'a procedure that is passed a row can ask for its size' : undefined,
    };
  const wanted = expectation(expected);
  if (found && (expected.has('statement') || !wanted)) {
    const hint = changesPlace(found) ? 'a statement changes one place, which is written first' : suggestion;
    return { span: found, message: `${quote(found)} cannot follow ${quote(previous)}`, suggestion: hint };
  }
  if (found)
    return {
      span: found,
      message: `expected ${wanted} after ${quote(previous)}, but found ${quote(found)}`,
      suggestion,
    };
  if (beyond && spanLine(beyond) === spanLine(previous)) {
    const foreign = foreignWord(beyond);
    if (foreign) return foreign;
    const fix = beyond.type === 'name' ? correction(beyond.text, expected.has('then') ? ['then'] : []) : {};
    return {
      span: beyond,
      message: `expected ${wanted} after ${quote(previous)}, but found ${quote(beyond)}`,
      suggestion,
      ...fix,
    };
  }
  return { span: previous, message: `expected ${wanted} after ${quote(previous)}`, suggestion };
}

export function explainMisfit(misfit: Misfit): Problem {
  if (misfit.kind === 'stray') {
    const { word, tokens } = misfit.clause;
    const [opener, { within }] = [FOLLOWS[word]![0]!, misfit];
    const closer = within && CLOSERS[wordOf(within)];
    if (!closer)
      return {
        span: tokens[0]!,
        message: `this \`${word}\` belongs to no \`${opener}\``,
        suggestion: formOf(opener),
      };
    const open = within.sections[0]!.head.tokens[0]!;
    const message = `\`${word}\` has no place here, in the ${quote(open)} of line ${spanLine(open)}`;
    return { span: tokens[0]!, message, suggestion: formOf(open.text) };
  }
  const word = wordOf(misfit.node);
  const next = misfit.next?.tokens[0];
  const before = next ? `the ${quote(next)} on line ${spanLine(next)}` : 'the end of its procedure';
  return {
    span: misfit.node.sections[0]!.head.tokens[0]!,
    message: `this \`${word}\` has no \`${CLOSERS[word]}\` before ${before}`,
    suggestion:
      word === 'if' ? 'each `if`, also one after `else`, ends with its own `fi condition`' : formOf(word),
  };
}
