import { instructionAt, type Image } from '../image.js';
import type { Position } from '../probe-set.js';
import type { Direction } from '../probe.js';

/**
 * A position as the running time sees it: `pc` is the instruction that comes next. Going backward it is the
 * machine's position turned round, so one translator serves both directions.
 */
export type Place = Position;

export const samePlace = (a: Place, b: Place): boolean => a.pc === b.pc && a.br === b.br && a.dir === b.dir;

export const reversed = (dir: Direction): Direction => (dir > 0 ? -1 : 1);

/** Where the machine goes from `pc` when an instruction leaves it with this `BR` and `DIR`. */
export function moved(pc: number, br: number, dir: Direction): Place {
  return { pc: (pc + (br || dir)) | 0, br: br | 0, dir };
}

/** Turns a position into a place, or a place into a position. */
export function turned({ pc, br, dir }: Position, time: Direction): Place {
  return time > 0 ? { pc, br, dir } : moved(pc, -br | 0, reversed(dir));
}

/** The address from which the machine leapt to a place. */
export const origin = ({ pc, br }: Place): number => (pc - br) | 0;

export const isCall = (image: Image, { pc, br }: Place): boolean =>
  br !== 0 && instructionAt(image, pc)?.kind === 'swap-branch';

/** Whether the place is reached by a leap against `DIR`, between branches of which one has a condition. */
export function isLoop(image: Image, place: Place): boolean {
  if (place.br * place.dir >= 0) return false;
  const ends = [instructionAt(image, place.pc), instructionAt(image, origin(place))];
  return ends.every((end) => end?.kind === 'branch') && ends.some((end) => end?.operation);
}

/** Whether the place lies between the two branches that enclose a subroutine. */
export function isInSubroutine({ code }: Image, { pc }: Place): boolean {
  let entry = pc + 1;
  while (entry > 0 && code[entry]?.kind !== 'swap-branch') entry--;
  return (code[entry - 1]?.label ?? -1) >= pc;
}

/** A map keyed by place. */
export class PlaceMap<T> {
  readonly #byAddress = new Map<number, Map<number, T>>();

  get({ pc, br, dir }: Place): T | undefined {
    return this.#byAddress.get(pc)?.get(4 * br + dir);
  }

  set({ pc, br, dir }: Place, item: T): T {
    let items = this.#byAddress.get(pc);
    if (!items) this.#byAddress.set(pc, (items = new Map()));
    items.set(4 * br + dir, item);
    return item;
  }
}
