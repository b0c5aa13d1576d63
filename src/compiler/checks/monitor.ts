/** The few checks that need state or a search. The rest are plain formulas. */
import type { MachineState, Monitor } from '../../../simulator/formula.js';
import { STACK_POINTER } from '../allocate/lines.js';
import type { StaticData } from '../../model/tree.js';

export const queries = [
  'outside',
  'lend',
  'give-back',
  'read',
  'write',
  'write-parameter',
  'read-string',
  'enter-extern',
  'leave-extern',
] as const;

export type Query = (typeof queries)[number];

/** What `leave-extern` answers for a word left on the stack. For a register it answers 1 plus its index. */
export const DIRTY_STACK = 33;

/** How far below the stack pointer an `extern` is searched for words that it left behind. */
const STACK_WORDS_SEARCHED = 256;

/** A word of memory that running calls have as a place argument. */
interface Loan {
  /** Counts from 1, and names the oldest of the calls. */
  readonly site: number;
  borrowers: number;
  reached: boolean;
  changed: boolean;
}

/** The static data that holds an address. `statics` is ordered by address. */
export function dataAt(statics: readonly StaticData[], address: number): StaticData | undefined {
  let [low, high] = [0, statics.length - 1];
  while (low <= high) {
    const middle = (low + high) >> 1;
    const data = statics[middle]!;
    if (address < data.address) high = middle - 1;
    else if (address >= data.address + data.length) low = middle + 1;
    else return data;
  }
  return undefined;
}

export function arrayAt(statics: readonly StaticData[], address: number): StaticData | undefined {
  const data = dataAt(statics, address);
  return data?.kind === 'word' ? undefined : data;
}

const hasZeroByte = (word: number): boolean => [0, 8, 16, 24].some((shift) => ((word >> shift) & 255) === 0);

export function createMonitor(statics: readonly StaticData[], state: MachineState): Monitor {
  const loans = new Map<number, Loan>();
  let stackPointerAtCall = 0;

  function touch(address: number, anotherWay: boolean, changes: boolean): number {
    const loan = loans.get(address);
    if (!loan) return 0;
    loan.reached ||= anotherWay;
    loan.changed ||= changes;
    return loan.reached && loan.changed ? loan.site : 0;
  }

  const answers: Record<Query, (left: number, right: number) => number> = {
    outside(base, index) {
      const array = arrayAt(statics, base);
      return Number(array !== undefined && (base + index - array.address) >>> 0 >= array.length);
    },
    lend(address, site) {
      const loan = loans.get(address);
      if (loan) loan.borrowers++;
      else loans.set(address, { site, borrowers: 1, reached: false, changed: false });
      return loan ? touch(address, true, false) : 0;
    },
    'give-back'(address) {
      if (--loans.get(address)!.borrowers === 0) loans.delete(address);
      return 0;
    },
    read: (address) => touch(address, true, false),
    write: (address) => touch(address, true, true),
    'write-parameter': (address) => touch(address, false, true),
    'read-string'(start, length) {
      for (let address = start; address < start + length; address++) {
        const site = touch(address, true, false);
        if (site || hasZeroByte(state.readMemory(address))) return site;
      }
      return 0;
    },
    'enter-extern'(stackPointer) {
      stackPointerAtCall = stackPointer;
      return 0;
    },
    'leave-extern'(stackPointer) {
      if (stackPointer !== stackPointerAtCall) return 1 + STACK_POINTER;
      for (let depth = 1; depth <= STACK_WORDS_SEARCHED; depth++) {
        if (state.readMemory(stackPointerAtCall - depth) !== 0) return DIRTY_STACK;
      }
      return 0;
    },
  };
  const byIndex = queries.map((query) => answers[query]);
  return (query, left, right) => byIndex[query]!(left, right);
}
