/** Where static data lies. docs/addresses.md has the map of memory. */
import { counted } from '../text/counted.js';
import { quote, type Report } from '../text/report.js';
import { MAX_INSTRUCTIONS, MAX_LISTED_WORDS, MAX_SPACE_WORDS, MAX_STACKS } from './limits.js';
import type { Draft, StaticData } from './tree.js';

/** Address 0 holds an instruction, and is the null pointer. */
const FIRST_ADDRESS = 1;

/** A spare word follows each item, and one precedes an array, so a pointer one word beyond it names no other. */
const spareBefore = ({ kind }: StaticData): number => (kind === 'word' ? 0 : 1);

/** Gives the first address after the items. */
function place(items: readonly Draft<StaticData>[], start: number): number {
  let address = start;
  for (const data of items) {
    data.address = address + spareBefore(data);
    address = data.address + data.length + 1;
  }
  return address;
}

function refuseBeyond(limit: number, items: readonly StaticData[], what: string, report: Report): void {
  let words = 0;
  const first = items.find(({ length }) => (words += length) > limit);
  if (!first) return;
  const message = `with ${quote(first.name)}, ${what} would take more than ${counted(limit, 'word')}`;
  report.fatal(first.span, 'limit', message);
}

/**
 * Sets the addresses of `listed` data, which is written out, and of `spaces`, which are zeros beyond the
 * code. Gives the first address after the listed data, which is where the code starts.
 */
export function layOut(
  listed: readonly Draft<StaticData>[],
  spaces: readonly Draft<StaticData>[],
  report: Report,
): number {
  const arrays = spaces.filter(({ kind }) => kind !== 'stack');
  const stacks = spaces.filter(({ kind }) => kind === 'stack');
  refuseBeyond(MAX_LISTED_WORDS, listed, 'the initialised data', report);
  refuseBeyond(MAX_SPACE_WORDS, arrays, 'the large arrays', report);
  const extra = stacks[MAX_STACKS];
  if (extra)
    report.fatal(extra.span, 'limit', `with ${quote(extra.name)}, there are more than ${MAX_STACKS} stacks`);
  const dataEnd = place(listed, FIRST_ADDRESS);
  place([...arrays, ...stacks], dataEnd + MAX_INSTRUCTIONS);
  return dataEnd;
}

/** The static data that an address lies in, or whose spare word it is. `statics` is ordered by address. */
export function dataNear(statics: readonly StaticData[], address: number): StaticData | undefined {
  let [low, high] = [0, statics.length - 1];
  while (low <= high) {
    const middle = (low + high) >> 1;
    const data = statics[middle]!;
    if (address < data.address - spareBefore(data)) high = middle - 1;
    else if (address > data.address + data.length) low = middle + 1;
    else return data;
  }
  return undefined;
}

/** The static data that holds an address. */
export function dataAt(statics: readonly StaticData[], address: number): StaticData | undefined {
  const data = dataNear(statics, address);
  return data && address >= data.address && address < data.address + data.length ? data : undefined;
}

export function arrayAt(statics: readonly StaticData[], address: number): StaticData | undefined {
  const data = dataAt(statics, address);
  return data?.kind === 'word' ? undefined : data;
}

/** The array that a base is checked against: the one that it points into, or one word beyond. */
export function arrayNear(statics: readonly StaticData[], address: number): StaticData | undefined {
  const data = dataNear(statics, address);
  return data?.kind === 'word' ? undefined : data;
}
