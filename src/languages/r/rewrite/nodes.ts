/** R text as nested forms that keep what the syntax tree drops: comments, spellings and blank lines. */
import { foldCase } from '../../../../grammar/r-lexer.js';

export interface Comment {
  readonly text: string;
  readonly followsBlankLine: boolean;
}

export interface Surroundings {
  readonly start: number;
  readonly end: number;
  /** The comments on lines of their own above it. */
  readonly above: readonly Comment[];
  /** The comments that follow it on its line. */
  readonly after: readonly Comment[];
  readonly startsLine: boolean;
  readonly followsBlankLine: boolean;
}

export interface Word extends Surroundings {
  readonly kind: 'word';
  readonly text: string;
  readonly isOperator: boolean;
}

export interface Form extends Surroundings {
  readonly kind: 'form';
  readonly items: readonly Node[];
  /** The comments on lines of their own below the last item. */
  readonly below: readonly Comment[];
  readonly isClosed: boolean;
}

export type Node = Word | Form;

const NONE: readonly never[] = [];

const BARE: Surroundings = {
  start: 0,
  end: 0,
  above: NONE,
  after: NONE,
  startsLine: false,
  followsBlankLine: false,
};

export const newWord = (text: string): Word => ({ ...BARE, kind: 'word', text, isOperator: false });

export const newOperator = (text: string): Word => ({ ...newWord(text), isOperator: true });

export function newForm(...items: Node[]): Form {
  return { ...BARE, kind: 'form', items, below: NONE, isClosed: true };
}

/** A word as keywords and names are compared. Empty for anything else. */
export const wordOf = (node: Node | undefined): string => (node?.kind === 'word' ? foldCase(node.text) : '');

/** `node` with the comments and the spacing that `place` has around it. */
export function inPlaceOf<Kind extends Node>(place: Node, node: Kind): Kind {
  const { above, after, startsLine, followsBlankLine } = place;
  return { ...node, above, after, startsLine, followsBlankLine };
}

/** Another keyword or operator in a word's place, in capitals if that was. */
export function respelt(node: Node, text: string): Node {
  if (node.kind === 'form') return node;
  if (/^[A-Z]+$/.test(node.text)) return { ...node, text: text.toUpperCase() };
  return { ...node, text: /^[A-Z]/.test(node.text) ? text[0]!.toUpperCase() + text.slice(1) : text };
}

export const withoutSurroundings = <Kind extends Node>(node: Kind): Kind => inPlaceOf(newWord(''), node);

export function withoutComments(node: Node): Node {
  if (node.kind === 'word') return withoutSurroundings(node);
  return { ...withoutSurroundings(node), items: node.items.map(withoutComments), below: NONE };
}

export const hasCommentsAround = ({ above, after }: Node): boolean => above.length > 0 || after.length > 0;

/** `inner` in the place of the form around it, unless the two have more comments than that place can hold. */
export function unwrapped<Kind extends Node>(wrapper: Form, inner: Kind): Kind | undefined {
  const afters = [wrapper.after, inner.after].filter((after) => after.length > 0);
  if (wrapper.below.length > 0 || inner.above.length > 0 || afters.length > 1) return undefined;
  return { ...inPlaceOf(wrapper, inner), after: afters[0] ?? NONE };
}

export function hasComments(node: Node): boolean {
  if (hasCommentsAround(node)) return true;
  return node.kind === 'form' && (node.below.length > 0 || node.items.some(hasComments));
}

export function haveSameTokens(a: Node, b: Node): boolean {
  if (a.kind === 'word' || b.kind === 'word') return a.kind === b.kind && wordOf(a) === wordOf(b);
  return a.items.length === b.items.length && a.items.every((item, at) => haveSameTokens(item, b.items[at]!));
}

export const isParagraphStart = ({ above, followsBlankLine }: Node): boolean =>
  above[0]?.followsBlankLine ?? followsBlankLine;

export function startingParagraph(node: Node, followsBlankLine: boolean): Node {
  const [top, ...others] = node.above;
  return top ? { ...node, above: [{ ...top, followsBlankLine }, ...others] } : { ...node, followsBlankLine };
}
