/**
 * The check on an access through a pointer whose array is not known. The monitor can judge any access; the
 * formula passes the legal ones without it, the likeliest first.
 */
import type { CheckedState, Formula, StepTable } from '../../../simulator/formula.js';
import { arrayNear, dataAt } from '../../model/layout.js';
import {
  arrayOf,
  CALL_STACK,
  inZone,
  isAllowed,
  isPointable,
  occupantOf,
  PARKING,
  type MemoryMap,
} from '../../model/memory-map.js';
import type { StaticData } from '../../model/tree.js';
import { binary, plus } from '../ir/fold.js';
import { isStatic, type Region } from '../ir/regions.js';
import { constant, zero } from '../ir/terms.js';
import type { Outside, Range, Term } from '../ir/types.js';
import { askMonitor, combine, number, select, shifted, tagAt } from './formulas.js';
import { inLocalArray, localArrayAnswers } from './local-arrays.js';

/** The monitor sets the tag of this address to the number of free words at the end of the room for the code. */
const FREE_WORDS_TAG = 0;

export const leavesArray = (address: Term, { address: start, length }: StaticData): Term =>
  binary('unsigned>=', plus(address, -start), constant(length));

function mapOf({ regions }: Outside): MemoryMap {
  for (const region of regions === 'anywhere' ? [] : regions)
    if (region.kind === 'pointed') return region.map;
  throw new Error('an access check needs the map of memory');
}

/** A simpler test, if the ranges of the base and of the address tell where they lie. */
export function narrowAccess(term: Outside, [low, high]: Range, address: Range): Term {
  const { statics } = mapOf(term);
  const array = arrayNear(statics, low);
  if (array && array === arrayNear(statics, high))
    return leavesArray(binary('+', term.left, term.right), array);
  const word = dataAt(statics, low);
  return word && isPointable(word) && [high, ...address].every((each) => each === low) ? zero : term;
}

interface Tables {
  /** How many static arrays there are. */
  readonly arrays: number;
  /** By base: the address and the length of its static array. */
  readonly starts: StepTable;
  readonly lengths: StepTable;
  /** 1 for the words outside arrays that are sure to be allowed. */
  readonly loose: StepTable;
}

/** From pieces in ascending order. The value between them is 0. */
function tableOf(pieces: readonly (readonly [start: number, end: number, value: number])[]): StepTable {
  const steps = new Map<number, number>();
  for (const [start, end, value] of pieces) {
    steps.set(start, value);
    if (end < 2 ** 31) steps.set(end, 0);
  }
  return { starts: [...steps.keys()], values: [...steps.values()] };
}

function makeTables({ statics, code, localArea }: MemoryMap): Tables {
  const arrays = statics.filter(({ kind }) => kind !== 'word');
  const byBase = (field: 'address' | 'length') =>
    tableOf(arrays.map((data) => [data.address - 1, data.address + data.length + 1, data[field]]));
  const words = statics.filter((data) => data.kind === 'word' && isPointable(data));
  const last = statics.at(-1);
  const free = localArea?.end ?? Math.max(code.end, last ? last.address + last.length + 1 : 0);
  const loose = tableOf([
    [-(2 ** 31), PARKING.start, 1],
    [PARKING.end, CALL_STACK.start, 1],
    ...words.map(({ address }) => [address, address + 1, 1] as const),
    [free, 2 ** 31, 1],
  ]);
  return { arrays: arrays.length, starts: byBase('address'), lengths: byBase('length'), loose };
}

const tablesOfMaps = new WeakMap<MemoryMap, Tables>();

export function accessFormula(term: Outside, base: Formula, index: Formula): Formula {
  const map = mapOf(term);
  if (!tablesOfMaps.has(map)) tablesOfMaps.set(map, makeTables(map));
  const { arrays, starts, lengths, loose } = tablesOfMaps.get(map)!;
  const address = index.kind === 'constant' ? shifted(base, index.value) : combine('+', base, index);
  const lookUp = (table: StepTable, key: Formula): Formula => ({ kind: 'lookup', table, key });
  const isWithin = (start: Formula, length: Formula) =>
    combine('unsigned<', combine('-', address, start), length);

  function inStatic({ address: start, length }: StaticData): Formula {
    if (index.kind !== 'constant')
      return combine(
        '&',
        combine('unsigned<', shifted(base, 1 - start), number(length + 2)),
        isWithin(number(start), number(length)),
      );
    // With a constant index, the bases that pass are one range.
    const [low, end] = [Math.max(-1, -index.value), Math.min(length + 1, length - index.value)];
    return combine('unsigned<', shifted(base, -start - low), number(Math.max(0, end - low)));
  }

  const isLoose = (word: Formula) =>
    combine(
      '|',
      lookUp(loose, word),
      combine('unsigned<', combine('-', number(map.code.end - 1), word), tagAt(number(FREE_WORDS_TAG))),
    );
  const likely = [...(term.regions as ReadonlySet<Region>)].filter(isStatic);
  const passes = [
    ...likely.map(inStatic),
    ...(map.localArea?.hasOwners ? [inLocalArray(map.localArea, base, address)] : []),
    ...(likely.length < arrays ? [isWithin(lookUp(starts, base), lookUp(lengths, base))] : []),
    combine('&', isLoose(base), isLoose(address)),
  ];
  return passes.reduceRight(
    (rest, pass) => select(pass, number(0), rest),
    askMonitor('outside', base, index),
  );
}

/** The monitor's side. `codeEnd` is where the code ends at the level that makes more of it. */
export function accessAnswers(map: MemoryMap, codeEnd: () => number, state: CheckedState) {
  const { code, localArea } = map;
  const { claim } = localArrayAnswers(state);
  const readMemory = (address: number) => state.readMemory(address);

  function noteCodeEnd(): number {
    state.writeTag(FREE_WORDS_TAG, Math.max(0, code.end - codeEnd()));
    return codeEnd();
  }

  const find = (address: number) => occupantOf(map, address, readMemory, noteCodeEnd);

  return {
    outside(base: number, index: number): number {
      const address = (base + index) | 0;
      if (base === 0) return 1;
      const array = inZone(code, base) ? undefined : arrayOf(find(base));
      if (!array) return Number(!isAllowed(find(address)));
      if (inZone(localArea, base)) claim(array.address, array.length);
      return Number((address - array.address) >>> 0 >= array.length);
    },
  };
}
