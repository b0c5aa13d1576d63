/**
 * The shape of a text without its grammar: clauses, such as `if x = 0 then` or `x += 1`, and how they nest.
 * It is exact for a valid text and a fair guess for any other, so it serves recovery from errors and rewriting.
 */
import type { Token } from '../../../../grammar/janus-syntax.js';
import { changesPlace, endsClause, startsLine } from './tokens.js';

export interface Clause {
  /** The keyword that it starts with, if any. */
  readonly word: string;
  readonly tokens: readonly Token[];
}

export interface Section {
  readonly head: Clause;
  readonly body: Node[];
}

/** A procedure or a statement. An `if` with an `else` has two sections; a simple statement one, with no body. */
export interface Node {
  readonly sections: Section[];
  close?: Clause;
}

export type Misfit =
  /** `next` is the clause that ends what encloses it. */
  | { readonly kind: 'unclosed'; readonly node: Node; readonly next?: Clause }
  /** A clause that goes on with or closes something that is not open. It is left out. */
  | { readonly kind: 'stray'; readonly clause: Clause; readonly within?: Node };

export interface Outline {
  /** The procedures, and anything before the first. */
  readonly nodes: readonly Node[];
  readonly misfits: readonly Misfit[];
  /** The first clause within more than `maxDepth` others. If there is one, the outline stops there. */
  readonly tooDeep?: Clause;
}

export const CLOSERS: Readonly<Record<string, string>> = {
  if: 'fi',
  from: 'until',
  iterate: 'end',
  local: 'delocal',
};

/** The sections that each of these clauses may follow. */
export const FOLLOWS: Readonly<Record<string, readonly string[]>> = {
  else: ['if'],
  fi: ['if', 'else'],
  do: ['from'],
  loop: ['from', 'do'],
  until: ['from', 'do', 'loop'],
  end: ['iterate'],
  delocal: ['local'],
};

export const STATEMENT_WORDS: readonly string[] = [
  ...Object.keys(CLOSERS),
  ...'call uncall push pop show print printf error assert skip'.split(' '),
];

const STARTERS = new Set(['procedure', ...STATEMENT_WORDS, ...Object.keys(FOLLOWS)]);

const DECLARERS = new Set(['int', 'stack', 'constant', 'ancilla']);

const BEFORE_DECLARATION = new Set(['local', 'delocal', 'iterate', 'constant', 'ancilla', '(', ',']);

function startsClause(token: Token, previous: Token, next: Token | undefined): boolean {
  if (token.type === 'name')
    return endsClause(previous) || (changesPlace(next) && startsLine(token, previous));
  if (token.type !== 'keyword') return false;
  if (DECLARERS.has(token.text)) return !BEFORE_DECLARATION.has(previous.text);
  // Such as `int loop`, where a reserved word is taken for a name.
  const isMisused =
    /^(int|stack|call|uncall|procedure|[(,[])$/.test(previous.text) && !startsLine(token, previous);
  return STARTERS.has(token.text) && !isMisused;
}

export function clausesOf(tokens: readonly Token[]): Clause[] {
  const clauses: { word: string; tokens: Token[] }[] = [];
  tokens.forEach((token, index) => {
    if (index > 0 && !startsClause(token, tokens[index - 1]!, tokens[index + 1]))
      clauses.at(-1)!.tokens.push(token);
    else clauses.push({ word: token.type === 'keyword' ? token.text : '', tokens: [token] });
  });
  return clauses;
}

export const wordOf = (node: Node): string => node.sections[0]!.head.word;

export function outlineOf(clauses: readonly Clause[], maxDepth: number): Outline {
  const nodes: Node[] = [];
  const misfits: Misfit[] = [];
  const open: Node[] = [];

  function abandon(depth: number, next?: Clause): void {
    for (const node of open.splice(depth))
      if (wordOf(node) !== 'procedure') misfits.push({ kind: 'unclosed', node, next });
  }

  for (const clause of clauses) {
    const { word } = clause;
    const follows = FOLLOWS[word];
    if (follows) {
      const depth = open.findLastIndex(({ sections }) => follows.includes(sections.at(-1)!.head.word));
      if (depth < 0) {
        misfits.push({ kind: 'stray', clause, within: open.at(-1) });
        continue;
      }
      abandon(depth + 1, clause);
      if (CLOSERS[wordOf(open[depth]!)] === word) open.pop()!.close = clause;
      else open[depth]!.sections.push({ head: clause, body: [] });
      continue;
    }
    if (word === 'procedure') abandon(0, clause);
    if (open.length > maxDepth) return { nodes, misfits, tooDeep: clause };
    const node = { sections: [{ head: clause, body: [] }] };
    (open.at(-1)?.sections.at(-1)!.body ?? nodes).push(node);
    if (word === 'procedure' || word in CLOSERS) open.push(node);
  }
  abandon(0);
  return { nodes, misfits };
}
