/** Finds where the word at an address is, with the guards that this takes. */
import { STACK_POINTER } from '../../instructions.js';
import { events } from '../../interpreter/profile.js';
import { NEAR_WORDS, PAGE_WORDS } from '../../limits.js';
import { DIRECTORY, DIRECTORY_SHIFT, FLAT_ORIGIN, isNear, PAGE_BITS } from '../../pages.js';
import { TABLES } from '../layout.js';
import { HISTORY_SEARCH_LENGTH, STACK_WORDS_TESTED } from '../tuning.js';
import { followedBy } from '../values/history.js';
import { type Value } from '../values/values.js';
import type { Path } from './path.js';
import type { BoundsGuard, Cell, Statement } from './statements.js';

/**
 * The parts of memory that an address may lie in, as the profile's bits for them. Addresses whose zones have no
 * bit in common are different, so a push cannot have changed an array.
 */
export type Zone = number;

const NEAR: Zone = events.negative | events.positive;
export const ANYWHERE: Zone = NEAR | events.far;

/** Where a word is: `cell` counts from the start of the frames. */
export interface Location {
  readonly cell: Cell;
  readonly zone: Zone;
}

/** What has been done about the addresses near `base`, and need not be done again. */
export type Reached =
  | {
      readonly kind: 'tested';
      readonly base: Value;
      readonly zone: Zone;
      readonly guard: BoundsGuard;
      readonly owner: Statement[];
    }
  | { readonly kind: 'paged'; readonly base: Value; readonly location: Location }
  | { readonly kind: 'written'; readonly base: Value };

/** Who reaches memory: the instruction at `pc`, or its probes, whose bits in the profile are `shift` higher. */
export interface AccessSite {
  readonly pc: number;
  readonly shift: number;
}

/** The zone that an address is expected to be in. */
export function guessZone(path: Path, address: Value, { pc, shift }: AccessSite): Zone {
  const base = address.base;
  if (!base)
    return !isNear(address.number) ? ANYWHERE : address.number < 0 ? events.negative : events.positive;
  const { guesses } = path.analysis;
  if (!guesses.rulesOut(pc, events.far << shift)) return ANYWHERE;
  const isOnStack = base === path.registers[STACK_POINTER]!.base;
  if (!isOnStack && !guesses.hasSeen(pc, NEAR << shift)) return NEAR;
  if (guesses.rulesOut(pc, events.positive << shift)) return events.negative;
  return guesses.rulesOut(pc, events.negative << shift) ? events.positive : NEAR;
}

function throughTables(path: Path, address: Value): Location {
  const { algebra } = path;
  const number = (value: number): Value => algebra.constant(value);
  const bytes = (words: Value): Value => algebra.apply('<<', words, number(2));
  const within = (value: Value): Value => algebra.apply('&', value, number(PAGE_WORDS - 1));
  const table = path.load({
    address: bytes(algebra.apply('>>', address, number(DIRECTORY_SHIFT))),
    offset: TABLES + DIRECTORY,
  });
  const page = within(algebra.apply('>>', address, number(PAGE_BITS)));
  const frame = path.load({ address: bytes(algebra.apply('+', table, page)), offset: TABLES });
  path.guard(algebra.not(frame));
  const location = {
    cell: { address: bytes(algebra.apply('+', frame, within(address))), offset: 0 },
    zone: ANYWHERE,
  };
  path.reached = followedBy(path.reached, { kind: 'paged', base: address, location });
  return location;
}

/** Addresses that are less than half a page from one base share its byte address. */
function flatCell({ algebra }: Path, address: Value): Cell {
  const base = address.base ?? algebra.zero;
  const offset = (address.offset + PAGE_WORDS / 2) & (PAGE_WORDS - 1);
  const start = FLAT_ORIGIN + address.offset - offset;
  return { address: algebra.plus(algebra.apply('<<', base, algebra.constant(2)), (4 * start) | 0), offset };
}

export function locate(path: Path, address: Value, site: AccessSite): Location {
  const zone = guessZone(path, address, site);
  const base = address.base;
  const offset = address.offset;
  if (!base && zone !== ANYWHERE) return { cell: flatCell(path, address), zone };
  for (let node = path.reached, left = HISTORY_SEARCH_LENGTH; node && left > 0; node = node.older, left--) {
    const { item } = node;
    if (item.kind === 'paged' && item.base === address) return item.location;
    if (item.kind !== 'tested' || item.base !== base) continue;
    const { guard, owner } = item;
    // The whole transaction fails if any of it does, so an earlier guard of it can test this address too.
    if (
      owner === path.statements &&
      item.zone === zone &&
      offset > guard.high - PAGE_WORDS &&
      offset < guard.low + PAGE_WORDS
    ) {
      guard.low = Math.min(guard.low, offset);
      guard.high = Math.max(guard.high, offset);
    }
    if (offset >= guard.low && offset <= guard.high)
      return { cell: flatCell(path, address), zone: item.zone };
  }
  if (!base || zone === ANYWHERE) return throughTables(path, address);
  const guard: BoundsGuard = {
    kind: 'bounds',
    base,
    low: zone === events.negative ? offset - STACK_WORDS_TESTED : offset,
    high: offset,
    start: zone === events.positive ? 0 : -NEAR_WORDS,
    length: zone === NEAR ? 2 * NEAR_WORDS : NEAR_WORDS,
  };
  if (!path.ended) path.addGuard(guard);
  path.reached = followedBy(path.reached, { kind: 'tested', base, zone, guard, owner: path.statements });
  return { cell: flatCell(path, address), zone };
}

/** What must be done when a word changes, so that the memory can find it again. A page in the tables needs nothing. */
export function noteWritten(path: Path, { cell: { address }, zone }: Location): Statement[] {
  if (zone === ANYWHERE) return [];
  for (let node = path.reached, left = HISTORY_SEARCH_LENGTH; node && left > 0; node = node.older, left--) {
    if (node.item.kind === 'written' && node.item.base === address) return [];
  }
  path.reached = followedBy(path.reached, { kind: 'written', base: address });
  return [{ kind: 'note-written', address }];
}
