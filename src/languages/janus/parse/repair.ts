/**
 * Reports the errors in a procedure that the grammar has refused, and gives tokens that it takes. Each clause
 * is tried alone, so one bad clause hides no others, and the rest of the procedure can still be checked.
 */
import type { Token, TokenType } from '../../../../grammar/janus-syntax.js';
import { MAX_NESTING } from '../../../model/limits.js';
import type { Report } from '../../../text/report.js';
import { spanLine } from '../../../text/source.js';
import { parseTokens } from './earley.js';
import { explainClause, explainMisfit, type Problem } from './explain.js';
import { clausesOf, CLOSERS, outlineOf, wordOf, type Clause, type Node } from './outline.js';
import { refuseNesting } from './tokens.js';

/** What goes before and after a clause to make a whole statement, where `?` is anything. */
const CONTEXTS: Readonly<Record<string, readonly [before: string, after: string]>> = {
  if: ['', 'fi ?'],
  else: ['if ? then', 'fi ?'],
  fi: ['if ? then', ''],
  from: ['', 'until ?'],
  do: ['from ?', 'until ?'],
  loop: ['from ?', 'until ?'],
  until: ['from ?', ''],
  iterate: ['', 'end'],
  end: ['iterate int i = ? to ?', ''],
  local: ['', 'delocal ?'],
  delocal: ['local ?', ''],
};

/** What takes the place of a clause that is broken or missing. A simple statement is just left out. */
const STAND_INS: Readonly<Record<string, string>> = {
  if: 'if ? then',
  else: 'else',
  fi: 'fi ?',
  from: 'from ?',
  do: 'do',
  loop: 'loop',
  until: 'until ?',
  iterate: 'if ? then',
  local: 'local ?',
  delocal: 'delocal ?',
  end: 'end',
};

function madeUp(words: string, { source, end }: Token): Token[] {
  const typeOf = (text: string): TokenType => (text === '?' ? 'invalid' : text === 'i' ? 'name' : 'keyword');
  const texts = words === '' ? [] : words.split(' ');
  return texts.map((text) => ({
    type: typeOf(text),
    text: text === '?' ? '' : text,
    source,
    start: end,
    end,
  }));
}

export const isStatement = (tokens: readonly Token[]): boolean =>
  'results' in parseTokens([...madeUp('procedure i ( )', tokens[0]!), ...tokens], 'procedure');

function problemIn(clause: Clause, beyond: Token | undefined): Problem | undefined {
  const [before = '', after = ''] = CONTEXTS[clause.word] ?? [];
  const first = clause.tokens[0]!;
  const lead = clause.word === 'procedure' ? [] : madeUp(`procedure i ( ) ${before}`.trim(), first);
  const outcome = parseTokens([...lead, ...clause.tokens, ...madeUp(after, first)], 'procedure');
  return 'at' in outcome
    ? explainClause(clause, outcome.at - lead.length, outcome.expected, beyond)
    : undefined;
}

/** Adds to `lostNames` the names in what it leaves out. Gives nothing if even the procedure's name is lost. */
export function repair(
  tokens: readonly Token[],
  lostNames: Set<string>,
  report: Report,
): Token[] | undefined {
  const clauses = clausesOf(tokens);
  const broken = new Set<Clause>();
  let lastLine = 0;
  let hasUnknownWord = false;
  const say = ({ span, code = 'syntax', message, ...details }: Problem) =>
    report.error(span, code, message, details);

  clauses.forEach((clause, index) => {
    const problem = problemIn(clause, clauses[index + 1]?.tokens[0]);
    // What follows an error on its line is likely part of it.
    const isRest = spanLine(clause.tokens[0]!) <= lastLine;
    if (!problem && !isRest) return;
    broken.add(clause);
    for (const { type, text } of clause.tokens) if (type === 'name') lostNames.add(text);
    if (!problem || isRest) return;
    say(problem);
    lastLine = spanLine(problem.span);
    hasUnknownWord ||=
      problem.code === 'unknown-statement' || problem.span.end === tokens[0]!.source.text.length;
  });

  const { nodes, misfits, tooDeep } = outlineOf(clauses, MAX_NESTING);
  if (tooDeep) refuseNesting(tooDeep.tokens[0]!, report);
  // The first misfit may be the cause of the others, and a misspelt word the cause of all.
  const [misfit] = misfits;
  const isReported = misfit?.kind === 'stray' && broken.has(misfit.clause);
  if (misfit && !hasUnknownWord && !isReported) say(explainMisfit(misfit));
  // A misfit can end a variable's scope in the wrong place.
  for (const [index, { text }] of misfit ? tokens.entries() : [])
    if (/^(int|stack)$/.test(tokens[index - 1]?.text ?? '')) lostNames.add(text);

  const repaired: Token[] = [];
  const add = (added: readonly Token[]) => added.forEach((token) => repaired.push(token));
  const standIn = (word: string) => add(madeUp(STAND_INS[word] ?? '', repaired.at(-1)!));
  const emit = (clause: Clause) => (broken.has(clause) ? standIn(clause.word) : add(clause.tokens));

  function emitNode(node: Node): void {
    for (const { head, body } of node.sections) {
      emit(head);
      if (head.word !== 'from') body.forEach(emitNode);
      else if (body.length > 0 && !broken.has(head) && !hasUnknownWord) {
        const span = body[0]!.sections[0]!.head.tokens[0]!;
        say({ span, message: 'the statements of a `from` need `do` or `loop` before them' });
      }
    }
    const closer = CLOSERS[wordOf(node)];
    if (closer === 'end' && broken.has(node.sections[0]!.head)) standIn('fi');
    else if (node.close) emit(node.close);
    else if (closer) standIn(closer);
  }

  const { head, body } = nodes[0]!.sections[0]!;
  const [word, name] = head.tokens;
  if (name?.type !== 'name') return undefined;
  add(broken.has(head) ? [word!, name, ...madeUp('( ? )', name)] : head.tokens);
  body.forEach(emitNode);
  return repaired;
}
