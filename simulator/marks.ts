/** The interpreter and the translator tell each other about an address through these bits. */
export const marks = {
  /** The interpreter pauses on arriving here. */
  check: 1,
  breakpoint: 2,
  frontier: 4,
  /** A branch here was passed with `BR` = 0: its loop, if it has one, was entered or left. */
  passed: 8,
  /** An `EXCH` here has reached beyond any window. */
  far: 16,
  /** A probe here has read an instruction's address, or one outside the window. */
  oddLoad: 8192,
} as const;

/** The rest have a bit for each way in which time can run through the address: `DIR` times time's direction. */
const eitherWay = (bit: number, way: number): number => (way > 0 ? bit : 2 * bit);

/** An `EXCH` here has found a word that is 0, or one that is not. */
export const foundMark = (way: number, word: number): number => eitherWay(word === 0 ? 32 : 128, way);

/** A leap from here only skips over code, and the translator need not hear of it again. */
export const quietMark = (way: number): number => eitherWay(512, way);

/** A leap from here has been heard of often enough for now. */
export const mutedMark = (way: number): number => eitherWay(2048, way);
