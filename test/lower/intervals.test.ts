/** The optimiser trusts these intervals with addresses, so they must hold every value that can occur. */
import test from 'ava';
import { intervals, join } from '../../src/compiler/lower/intervals.js';
import { primitives, words } from '../../src/model/operators.js';

const ends = [-(2 ** 31), -70000, -9, -1, 0, 1, 2, 5, 31, 32, 70000, 2 ** 31 - 1];
const all = ends.flatMap((low) => ends.filter((high) => high >= low).map((high) => ({ low, high })));
const within = ({ low, high }) => [
  ...new Set([low, Math.min(low + 1, high), Math.floor((low + high) / 2), high]),
];
const holds = (values, value) => values.some(({ low, high }) => low <= value && value <= high);

for (const operator of Object.keys(primitives)) {
  test(`the intervals of ${operator} hold its results`, (t) => {
    const misses = (a, b) => {
      const values = intervals.apply(operator, [a], [b]);
      return within(a).some((x) => within(b).some((y) => !holds(values, words.apply(operator, x, y))));
    };
    t.deepEqual(
      all.flatMap((a) => all.filter((b) => misses(a, b)).map((b) => [a, b])),
      [],
    );
  });
}

test('a join keeps apart what does not touch, and is the same list if nothing is new', (t) => {
  const known = join([{ low: 2, high: 4 }], [{ low: 9, high: 9 }]);
  t.is(known.length, 2);
  t.is(join(known, [{ low: 3, high: 4 }]), known);
  t.like(join(known, [{ low: 5, high: 8 }]), [{ low: 2, high: 9 }]);
});
