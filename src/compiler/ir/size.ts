/** Rough counts of instructions and cycles, for the optimiser's choices. Computing and uncomputing both count. */
import { signedDigits } from './digits.js';
import { exponentOf, isComparison, rowOf } from './fold.js';
import { termsOf } from './steps.js';
import { same } from './terms.js';
import type { Binary, Step, Term } from './types.js';

const SIMPLE = 2;
const BY_CONSTANT = 12;
const PER_DIGIT = 3;

/** A call of an arithmetic routine, with its arguments, is short to write and long to run. */
const CALL_SIZE = 12;
const CALL_CYCLES = 150;

/** What a quotient by a constant takes in a loop, where it is written out. Elsewhere it is a call. */
const RECIPROCAL = 40;

function ownCost({ operator, right }: Binary, call: number): number {
  const { divides } = rowOf(operator);
  if (!divides && operator !== '*' && operator !== '*/' && operator !== '**') return SIMPLE;
  if (right.kind !== 'constant' || operator === '**') return call;
  if (operator === '*') return Math.max(BY_CONSTANT, PER_DIGIT * signedDigits(right.value).length);
  return divides && exponentOf(Math.abs(right.value)) === undefined
    ? Math.min(call, RECIPROCAL)
    : BY_CONSTANT;
}

function measure(term: Term, call: number): number {
  if (term.kind === 'load') return SIMPLE + measure(term.address, call);
  if (term.kind !== 'binary') return 0;
  return ownCost(term, call) + measure(term.left, call) + measure(term.right, call);
}

export const sizeOfTerm = (term: Term): number => measure(term, CALL_SIZE);

export const cyclesOfTerm = (term: Term): number => measure(term, CALL_CYCLES);

/** A branch makes most comparisons itself. */
function sizeOfCondition(term: Term): number {
  return sizeOfTerm(term) - (term.kind === 'binary' && isComparison(term.operator) ? SIMPLE : 0);
}

const sizeWithTerms = (own: number, step: Step): number =>
  termsOf(step).reduce((total, term) => total + sizeOfTerm(term), own);

/** Without the steps inside it. */
export function ownSize(step: Step): number {
  switch (step.kind) {
    case 'check':
    case 'scope':
    case 'print':
      return 0;
    case 'if':
    case 'loop': {
      const isSimple = step.kind === 'if' && step.else.length === 0 && same(step.entry, step.exit);
      return (isSimple ? 2 : 4) + sizeOfCondition(step.entry) + (isSimple ? 0 : sizeOfCondition(step.exit));
    }
    case 'count':
      return sizeWithTerms(9, step);
    case 'call':
      return sizeWithTerms(1 + step.args.length, step);
    case 'show':
      return sizeWithTerms(2 * step.words.length, step);
    case 'update':
    case 'negate':
    case 'swap':
    case 'bind':
    case 'read':
      return sizeWithTerms(1, step);
  }
}
