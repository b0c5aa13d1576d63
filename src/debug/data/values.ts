/** The plain data that a session gives about values. */
import type { Home } from '../../model/debug-info.js';
import type { Span } from '../../text/source.js';

/** A named run of words in memory. Those of a stack are its items, bottom first. */
export interface Region {
  readonly name: string;
  readonly kind: 'word' | 'array' | 'string' | 'stack';
  readonly address: number;
  readonly length: number;
  /** For an array of more than one dimension: the sizes, outermost first. */
  readonly dimensions?: readonly number[];
  /** For a row or a slice: the whole array's name, the indices that lead here, and the first index of its own. */
  readonly partOf?: { readonly name: string; readonly indices: readonly number[]; readonly first: number };
}

/** How many elements or rows it has. */
export const childCount = ({ dimensions, length }: Region): number => dimensions?.[0] ?? length;

export const holds = ({ address, length }: Pick<Region, 'address' | 'length'>, word: number): boolean =>
  word >= address && word < address + length;

/** Something that can be watched or set. A variable's holds until the machine moves. */
export type ValuePlace =
  | { readonly kind: 'word'; readonly address: number }
  | { readonly kind: 'register'; readonly index: number }
  | { readonly kind: 'variable'; readonly name: string; readonly frame: number }
  | { readonly kind: 'array'; readonly array: Region };

/** A value under the name that the source has for it here. */
export interface NamedValue {
  readonly name: string;
  /** Undefined if it is not available. For an array it is the address. */
  readonly value: number | undefined;
  /** Absent for the result of a calculation. */
  readonly place?: ValuePlace;
  /** The same for every name of one value, and for a watchpoint on it. */
  readonly key: string;
  /** What it was before the last motion, if that was something else. */
  readonly formerly?: number;
  /** The other name of a value that is reached indirectly. */
  readonly alias?: string;
  /** Its word of memory holds 0 for now, and the value is in a register. */
  readonly isLent?: boolean;
  /** Set if it is an array, a row, a slice, a string or a stack. */
  readonly array?: Region;
  readonly pointsTo?: { readonly array: Region; readonly offset: number };
}

export const wordKey = (address: number): string => `*${address}`;

export const arrayKey = ({ kind, address, length }: Region): string =>
  `*${address}+${kind === 'stack' ? kind : length}`;

export const homeKey = (home: Home): string =>
  home.kind === 'word'
    ? wordKey(home.address)
    : `${home.variable.span.source.name}:${home.variable.span.start}@${home.frameBase}/${home.depth}`;

/** A range of a file's text. `start` and `end` are offsets. */
export interface SourceRange {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly start: number;
  readonly end: number;
}

export function rangeOf({ source, start, end }: Span): SourceRange {
  return { file: source.name, ...source.position(start), start, end };
}

export interface StatementPosition extends SourceRange {
  /** The form's body has run, and what is left is its end: a `let` unbinds, a loop tests, a call returns. */
  readonly isResuming: boolean;
  /** The keyword that the form begins with. */
  readonly keyword?: { readonly text: string; readonly end: number };
}

/** Its range is the statement being run: for every frame but the innermost, a call. */
export interface FrameSummary extends SourceRange {
  readonly index: number;
  readonly routine: string;
  readonly reversed: boolean;
  readonly address: number;
  readonly isLibrary: boolean;
}
