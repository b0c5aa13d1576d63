/**
 * Finds the local array that a pointer is in, and tests an array that ends. A formula tries the newest
 * arrays. The monitor finds any other, and notes its address in a tag for each of its words.
 */
import type { CheckedState, Formula } from '../../../simulator/formula.js';
import type { Extent } from '../../model/failures.js';
import { MAX_LOCAL_WORDS } from '../../model/limits.js';
import { LOCAL_OVERHEAD, type LocalArea } from '../../model/memory-map.js';
import { askMonitor, combine, number, select, shifted, tagAt, wordAt } from './formulas.js';

/** A routine mostly uses its own arrays and its caller's. */
const NEWEST_TRIED = 3;

/** Up to this many words are quicker to test one by one than through the monitor. */
export const MAX_WORDS_TESTED = 16;

/** Setting these bits of an address leads into the call stack, whose tags no loan uses and are quick to reach. */
const OWNER_BITS = -MAX_LOCAL_WORDS;

const ownerOf = (address: Formula): Formula => tagAt(combine('|', address, number(OWNER_BITS)));

/** Not 0 if the base is in or beside a live local array that the address is in. It may miss, but is never wrong. */
export function inLocalArray(area: LocalArea, base: Formula, address: Formula): Formula {
  const isWithin = (start: Formula, length: Formula) =>
    combine('unsigned<', combine('-', address, start), length);
  const owner = ownerOf(base);
  const noted = select(owner, isWithin(owner, wordAt(shifted(owner, -1))));

  /** `after` is the spare word after an array, and the base is not beyond it. */
  function search(after: Formula, tries: number): Formula {
    if (tries === 0) return noted;
    const length = wordAt(after);
    const start = combine('-', after, length);
    const isOlder = combine('<', base, shifted(start, -1));
    return select(isOlder, search(shifted(start, -LOCAL_OVERHEAD), tries - 1), isWithin(start, length));
  }

  const used = wordAt(number(area.start));
  const isInUse = combine('unsigned<', shifted(base, -area.start - 1), used);
  return select(isInUse, search(shifted(used, area.start), NEWEST_TRIED));
}

/** Not 0 if a word of the array is not 0. */
export function releaseFormula(start: Formula, length: Formula): Formula {
  const ask = askMonitor('release', start, length);
  const count = length.kind === 'constant' ? length.value : MAX_WORDS_TESTED;
  if (count > MAX_WORDS_TESTED) return ask;
  let rest = number(0);
  for (let index = count - 1; index >= 0; index--) {
    const fromHere = combine('|', wordAt(shifted(start, index)), rest);
    rest = length.kind === 'constant' ? fromHere : select(combine('>', length, number(index)), fromHere);
  }
  const isLong = combine('>', length, number(MAX_WORDS_TESTED));
  return select(combine('|', isLong, ownerOf(start)), ask, rest);
}

export function noteOwner(
  { address, length }: Pick<Extent, 'address' | 'length'>,
  owner: number,
  state: CheckedState,
): void {
  for (let word = address - 1; word <= address + length; word++) state.writeTag(word | OWNER_BITS, owner);
}

export function release(address: number, length: number, state: CheckedState): number {
  for (let word = address; word < address + length; word++) if (state.readMemory(word) !== 0) return 1;
  if (state.readTag(address | OWNER_BITS) !== 0) noteOwner({ address, length }, 0, state);
  return 0;
}
