/** A text as nested lines, each with its comments. The formatter prints this, and the inverter rearranges it. */
import type { Token } from '../../../../grammar/janus-syntax.js';
import { MAX_NESTING } from '../../../model/limits.js';
import type { SourceFile } from '../../../text/source.js';
import { clausesOf, outlineOf, type Clause, type Node } from '../parse/outline.js';
import { readTokens } from '../parse/tokens.js';

/** A token, or one that the inverter has made. */
export interface Word extends Pick<Token, 'type' | 'text'> {
  /** For a comment within a line: it stood on a line of its own. */
  readonly isAlone?: boolean;
}

export interface Comment {
  readonly text: string;
  readonly hasGapAfter: boolean;
}

/** One clause. */
export interface Line {
  readonly above: readonly Comment[];
  /** With the comments between them. */
  readonly words: readonly Word[];
  /** Semicolons and comments at the end. */
  readonly tail: readonly Word[];
}

export interface Part {
  readonly head: Line;
  readonly body: readonly Item[];
}

/** A procedure or a statement. */
export interface Item {
  /** A blank line comes before it and its comments. */
  readonly hasGap: boolean;
  readonly parts: readonly Part[];
  readonly close?: Line;
  /** Its tokens in the source, without comments. */
  readonly node?: Node;
}

export interface Document {
  readonly items: readonly Item[];
  /** The comments after everything else. */
  readonly last: readonly Comment[];
}

function lineBreaksBetween(first: Token | undefined, second: Token | undefined): number {
  if (!first || !second) return 1;
  return first.source.text.slice(first.end, second.start).split('\n', 3).length - 1;
}

/** It makes the best of a text with errors. */
export function readDocument(source: SourceFile): Document {
  const all = readTokens(source);
  const clauses = clausesOf(all.filter(({ type }) => type !== 'comment'));
  const lines = new Map<Clause, Line & { hasGap: boolean }>();
  let at = 0;

  function commentsAbove(): Comment[] {
    const above: Comment[] = [];
    for (; all[at]?.type === 'comment'; at++)
      above.push({ text: all[at]!.text, hasGapAfter: lineBreaksBetween(all[at], all[at + 1]) > 1 });
    return above;
  }

  const take = (): Word => ({ ...all[at]!, isAlone: lineBreaksBetween(all[at - 1], all[at++]) > 0 });

  for (const clause of clauses) {
    const hasGap = lineBreaksBetween(all[at - 1], all[at]) > 1;
    const above = commentsAbove();
    const [words, tail]: [Word[], Word[]] = [[], []];
    const lastWord = clause.tokens.findLast(({ text }) => text !== ';') ?? clause.tokens[0]!;
    while (all[at] && all[at]!.start <= lastWord.start) words.push(take());
    while (all[at] && all[at]!.start <= clause.tokens.at(-1)!.start) tail.push(take());
    while (all[at]?.type === 'comment' && lineBreaksBetween(all[at - 1], all[at]) === 0) tail.push(take());
    lines.set(clause, { hasGap, above, words, tail });
  }

  const itemOf = (node: Node): Item => ({
    hasGap: lines.get(node.sections[0]!.head)!.hasGap,
    parts: node.sections.map(({ head, body }) => ({ head: lines.get(head)!, body: body.map(itemOf) })),
    close: node.close && lines.get(node.close),
    node,
  });
  // The procedure is one more level.
  return { items: outlineOf(clauses, MAX_NESTING + 1).nodes.map(itemOf), last: commentsAbove() };
}

export const firstWord = ({ parts }: Item): string => parts[0]!.head.words[0]!.text;
