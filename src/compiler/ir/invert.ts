import { updates } from '../../model/operators.js';
import type { Step, Steps } from './types.js';

/** Serves `undo`, `with`, inlined `rcall`s and the inverted copies of routines that print. */
export function invert(steps: Steps): Steps {
  return steps.map(invertStep).reverse();
}

function invertStep(step: Step): Step {
  switch (step.kind) {
    case 'update':
      return { ...step, operator: updates[step.operator].inverse };
    case 'scope':
    case 'bind':
      return { ...step, body: invert(step.body) };
    case 'if':
      return {
        ...step,
        entry: step.exit,
        then: invert(step.then),
        else: invert(step.else),
        exit: step.entry,
      };
    case 'loop':
      return { ...step, entry: step.exit, do: invert(step.do), loop: invert(step.loop), exit: step.entry };
    case 'count':
      return { ...step, stride: -step.stride, body: invert(step.body) };
    case 'call':
      return { ...step, reversed: !step.reversed };
    case 'check':
      return { ...step, forward: !step.forward };
    case 'negate':
    case 'swap':
    case 'print':
    case 'show':
    case 'read':
      return step;
  }
}
