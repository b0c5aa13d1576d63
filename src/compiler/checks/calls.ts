/** The checks on a call that are about real registers, and so cannot be written in the intermediate form. */
import type { Formula } from '../../../simulator/formula.js';
import { REGISTER_COUNT, STACK_POINTER } from '../../../simulator/instructions.js';
import { STACK_LIMIT } from '../../../simulator/limits.js';
import { FIRST_FREE } from '../allocate/lines.js';
import type { OpOf } from '../generate/code.js';
import type { Failure } from '../../model/failures.js';
import { askMonitor, combine, number, select } from './formulas.js';

interface CallCheck {
  readonly test: Formula;
  readonly failure: Failure;
}

const stackPointer: Formula = { kind: 'register', index: STACK_POINTER };

/** Gives 1 plus the index of the first register that should be 0 and is not, else what `rest` gives. */
function firstDirtyRegister(argumentCount: number, rest: Formula): Formula {
  let test = rest;
  for (let index = REGISTER_COUNT - 1; index >= 0; index--) {
    if (index === STACK_POINTER || (index > FIRST_FREE && index <= FIRST_FREE + argumentCount)) continue;
    test = select({ kind: 'register', index }, number(index + 1), test);
  }
  return test;
}

export function callChecks(
  { procedure, origin }: OpOf<'call'>,
  recursive: boolean,
): Record<'before' | 'after', CallCheck[]> {
  const { role, routine, parameters } = procedure;
  if (role === 'extern') {
    const failure = { kind: 'convention', span: origin.span, routine } as const;
    return {
      before: [{ test: askMonitor('enter-extern', stackPointer), failure }],
      after: [
        { test: firstDirtyRegister(parameters.length, askMonitor('leave-extern', stackPointer)), failure },
      ],
    };
  }
  if (!recursive || role === 'runtime') return { before: [], after: [] };
  const test = combine('<', stackPointer, number(-STACK_LIMIT));
  return { before: [{ test, failure: { kind: 'stack-overflow', span: origin.span, routine } }], after: [] };
}
