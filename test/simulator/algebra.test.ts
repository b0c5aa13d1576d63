import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { operations } from '../../simulator/operations.js';
import { Algebra } from '../../simulator/wasm/values/algebra.js';
import { CycleSum } from '../../simulator/wasm/values/cycle-sum.js';
import { runs, word } from './random-pal.js';

/** Gives the number that a value stands for. `numbers` has those of the opaque ones, and remembers the rest. */
function numberOf(value, numbers) {
  if (value.op === 'constant') return value.number;
  if (numbers.has(value)) return numbers.get(value);
  const [a, b, c] = value.operands.map((operand) => numberOf(operand, numbers));
  const special = { select: () => (a ? b : c), ones: () => (a >>> 0).toString(2).replaceAll('0', '').length };
  return numbers.set(value, (special[value.op] ?? operations[value.op])(a, b)).get(value);
}

test('no simplification changes a value, or a sum of cycles', (t) => {
  const common = fc.constantFrom('+', '-', '^', '&', '<', '=', 'rotl', 'select', 'sum');
  const operation = fc.oneof({ weight: 4, arbitrary: common }, fc.constantFrom(...Object.keys(operations)));
  // Operands are mostly recent results, so that terms meet again and cancel.
  const age = fc.oneof(fc.nat(2), fc.nat(40));
  const steps = fc.array(fc.tuple(operation, age, age, age), { minLength: 30, maxLength: 40 });
  const property = fc.property(fc.tuple(word, word, word), steps, (inputs, list) => {
    const algebra = new Algebra();
    const sum = new CycleSum(algebra);
    const numbers = new Map(inputs.map((number) => [algebra.opaque(), number]));
    const values = [...numbers.keys(), ...[0, 0, 1, -1, 4, 33].map((number) => algebra.constant(number))];
    let cycles = 0;
    for (const [name, ...ages] of list) {
      const operands = ages.map((back) => values.at(-1 - (back % values.length)));
      const [a, b, c] = operands.map((operand) => numberOf(operand, numbers));
      if (name === 'sum') {
        sum.addEither(...operands);
        cycles = (cycles + (a ? b : c)) | 0;
        continue;
      }
      values.push(
        name === 'select' ? algebra.select(...operands) : algebra.apply(name, operands[0], operands[1]),
      );
      assert.equal(
        numberOf(values.at(-1), numbers),
        name === 'select' ? (a ? b : c) : operations[name](a, b),
      );
    }
    assert.equal(numberOf(sum.take(), numbers), cycles);
  });
  t.notThrows(() => fc.assert(property, runs(3000)));
});

for (const [update, inverse] of [
  ['+', '-'],
  ['-', '+'],
  ['^', '^'],
  ['rotl', 'rotr'],
]) {
  test(`uncomputing \`${update}\` gives back the very value`, (t) => {
    const algebra = new Algebra();
    const [x, y] = [algebra.opaque(), algebra.opaque()];
    for (const term of [y, algebra.constant(5), algebra.apply('&', y, algebra.constant(8))]) {
      t.is(algebra.apply(inverse, algebra.apply(update, x, term), term), x);
    }
  });
}

test('`high*` is the high word of the signed product', (t) => {
  const property = fc.property(
    word,
    word,
    (a, b) => operations['high*'](a, b) === Number((BigInt(a) * BigInt(b)) >> 32n),
  );
  t.notThrows(() => fc.assert(property, runs(2000)));
});
