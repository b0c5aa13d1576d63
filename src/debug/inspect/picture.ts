/** Arrays as a picture. Several are added up, as the four directions of a lattice gas are. */
import { DebugError } from '../data/errors.js';
import type { Region } from '../data/values.js';
import type { Inspector } from './inspector.js';

const WORD_BITS = 32;

export interface PictureShape {
  /** In cells. */
  readonly width: number;
  /** Whether a cell is a bit, with the highest on the left, and not a word. */
  readonly isBits: boolean;
}

export interface Picture {
  readonly width: number;
  readonly height: number;
  /** Undefined for a word that is not available. */
  cell(x: number, y: number): number | undefined;
}

/** Without a width, an array has that of its rows, or else is a square of words or a column of bits. */
export function pictureShape({ length, dimensions }: Region, width?: number, isBits?: boolean): PictureShape {
  const side = Math.sqrt(length);
  const natural = dimensions?.at(-1) ?? (Number.isInteger(side) && side > 3 ? side : undefined);
  const bits = isBits ?? (width === undefined ? natural === undefined : width > length);
  const chosen = width ?? (bits ? WORD_BITS * (dimensions?.at(-1) ?? 1) : natural);
  if (chosen === undefined) throw new DebugError('say how many words wide the picture is');
  return { width: chosen, isBits: bits };
}

/** A row of bits begins with a new word, and one that is narrower than a word has its low bits. */
export function pictureOf(
  inspect: Inspector,
  arrays: readonly Region[],
  { width, isBits }: PictureShape,
): Picture {
  const rowWords = isBits ? Math.ceil(width / WORD_BITS) : width;
  const height = Math.ceil(Math.max(...arrays.map(({ length }) => length)) / rowWords);
  function cell(x: number, y: number): number | undefined {
    const bit = width < WORD_BITS ? width - 1 - x : WORD_BITS - 1 - (x % WORD_BITS);
    const index = y * rowWords + (isBits ? Math.floor(x / WORD_BITS) : x);
    let sum = 0;
    for (const array of arrays) {
      const [word] = index < array.length ? inspect.words(array, index, 1) : [0];
      if (word === undefined) return undefined;
      sum += isBits ? (word >>> bit) & 1 : word;
    }
    return sum;
  }
  return { width, height, cell };
}
