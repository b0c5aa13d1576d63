/**
 * Finds the local array that a pointer is in, and tests an array that ends. A new array writes its address in a
 * tag for each of its words and its two spare ones, so a tag in the used part of the area is never out of date.
 * It is 0 only if the checks have started in mid-run, and the monitor then finds the array.
 */
import type { CheckedState, Formula } from '../../../simulator/formula.js';
import { MAX_LOCAL_WORDS } from '../../model/limits.js';
import type { LocalArea } from '../../model/memory-map.js';
import { askMonitor, combine, number, select, setTag, shifted, tagAt, wordAt } from './formulas.js';

/** Up to this many words are quicker to go through in a formula than in the monitor. */
export const MAX_SHORT_LENGTH = 16;

/** Setting these bits of an address leads into the call stack, whose tags no loan uses and are quick to reach. */
const OWNER_BITS = -MAX_LOCAL_WORDS;

const ownerAddress = (address: Formula): Formula => combine('|', address, number(OWNER_BITS));

/** Not 0 if the base is in or beside a live local array that the address is in. It may miss, but is never wrong. */
export function inLocalArray(area: LocalArea, base: Formula, address: Formula): Formula {
  const owner = tagAt(ownerAddress(base));
  const isInUse = combine('unsigned<', shifted(base, -area.start - 1), wordAt(number(area.start)));
  const isWithin = combine('unsigned<', combine('-', address, owner), wordAt(shifted(owner, -1)));
  return select(isInUse, select(owner, isWithin));
}

/** The `|` of `each` over the indices of a short array, and else the monitor's answer. */
function overWords(
  length: Formula,
  each: (index: number) => Formula,
  ask: Formula,
  first = number(0),
): Formula {
  const isFixed = length.kind === 'constant';
  const count = isFixed ? length.value : MAX_SHORT_LENGTH;
  if (count > MAX_SHORT_LENGTH) return ask;
  let rest = number(0);
  for (let index = count - 1; index >= 0; index--) {
    const fromHere = combine('|', each(index), rest);
    rest = isFixed ? fromHere : select(combine('>', length, number(index)), fromHere);
  }
  const short = combine('|', first, rest);
  return isFixed ? short : select(combine('>', length, number(MAX_SHORT_LENGTH)), ask, short);
}

export function claimFormula(start: Formula, length: Formula): Formula {
  const claim = (offset: number) => setTag(ownerAddress(shifted(start, offset)), start);
  const ask = askMonitor('claim', start, length);
  return overWords(length, (index) => claim(index + 1), ask, combine('|', claim(-1), claim(0)));
}

/** Not 0 if a word of the array is not 0. */
export const releaseFormula = (start: Formula, length: Formula): Formula =>
  overWords(length, (index) => wordAt(shifted(start, index)), askMonitor('release', start, length));

/** The monitor's side. */
export function localArrayAnswers(state: CheckedState) {
  return {
    claim(start: number, length: number): number {
      for (let word = start - 1; word <= start + length; word++) state.writeTag(word | OWNER_BITS, start);
      return 0;
    },
    release(start: number, length: number): number {
      for (let word = start; word < start + length; word++) if (state.readMemory(word) !== 0) return 1;
      return 0;
    },
  };
}
