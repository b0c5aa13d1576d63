import type { Direction } from './probe.js';

/** Where the machine is, as forward time has it. */
export interface Position {
  readonly pc: number;
  readonly br: number;
  readonly dir: Direction;
}

/**
 * A position as the running time sees it: `pc` is the instruction that comes next. Going backward it is the
 * machine's position turned round, so each engine needs only one way of executing instructions.
 */
export type Place = Position;

export const reversed = (dir: Direction): Direction => (dir > 0 ? -1 : 1);

/** Where the machine goes from `pc` when an instruction leaves it with this `BR` and `DIR`. */
export function moved(pc: number, br: number, dir: Direction): Place {
  return { pc: (pc + (br || dir)) | 0, br: br | 0, dir };
}

/** Turns a position into a place, or a place into a position. */
export function turned({ pc, br, dir }: Position, time: Direction): Place {
  return time > 0 ? { pc, br, dir } : moved(pc, -br | 0, reversed(dir));
}

const ADDRESSES = 2 ** 26;

/** A number that no other place has, if both `pc` and the address that it was reached from are in an image. */
export const keyOf = ({ pc, br, dir }: Place): number => 2 * (br * ADDRESSES + pc) + (dir > 0 ? 1 : 0);
