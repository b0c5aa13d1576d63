/** The few checks that need state or a search. The rest are plain formulas. */
import type { MachineState, Monitor } from '../../../simulator/formula.js';
import { STACK_POINTER } from '../allocate/lines.js';
import { arrayAt, dataAt } from '../../model/layout.js';
import { DIRTY_STACK, queries, type Query } from '../../model/queries.js';
import type { StaticData } from '../../model/tree.js';

export { arrayAt, dataAt, type Query };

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
