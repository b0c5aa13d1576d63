import { binary, isComparison } from '../ir/fold.js';
import { constant, isConstant, zero } from '../ir/terms.js';
import type { Binary, Term } from '../ir/types.js';
import { opposite, valueIn, ZERO, type Test } from './code.js';
import type { Computation } from './computation.js';
import { operandOf } from './expressions.js';

interface LessThan {
  readonly smaller: Term;
  readonly larger: Term;
  readonly negated: boolean;
}

const MIN_WORD = -(2 ** 31);
const MAX_WORD = 2 ** 31 - 1;

/** An ordering in terms of `<`, with no negation where a constant can absorb it. */
export function lessThan({ operator, left, right }: Binary): LessThan {
  const bound = right.kind === 'constant' ? right.value : undefined;
  if (operator === '<') return { smaller: left, larger: right, negated: false };
  if (operator === '>') return { smaller: right, larger: left, negated: false };
  if (operator === '<=') {
    if (bound === undefined || bound === MAX_WORD) return { smaller: right, larger: left, negated: true };
    return { smaller: left, larger: constant(bound + 1), negated: false };
  }
  if (bound === undefined || bound === MIN_WORD) return { smaller: left, larger: right, negated: true };
  return { smaller: constant(bound - 1), larger: left, negated: false };
}

function equalityTest(computation: Computation, left: Term, right: Term): Test {
  const [a, b] = [operandOf(computation, left), operandOf(computation, right)];
  // Outside a loop, moving the register by the constant is as cheap as loading it, and needs no other.
  if (b.cell === ZERO && a.cell !== ZERO && (b.offset === 0 || !computation.environment.pool)) {
    return { mnemonic: 'BEQ', sources: [{ cell: a.cell, offset: (a.offset - b.offset) | 0 }, valueIn(ZERO)] };
  }
  return { mnemonic: 'BEQ', sources: computation.sources(a, b) };
}

function signTest(computation: Computation, mnemonic: 'BLTZ' | 'BLEZ', term: Term): Test {
  return { mnemonic, sources: computation.sources(operandOf(computation, term)) };
}

/** `term < bound` where the branch itself, or one shift, can tell. */
function belowConstant(computation: Computation, term: Term, bound: number): Test | undefined {
  if (bound === 0) return signTest(computation, 'BLTZ', term);
  if (bound < 0 || bound > MAX_WORD || (bound & (bound - 1)) !== 0) return undefined;
  return signTest(computation, 'BLEZ', binary('asr', term, constant(31 - Math.clz32(bound))));
}

function orderingTest(computation: Computation, term: Binary): Test {
  const { smaller, larger, negated } = lessThan(term);
  let test = larger.kind === 'constant' ? belowConstant(computation, smaller, larger.value) : undefined;
  if (!test && smaller.kind === 'constant') {
    const notAbove = belowConstant(computation, larger, smaller.value + 1);
    test = notAbove && opposite(notAbove);
  }
  test ??= opposite(equalityTest(computation, binary('<', smaller, larger), zero));
  return negated ? opposite(test) : test;
}

/** A branch's test that holds when the term is not 0. */
export function testOf(computation: Computation, term: Term): Test {
  if (term.kind !== 'binary' || !isComparison(term.operator))
    return opposite(equalityTest(computation, term, zero));
  const { operator, left, right } = term;
  if (operator !== '=' && operator !== '!=') return orderingTest(computation, term);
  const test = isConstant(right, 0)
    ? opposite(testOf(computation, left))
    : equalityTest(computation, left, right);
  return operator === '=' ? test : opposite(test);
}
