/** What lies at each address of a compiled program. It is the same at both levels; see docs/addresses.md. */
import { STACK_LIMIT } from '../../simulator/limits.js';
import type { Extent, Occupant } from './failures.js';
import { dataNear } from './layout.js';
import { MAX_INSTRUCTIONS, MAX_LOCAL_WORDS, MAX_STACKS, STACK_WORDS } from './limits.js';
import type { CheckedProgram, StaticData } from './tree.js';

/** The addresses from `start` up to but not including `end`. */
export interface Zone {
  readonly start: number;
  readonly end: number;
}

/**
 * Where local arrays lie, oldest first, each between two spare words. The word at `start` counts the
 * words in use after it.
 */
export interface LocalArea extends Zone {
  /** Whether the spare words hold the array's length. They do if a check must find that from an address. */
  readonly hasLengths: boolean;
  /** Whether some check has a pointer that may lie anywhere, and so must find the array that it is in. */
  readonly hasOwners: boolean;
}

export interface MemoryMap {
  /** Ordered by address. */
  readonly statics: readonly StaticData[];
  /** The room for the code, which may end anywhere in it. */
  readonly code: Zone;
  /** Absent if the entry routine can make no local array. */
  readonly localArea?: LocalArea;
}

/** The limit on the stack is checked only at recursive calls, so this leaves it a margin. */
export const CALL_STACK: Zone = { start: -2 * STACK_LIMIT, end: 0 };

/** Where variables get an address for the length of a call. */
export const PARKING: Zone = { start: -(1 << 30), end: -(1 << 30) + (1 << 26) };

/** The two spare words of a local array. */
export const LOCAL_OVERHEAD = 2;

export const inZone = (zone: Zone | undefined, address: number): boolean =>
  zone !== undefined && address >= zone.start && address < zone.end;

export function memoryMapOf(
  program: Pick<CheckedProgram, 'statics' | 'dataEnd'>,
  locals?: Omit<LocalArea, keyof Zone> & { readonly hasStacks: boolean },
): MemoryMap {
  const statics = program.statics.toSorted((a, b) => a.address - b.address);
  const code = { start: program.dataEnd, end: program.dataEnd + MAX_INSTRUCTIONS };
  if (!locals) return { statics, code };
  const last = statics.at(-1);
  const start = Math.max(code.end, last ? last.address + last.length + 1 : 0);
  const room = MAX_LOCAL_WORDS + (locals.hasStacks ? MAX_STACKS * (STACK_WORDS + LOCAL_OVERHEAD) : 0);
  const end = Math.min(start + 1 + room, 2 ** 31 - 1);
  return {
    statics,
    code,
    localArea: { start, end, hasLengths: locals.hasLengths, hasOwners: locals.hasOwners },
  };
}

/** Whether a pointer may reach the words of this data. */
export const isPointable = ({ kind, addressTaken }: Pick<StaticData, 'kind' | 'addressTaken'>): boolean =>
  kind !== 'word' || addressTaken === true;

type Reader = (address: number) => number;

/** The live local array that an address lies in or beside. The search starts from the newest. */
function localArrayNear(area: LocalArea, address: number, readMemory: Reader): Extent | undefined {
  if (!area.hasLengths) return undefined;
  for (let after = area.start + readMemory(area.start); after > area.start && address <= after;) {
    const length = readMemory(after);
    if (length < 0) break;
    if (address >= after - length - 1) return { kind: 'array', address: after - length, length };
    after -= length + LOCAL_OVERHEAD;
  }
  return undefined;
}

export const occupantNear = (data: Extent, address: number): Occupant => ({
  kind: address >= data.address && address < data.address + data.length ? 'data' : 'spare',
  data,
});

/** `codeEnd` is asked only about an address in the room for the code. */
export function occupantOf(
  map: MemoryMap,
  address: number,
  readMemory: Reader,
  codeEnd: () => number,
): Occupant {
  const { statics, code, localArea } = map;
  if (localArea && inZone(localArea, address)) {
    const array = localArrayNear(localArea, address, readMemory);
    return array ? occupantNear(array, address) : { kind: 'reserved' };
  }
  const data = dataNear(statics, address);
  if (data) return occupantNear(data, address);
  if (address === 0 || (inZone(code, address) && address < codeEnd())) return { kind: 'code' };
  if (inZone(CALL_STACK, address)) return { kind: 'call-stack' };
  return { kind: inZone(PARKING, address) ? 'reserved' : 'free' };
}

/** The array that a base is checked against, if any. */
export const arrayOf = (base: Occupant): Extent | undefined =>
  'data' in base && base.data.kind !== 'word' ? base.data : undefined;

export const isAllowed = (occupant: Occupant): boolean =>
  occupant.kind === 'free' || (occupant.kind === 'data' && isPointable(occupant.data));
