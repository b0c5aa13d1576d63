/** Multiplying and dividing take different code for constants than for variables. */
import test from 'ava';
import { operators } from '../../simulator/formula.js';
import { levels, run } from './helpers.js';

const magnitudes = [1, 2, 3, 7, 10, 15, 16, 255, 4096, 65535, 65536, 912680550, 2 ** 30, 2 ** 31 - 1];
const words = [0, -(2 ** 31), ...magnitudes, ...magnitudes.map((value) => -value)];

for (const { optimise, level } of levels) {
  for (const operator of ['*', '*/', '/', '%', '<', '>=']) {
    test(`\`${operator}\` on edge values at ${level}`, (t) => {
      const divides = operator === '/' || operator === '%';
      const operands = words.filter((word) => word !== 0 || !divides);
      const lines = operands.map(
        (fixed, at) => `(for i = 0 until (length a)
           (println ((a _ i) ${operator} (a _ ${at})))
           (println ((a _ i) ${operator} ${fixed}))
           (println (${fixed} ${operator} (a _ i)))
           (if ((a _ i) ${operator} ${fixed}) then (println 1) else (println 0)))`,
      );
      const { machine } = run(`(defarray a ${operands.join(' ')}) (defmain m ${lines.join('\n')})`, {
        optimise,
      });
      const apply = operators[operator];
      const expected = operands.flatMap((fixed) =>
        operands.flatMap((each) => [
          apply(each, fixed),
          apply(each, fixed),
          apply(fixed, each),
          Number(apply(each, fixed) !== 0),
        ]),
      );
      t.deepEqual(machine.output.trim().split('\n').map(Number), expected);
      t.true(machine.registers.every((value) => value === 0));
    });
  }
}
