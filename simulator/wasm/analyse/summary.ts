import type { Place } from '../../place.js';

/** What a caller must give a routine, and may rely on when it returns. A set of registers has a bit for each. */
export interface Summary {
  /** The registers that it or a callee names. It leaves the rest alone. */
  readonly used: number;
  /** Those that must be 0 when it is called, if they are used. */
  readonly needsZero: number;
  readonly preserved: number;
  /** Those that are 0 when it returns. */
  readonly zeroed: number;
  /** Whether the register of its `SWAPBR` comes back negated, as the calling convention has it. */
  readonly negatesLink: boolean;
  readonly changesWords: boolean;
  readonly changesTags: boolean;
}

export const sameSummary = (a: Summary, b: Summary): boolean =>
  (Object.keys(a) as (keyof Summary)[]).every((key) => a[key] === b[key]);

/** A routine that can be called: one in this module, or one that was translated before. */
export interface Callee {
  readonly summary: Summary;
  /** Whether it only computes on registers and meets no probe, so that a call in reverse just undoes it. */
  readonly isPure: boolean;
  readonly isRecursive: boolean;
}

/**
 * Gives the function for a call, or nothing if the interpreter must make it. Some registers are known to be 0, and
 * some to be another constant. The caller tests any more that the function needs to be 0.
 */
export type FindCallee = (start: Place, zeroRegisters: number, otherConstants: number) => Callee | undefined;
