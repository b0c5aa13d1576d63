import { not, truth } from '../ir/fold.js';
import { same } from '../ir/terms.js';
import type { Step } from '../ir/types.js';

/** Longer branches gain too little, and joining them over and over would take quadratic time. */
const MAX_JOINED_STEPS = 64;

/**
 * Adds a step to a block. An `if` joins the one before it if its condition is the same or the opposite,
 * which the first `if` is bound to have left as true as it found it.
 */
export function appendStep(steps: Step[], step: Step): void {
  const last = steps.at(-1);
  if (last?.kind === 'if' && step.kind === 'if' && last.then.length + last.else.length <= MAX_JOINED_STEPS) {
    if (same(truth(last.exit), truth(step.entry))) {
      steps[steps.length - 1] = {
        ...last,
        then: [...last.then, ...step.then],
        else: [...last.else, ...step.else],
        exit: step.exit,
      };
      return;
    }
    if (same(not(last.exit), truth(step.entry))) {
      const exit = same(step.entry, step.exit) ? last.exit : not(step.exit);
      steps[steps.length - 1] = {
        ...last,
        then: [...last.then, ...step.else],
        else: [...last.else, ...step.then],
        exit,
      };
      return;
    }
  }
  steps.push(step);
}
