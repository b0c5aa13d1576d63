import { instructions, isMnemonic, isRegisterRole, type Role } from '../../simulator/instructions.js';
import { CompileError, diagnosticAt, type Diagnostic } from '../text/diagnostic.js';
import { quote } from '../text/report.js';
import type { SourceFile, Span } from '../text/source.js';
import { suggest } from '../text/suggest.js';
import { MAX_PAL_CHARACTERS, MAX_PAL_DIAGNOSTICS, MAX_PAL_ITEMS } from './limits.js';
import type { Item, Listing, Operand } from './listing.js';
import { isLabel, parseOperand, problem, type Problem } from './operands.js';

interface Token extends Span {
  readonly text: string;
}

interface Parser {
  readonly items: Item[];
  readonly errors: Diagnostic[];
  start?: Operand;
  startSpan?: Span;
}

/** A comment, a line's end, or a word, which takes in a colon after it. DOS editors end a file with Ctrl-Z. */
// eslint-disable-next-line no-control-regex
export const TOKEN = /;[^\n]*|\n|[^\s,;:\x1a]+:?|:/g;

/** One more than any instruction takes is enough to know that a line is wrong. */
const MAX_LINE_TOKENS = 5;

const CHIP_MNEMONICS = new Set(['BEZ', 'RBEZ', 'RBLTZ']);

const spanOf = (first: Span, last = first): Span => ({
  source: first.source,
  start: first.start,
  end: last.end,
});

function report(parser: Parser, span: Span, { code, message, suggestion, replacement }: Problem): void {
  const details = { ...(suggestion && { suggestion }), ...(replacement && { replacement }) };
  parser.errors.push(diagnosticAt(span, code, message, details));
}

function chipProblem(what: string): Problem {
  const message = `${what} belongs to Vieri's 12-bit Pendulum chip, another machine than this 32-bit one`;
  return problem('unknown-instruction', message);
}

function unknownWord(word: string): Problem {
  const upper = word.toUpperCase();
  if (CHIP_MNEMONICS.has(upper)) return chipProblem(quote(word));
  if (word.startsWith('.')) {
    return problem('unknown-instruction', `unknown directive ${quote(word)}: the only one is \`.start\``);
  }
  if (word.startsWith('(')) {
    return problem('syntax', 'this looks like R and not like assembly', 'an R program goes in a `.r` file');
  }
  const close = suggest(upper, [...Object.keys(instructions), 'SUBI', 'DATA']);
  const suggestion = close ? `did you mean \`${close}\`?` : 'if it is a label, end it with `:`';
  return {
    ...problem('unknown-instruction', `unknown instruction ${quote(word)}`, suggestion),
    replacement: close,
  };
}

function wrongCount(name: string, roles: readonly Role[]): Problem {
  const wanted = roles.map((role) => (isRegisterRole(role) ? 'register' : role));
  const count = ['no operands', 'one operand', 'two operands', 'three operands'][roles.length];
  return problem('syntax', `\`${name}\` takes ${count}${roles.length ? `: ${wanted.join(', ')}` : ''}`);
}

function parseOperands(
  parser: Parser,
  name: string,
  roles: readonly Role[],
  line: Token[],
): Operand[] | undefined {
  const words = line.slice(1);
  const chipForm = name === 'BLTZ' && /^\$\d+$/.test(words[1]?.text ?? '');
  if (chipForm || words.length !== roles.length) {
    const mistake = chipForm ? chipProblem('`BLTZ` with two registers') : wrongCount(name, roles);
    report(parser, spanOf(line[0]!, line.at(-1)), mistake);
    return undefined;
  }
  const operands = words.map((word, index) => parseOperand(word.text, roles[index]!));
  if (operands.every((operand) => operand.kind !== 'problem')) return operands;
  operands.forEach((operand, index) => operand.kind === 'problem' && report(parser, words[index]!, operand));
  return undefined;
}

function negation(operand: Operand): Operand {
  switch (operand.kind) {
    case 'number':
      return { kind: 'number', value: -operand.value | 0 };
    case 'label':
      return { ...operand, negated: !operand.negated };
    case 'register':
      return operand;
  }
}

function parseStatement(parser: Parser, line: Token[]): void {
  const head = line[0]!;
  const name = head.text.toUpperCase();
  const span = spanOf(head, line.at(-1));
  if (isMnemonic(name)) {
    const operands = parseOperands(parser, name, instructions[name].roles, line);
    if (operands) parser.items.push({ kind: 'instruction', mnemonic: name, operands, span });
  } else if (name === 'SUBI') {
    const [changed, amount] = parseOperands(parser, name, instructions.ADDI.roles, line) ?? [];
    if (changed && amount)
      parser.items.push({
        kind: 'instruction',
        mnemonic: 'ADDI',
        operands: [changed, negation(amount)],
        span,
      });
  } else if (name === 'DATA') {
    const value = parseOperands(parser, name, ['number'], line)?.[0];
    if (value) parser.items.push({ kind: 'word', value, span });
  } else if (name !== '.START') {
    report(parser, head, unknownWord(head.text));
  } else if (parser.startSpan) {
    report(parser, span, problem('syntax', 'a program has only one `.start`'));
  } else {
    parser.start = parseOperands(parser, '.start', ['label'], line)?.[0];
    parser.startSpan = span;
  }
}

function parseLabel(parser: Parser, token: Token): void {
  const name = token.text.slice(0, -1);
  if (isLabel(name)) return void parser.items.push({ kind: 'label', name, span: spanOf(token) });
  const reason = 'a label cannot be empty or a number, or start with `$`, `+` or `-`';
  report(parser, token, problem('syntax', `${quote(token.text)} is no label: ${reason}`));
}

function refuse(source: SourceFile, offset: number, limit: string): never {
  const span = { source, start: offset, end: offset + 1 };
  throw new CompileError([diagnosticAt(span, 'limit', `a PAL file may have at most ${limit}`)]);
}

/** Reads what it can, and gives an error for each of the other lines. */
export function parsePalLeniently(source: SourceFile): { listing: Listing; errors: Diagnostic[] } {
  if (source.text.length > MAX_PAL_CHARACTERS) {
    throw new CompileError([
      {
        severity: 'error',
        code: 'limit',
        file: source.name,
        line: 1,
        column: 1,
        message: `a PAL file may have at most ${MAX_PAL_CHARACTERS} characters`,
      },
    ]);
  }
  const parser: Parser = { items: [], errors: [] };
  let line: Token[] = [];
  for (const { 0: text, index: start } of `${source.text}\n`.matchAll(TOKEN)) {
    const token = { source, start, end: start + text.length, text };
    if (text === '\n') {
      if (line.length > 0) parseStatement(parser, line);
      line = [];
    } else if (text.startsWith(';')) continue;
    else if (line.length === 0 && text.endsWith(':')) parseLabel(parser, token);
    else if (line.length < MAX_LINE_TOKENS) line.push(token);

    if (parser.errors.length >= MAX_PAL_DIAGNOSTICS) break;
    if (parser.items.length > MAX_PAL_ITEMS) {
      refuse(source, parser.items.at(-1)!.span!.start, `${MAX_PAL_ITEMS} instructions, words and labels`);
    }
  }
  const { items, start, startSpan, errors } = parser;
  return { listing: { items, start, startSpan }, errors };
}

/** Throws a `CompileError` that has every bad line. Comments are left out. */
export function parsePal(source: SourceFile): Listing {
  const { listing, errors } = parsePalLeniently(source);
  if (errors.length > 0) throw new CompileError(errors);
  return listing;
}
