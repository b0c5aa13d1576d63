/** Every ordering of two operands, from the machine's one signed `<` and its tests of a sign. */
import { exponentOf } from '../ir/fold.js';
import { fitsWord, MAX_WORD, MIN_WORD } from '../ir/ranges.js';
import type { Range, TermOperator } from '../ir/types.js';
import type { Bounded } from './arithmetic/products.js';
import { isNonZero, moved, opposite, valueIn, ZERO, type Test, type Value } from './code.js';
import type { Computation } from './computation.js';

interface LessThan {
  readonly smaller: Bounded;
  readonly larger: Bounded;
  readonly negated: boolean;
}

/** An ordering in terms of the signed `<`, with no negation where a constant can absorb it. */
export function lessThan(comparison: TermOperator, operands: readonly [Bounded, Bounded]): LessThan {
  const operator = comparison.replace('unsigned', '');
  const shifted = (side: Bounded, by: number, range: Range): Bounded => ({
    ...side,
    ...moved(side, by),
    range,
  });
  let sides = operands;
  if (operator !== comparison && sides.some(({ range }) => range[0] < 0)) {
    // Flipping the top bits makes a signed comparison an unsigned one.
    const flipped = (side: Bounded) => shifted(side, MIN_WORD, [MIN_WORD, MAX_WORD]);
    sides = [flipped(sides[0]), flipped(sides[1])];
  }
  const [smaller, larger] = operator === '<' || operator === '>=' ? sides : [sides[1], sides[0]];
  if (operator === '<' || operator === '>') return { smaller, larger, negated: false };
  if (smaller.cell === ZERO && smaller.offset < MAX_WORD)
    return { smaller: larger, larger: shifted(smaller, 1, smaller.range), negated: false };
  if (larger.cell === ZERO && larger.offset > MIN_WORD)
    return { smaller: shifted(larger, -1, larger.range), larger: smaller, negated: false };
  return { smaller, larger, negated: true };
}

/** `value < bound`, where the branch itself or one shift can tell. */
function belowConstant(computation: Computation, value: Bounded, bound: number): Test | undefined {
  const test = (mnemonic: 'BLTZ' | 'BLEZ', tested: Value) => ({
    mnemonic,
    sources: computation.sources(tested),
  });
  const [low, high] = value.range;
  if (bound === 0 || bound === 1) return test(bound ? 'BLEZ' : 'BLTZ', value);
  if (fitsWord(low - bound, high - bound)) return test('BLTZ', moved(value, -bound));
  const exponent = bound > 0 && bound <= MAX_WORD ? exponentOf(bound) : undefined;
  return exponent ? test('BLEZ', valueIn(computation.derive('SRAX', [value], exponent))) : undefined;
}

export function orderingTest(computation: Computation, { smaller, larger, negated }: LessThan): Test {
  let test = larger.cell === ZERO ? belowConstant(computation, smaller, larger.offset) : undefined;
  if (!test && smaller.cell === ZERO) {
    const notAbove = belowConstant(computation, larger, smaller.offset + 1);
    test = notAbove && opposite(notAbove);
  }
  test ??= isNonZero(valueIn(computation.derive('SLTX', [smaller, larger])));
  return negated ? opposite(test) : test;
}
