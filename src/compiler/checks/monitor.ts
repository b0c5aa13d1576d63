/** Answers the questions that a formula alone cannot. It is never undone, and may start afresh in mid-run. */
import type { CheckedState, Monitor } from '../../../simulator/formula.js';
import type { MemoryMap } from '../../model/memory-map.js';
import { DIRTY_STACK, queries, type Query } from '../../model/queries.js';
import { STACK_POINTER } from '../../../simulator/instructions.js';
import { accessAnswers } from './access.js';
import { loanAnswers } from './loans.js';
import { localArrayAnswers } from './local-arrays.js';

/** How far below the stack pointer an `extern` is searched for words that it left behind. */
const STACK_WORDS_SEARCHED = 256;

function externAnswers(state: CheckedState) {
  let stackPointerAtCall: number | undefined;
  return {
    'enter-extern'(stackPointer: number): number {
      stackPointerAtCall = stackPointer;
      return 0;
    },
    'leave-extern'(stackPointer: number): number {
      if (stackPointer !== (stackPointerAtCall ?? stackPointer)) return 1 + STACK_POINTER;
      for (let depth = 1; depth <= STACK_WORDS_SEARCHED; depth++) {
        if (state.readMemory(stackPointer - depth) !== 0) return DIRTY_STACK;
      }
      return 0;
    },
  };
}

/** `codeEnd` is where the code ends at the level that makes more of it, so that both levels judge alike. */
export function createMonitor(map: MemoryMap, codeEnd: () => number, state: CheckedState): Monitor {
  const answers: Record<Query, (left: number, right: number) => number> = {
    ...accessAnswers(map, codeEnd, state),
    ...localArrayAnswers(state),
    ...loanAnswers(state),
    ...externAnswers(state),
  };
  const byIndex = queries.map((query) => answers[query]);
  return (query, left, right) => byIndex[query]!(left, right);
}
