/**
 * Where each word of memory that a program names may lie. Nothing is assumed: a word lies in an array only
 * if its base is proved to point there, and its check then keeps it there. Otherwise it is `pointed`.
 */
import { dataNear } from '../../model/layout.js';
import { MAX_LOCAL_WORDS } from '../../model/limits.js';
import { isPointable, memoryMapOf, type MemoryMap } from '../../model/memory-map.js';
import {
  isPlace,
  isWrittenZero,
  type CheckedProgram,
  type Expression,
  type Place,
  type Routine,
  type StaticData,
  type Variable,
} from '../../model/tree.js';
import { expressionsOf, placesIn } from '../../model/walk.js';
import {
  isStatic,
  MAX_REGIONS,
  nowhere,
  only,
  union,
  type LocalArray,
  type Region,
  type Regions,
} from '../ir/regions.js';
import { arraysPassedAround, asWritten } from './array-names.js';
import { exactly, hull, intervals, type Interval, type Values } from './intervals.js';
import { settle, type Uses } from './uses.js';
import { analyseValues, type ValueAnalysis } from './values.js';

/** A place that is reached through an address. */
export type Indirect = Extract<Place, { kind: 'element' | 'dereference' }>;

/** What is known of the array that a place is checked against. */
export type Bounds =
  /** The front end has made its own checks. */
  | { readonly kind: 'checked' }
  /** The base is the array's name plus `offset`, or for a static array is proved to point into it. */
  | { readonly kind: 'static'; readonly data: StaticData }
  | {
      readonly kind: 'named-local';
      readonly array: Variable;
      readonly length: Variable;
      readonly offset: number;
    }
  /** The base is the first word of a local array. Each field is set if it can have only one value. */
  | { readonly kind: 'local'; readonly array?: Variable; readonly length?: number }
  /** `likely` has the `pointed` region, and the static arrays that are worth trying first. */
  | { readonly kind: 'unknown'; readonly likely: Regions };

export interface Pointers extends Pick<ValueAnalysis, 'rangeOf'> {
  readonly memory: MemoryMap;
  /** The memory that the place may be. For a parameter, that is what its callers pass. */
  homeOf(place: Place): Regions;
  boundsOf(place: Indirect): Bounds;
  regionOf(localArray: Variable): Regions;
  /** Whether the access is proved to pass its check. */
  isLegal(place: Indirect): boolean;
}

/** Trying more arrays than this, one by one, is slower than looking the base up. */
const MAX_LIKELY = 3;

export const baseOf = (place: Indirect): Expression =>
  place.kind === 'element' ? place.base : place.address;

const isIndirect = (place: Place): place is Indirect =>
  place.kind === 'element' || place.kind === 'dereference';

export function analysePointers(
  program: Pick<CheckedProgram, 'statics' | 'dataEnd'>,
  root: Routine,
  uses: Uses,
): Pointers {
  const { statics } = memoryMapOf(program);
  const { valuesOf, rangeOf, localArrays } = analyseValues(root, uses, statics);
  const expressions = [...uses.values()].flatMap(({ statements }) => statements.flatMap(expressionsOf));
  const addressesOf = (place: Indirect): Values =>
    intervals.apply(
      '+',
      valuesOf(baseOf(place)),
      place.kind === 'element' ? valuesOf(place.index) : exactly(0),
    );
  const lengthsOf = ({ variable }: LocalArray): Interval => {
    const [low, high] = rangeOf(localArrays.get(variable)!.length) ?? [0, MAX_LOCAL_WORDS];
    return { low: Math.max(0, low), high };
  };

  /** The data that the values lie in or beside, if all do. Null is left out, since no access through it passes. */
  function regionsNear(values: Values, anyOffset = false): Region[] | undefined {
    const found = new Set<Region>();
    for (const { low, high, array } of values) {
      if (array && !anyOffset && (low < -1 || high > lengthsOf(array).low)) return undefined;
      if (array) found.add(array);
      for (let address = low === 0 ? 1 : low; !array && address <= high;) {
        const data = dataNear(statics, address);
        if (!data || found.size > MAX_REGIONS) return undefined;
        found.add(data);
        address = data.address + data.length + 1;
      }
    }
    return found.size > 0 ? [...found] : undefined;
  }

  const namedArray = (place: Indirect) =>
    place.kind === 'element' ? asWritten(place.base, localArrays) : undefined;

  /** The arrays that the base is proved to point into. */
  function arraysOf(place: Indirect): Region[] | undefined {
    const isChecked = place.kind === 'element' && place.inBounds === true;
    const regions = regionsNear(valuesOf(baseOf(place)), isChecked);
    return regions?.every(({ kind }) => kind !== 'word') && !isWrittenZero(baseOf(place))
      ? regions
      : undefined;
  }

  function knownBounds(place: Indirect): Bounds | undefined {
    if (place.kind === 'element' && place.inBounds) return { kind: 'checked' };
    const { array, offset = 0 } = namedArray(place) ?? {};
    if (array && 'address' in array) return { kind: 'static', data: array };
    if (array) return { kind: 'named-local', array, length: localArrays.get(array)!.length, offset };
    const bases = valuesOf(baseOf(place));
    if (bases.length > 0 && bases.every(({ low, high, array }) => array && low === 0 && high === 0)) {
      const arrays = bases.map(({ array }) => array!);
      const { low, high } = arrays.map(lengthsOf).reduce(hull);
      return {
        kind: 'local',
        array: arrays.length === 1 ? arrays[0]!.variable : undefined,
        length: low === high ? low : undefined,
      };
    }
    const [data, ...others] = arraysOf(place) ?? [];
    const mayBeNull = bases.some(({ low }) => low === 0);
    return data && isStatic(data) && others.length === 0 && !mayBeNull ? { kind: 'static', data } : undefined;
  }

  function localArea() {
    const places = expressions.flatMap((expression) => placesIn(expression));
    const bounds = places.filter(isIndirect).map(knownBounds);
    return {
      hasStacks: [...localArrays.keys()].some(({ shape }) => shape?.kind === 'stack'),
      hasLengths: bounds.some((each) => !each || (each.kind === 'local' && each.length === undefined)),
      hasOwners: bounds.includes(undefined),
    };
  }

  const memory = memoryMapOf(program, localArrays.size === 0 ? undefined : localArea());
  const pointed: Region = { kind: 'pointed', map: memory };
  const anyPointed = only(pointed);
  let passedAround: StaticData[] | undefined;

  function boundsOf(place: Indirect): Bounds {
    const known = knownBounds(place);
    if (known) return known;
    const likely = arraysOf(place)?.filter(isStatic) ?? (passedAround ??= arraysPassedAround(expressions));
    return { kind: 'unknown', likely: new Set([pointed, ...(likely.length <= MAX_LIKELY ? likely : [])]) };
  }

  function isLegal(place: Indirect): boolean {
    const [bounds, addresses] = [knownBounds(place), addressesOf(place)];
    const liesIn =
      (data: StaticData) =>
      ({ low, high, array }: Interval) =>
        !array && low >= data.address && high < data.address + data.length;
    if (addresses.length === 0) return false;
    if (bounds?.kind === 'static') return addresses.every(liesIn(bounds.data));
    if (bounds)
      return addresses.every(({ low, high, array }) => array && low >= 0 && high < lengthsOf(array).low);
    const isTakenWord = (interval: Interval) => {
      const data = dataNear(statics, interval.low);
      return data !== undefined && isPointable(data) && liesIn(data)(interval);
    };
    return place.kind === 'dereference' && addresses.every(isTakenWord);
  }

  const parameterHomes = new Map<Variable, Regions>();
  const homes = new Map<Indirect, Regions>();

  function findHome(place: Indirect): Regions {
    const { array } = namedArray(place) ?? {};
    if (array) return only('address' in array ? array : localArrays.get(array)!.region);
    const regions = arraysOf(place) ?? regionsNear(addressesOf(place));
    return regions ? new Set(regions) : anyPointed;
  }

  function homeOf(place: Place): Regions {
    if (place.kind === 'variable') return parameterHomes.get(place.variable) ?? nowhere;
    if (place.kind === 'static') return only(place.data);
    if (!homes.has(place)) homes.set(place, findHome(place));
    return homes.get(place)!;
  }

  settle(uses, (routine, again) => {
    for (const { routine: callee, args } of uses.get(routine)!.calls) {
      callee.parameters.forEach((parameter, index) => {
        const [argument, known] = [args[index]!, parameterHomes.get(parameter) ?? nowhere];
        const all = isPlace(argument) ? union(known, homeOf(argument)) : known;
        if (all === known) return;
        parameterHomes.set(parameter, all);
        again(callee);
      });
    }
  });
  const regionOf = (array: Variable) => only(localArrays.get(array)!.region);
  return { memory, regionOf, rangeOf, homeOf, boundsOf, isLegal };
}
