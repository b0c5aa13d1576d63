/** The checks on a call that are about real registers, and so cannot be written in the intermediate form. */
import type { Formula } from '../../../simulator/formula.js';
import { REGISTER_COUNT } from '../../../simulator/instructions.js';
import { STACK_LIMIT } from '../../../simulator/limits.js';
import { FIRST_FREE, STACK_POINTER } from '../allocate/lines.js';
import { combine, number } from '../debug-info/formulas.js';
import type { OpOf } from '../generate/code.js';
import type { Failure } from '../../model/failures.js';
import { queries, type Query } from '../../model/queries.js';

interface CallCheck {
  readonly test: Formula;
  readonly failure: Failure;
}

const stackPointer: Formula = { kind: 'register', index: STACK_POINTER };

const askAboutStack = (query: Query): Formula => ({
  kind: 'ask',
  query: queries.indexOf(query),
  left: stackPointer,
  right: number(0),
});

/** Gives 1 plus the index of the first register that should be 0 and is not, else what `rest` gives. */
function firstDirtyRegister(argumentCount: number, rest: Formula): Formula {
  let test = rest;
  for (let index = REGISTER_COUNT - 1; index >= 0; index--) {
    if (index === STACK_POINTER || (index > FIRST_FREE && index <= FIRST_FREE + argumentCount)) continue;
    test = { kind: 'select', condition: { kind: 'register', index }, then: number(index + 1), else: test };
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
      before: [{ test: askAboutStack('enter-extern'), failure }],
      after: [{ test: firstDirtyRegister(parameters.length, askAboutStack('leave-extern')), failure }],
    };
  }
  if (!recursive || role === 'runtime') return { before: [], after: [] };
  const test = combine('<', stackPointer, number(-STACK_LIMIT));
  return { before: [{ test, failure: { kind: 'stack-overflow', span: origin.span, routine } }], after: [] };
}
