import { instructionAt, type Image } from '../image.js';
import type { Region } from './host.js';
import { isCall, isLoop, origin, type Place } from './place.js';

export type SiteKind = 'frontier' | 'loop' | 'call' | 'other';

/** A place where translated code starts, or may come to. */
export interface Site {
  readonly place: Place;
  readonly kind: SiteKind;
  /** A bit for each register that has been 0 on every visit. */
  zeroRegisters: number;
  region: Region | undefined;
  /** Whether a new translation would know better than `region`. */
  stale: boolean;
  /** The places of its region, when that was last explored. */
  size: number;
  /** Whether the code that it leads to has proved too much for one region. */
  oversized: boolean;
  translations: number;
  /** The cycles that the next call of `region` should last. */
  slice: number;
}

export const newSite = (place: Place, kind: SiteKind): Site => ({
  place,
  kind,
  zeroRegisters: -1,
  region: undefined,
  stale: false,
  size: 0,
  oversized: false,
  translations: 0,
  slice: 0,
});

/** The kind of site that a leap lands on. One that only skips over code is none. */
export function kindOfLanding(image: Image, place: Place): SiteKind | undefined {
  if (isLoop(image, place)) return 'loop';
  if (isCall(image, place)) return 'call';
  const [from, to] = [instructionAt(image, origin(place)), instructionAt(image, place.pc)];
  const paired = from?.kind === 'branch' && from.label === place.pc && to?.label === origin(place);
  return paired && place.br * place.dir > 0 && (from.operation ?? to.operation) ? undefined : 'other';
}
