/** What the operator table says must be true of the operators, since folding and the prover rely on it. */
import test from 'ava';
import { expand, overflows, primitives, updates, words } from '../../src/model/operators.js';

const samples = [0, 1, -1, 2, -2, 3, -7, 31, 32, 33, 46341, -46341, 2 ** 30, 2 ** 31 - 1, -(2 ** 31)];
const pairs = samples.flatMap((a) => samples.map((b) => [a, b]));

for (const [operator, { gives, mirror, negation, keepsZero }] of Object.entries(primitives)) {
  test(`the row of ${operator} is true`, (t) => {
    const wrong = pairs.filter(([a, b]) => {
      const value = words.apply(operator, a, b);
      return (
        !Object.is(value, value | 0) ||
        (gives !== 'word' && value !== 0 && value !== 1) ||
        (mirror && words.apply(mirror, b, a) !== value) ||
        (negation && words.apply(negation, a, b) !== 1 - value) ||
        (keepsZero && a === 0 && value !== 0)
      );
    });
    t.deepEqual(wrong, []);
  });
}

const floorQuotient = (a, b) => a / b - BigInt(a % b !== 0n && a < 0n !== b < 0n);

const unbounded = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b ? a / b : undefined),
  'floor/': (a, b) => (b ? floorQuotient(a, b) : undefined),
  'floor%': (a, b) => (b ? a - b * floorQuotient(a, b) : undefined),
  '**': (a, b) => (b >= 0 && b < 40 ? a ** b : undefined),
  'unbounded<<': (a, b) => (b >= 0 && b < 50000 ? a << b : undefined),
  'unbounded>>': (a, b) => (b >= 0 ? a >> b : undefined),
};

for (const [operator, exact] of Object.entries(unbounded)) {
  test(`${operator} wraps the true result, and overflows exactly when that changes it`, (t) => {
    const wrong = pairs.filter(([a, b]) => {
      const result = exact(BigInt(a), BigInt(b));
      if (result === undefined) return false;
      const wrapped = BigInt.asIntN(32, result);
      return (
        expand(words, operator, a, b) !== Number(wrapped) ||
        overflows(words, operator, a, b) !== Number(wrapped !== result)
      );
    });
    t.deepEqual(wrong, []);
  });
}

test('the inverse of an update undoes it', (t) => {
  for (const { applies, inverse } of Object.values(updates)) {
    const undone = ([a, b]) => words.apply(updates[inverse].applies, words.apply(applies, a, b), b);
    t.deepEqual(
      pairs.map(undone),
      pairs.map(([a]) => a),
    );
  }
});
