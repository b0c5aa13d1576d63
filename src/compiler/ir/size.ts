/** Rough counts of instructions, for the optimiser's budgets. */
import { isComparison } from './fold.js';
import { termsOf } from './steps.js';
import { same } from './terms.js';
import type { Step, Term } from './types.js';

const PRODUCT_SIZE = 12;

/** Computing and uncomputing both count. */
export function sizeOfTerm(term: Term): number {
  if (term.kind === 'load') return 2 + sizeOfTerm(term.address);
  if (term.kind !== 'binary') return 0;
  const own = ['*', '*/', '/', '%'].includes(term.operator) ? PRODUCT_SIZE : 2;
  return own + sizeOfTerm(term.left) + sizeOfTerm(term.right);
}

/** A branch makes most comparisons itself. */
function sizeOfCondition(term: Term): number {
  return sizeOfTerm(term) - (term.kind === 'binary' && isComparison(term.operator) ? 2 : 0);
}

/** Without the steps inside it. */
export function ownSize(step: Step): number {
  if (step.kind === 'check') return 0;
  if (step.kind === 'if' || step.kind === 'loop') {
    const isSimple = step.kind === 'if' && step.else.length === 0 && same(step.entry, step.exit);
    return (isSimple ? 2 : 4) + sizeOfCondition(step.entry) + (isSimple ? 0 : sizeOfCondition(step.exit));
  }
  const terms = termsOf(step);
  const sizes = { count: 9, call: 1 + terms.length, show: 2 * terms.length, bind: 1, scope: 0, print: 0 };
  const own = step.kind in sizes ? sizes[step.kind as keyof typeof sizes] : 1;
  return terms.reduce((total, term) => total + sizeOfTerm(term), own);
}
