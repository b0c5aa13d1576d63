import test from 'ava';
import { callStack } from '../../src/run/stack.js';
import { levels, run } from './helpers.js';

const source = `(defword total 0)
(defsub triangle (n sum)
  (if n then
    (sum += (n * n))
    (let (less <- (n - 1)) (call triangle less sum))))
(defmain m (call triangle 6 total) (rcall triangle 4 total))`;

for (const { optimise, level } of levels) {
  test(`the call stack can be read at every cycle at ${level}`, (t) => {
    const { program, machine } = run(source, { optimise });
    const deepest = new Map();
    while (machine.stepBack().reason !== 'start') {
      const { cycle, pc } = machine;
      const { frames } = callStack(program.build, machine);
      t.like(machine, { cycle, pc });
      t.deepEqual(
        frames.map(({ routine }) => routine.name),
        [...frames.slice(1).map(() => 'triangle'), 'm'],
      );
      const { reversed } = frames[0];
      deepest.set(reversed, Math.max(deepest.get(reversed) ?? 0, frames.length));
    }
    // An inlined call that returns at once has no instruction of its own.
    t.true(deepest.get(false) >= (optimise ? 7 : 8) && deepest.get(false) <= 8);
    t.true(deepest.get(true) >= (optimise ? 5 : 6) && deepest.get(true) <= 6);
  });
}

test('each frame shows its own variables, and where a parameter really lives', (t) => {
  const { program, machine } = run(source.replace('(if n then', '(assert (n != 3)) (if n then'), {
    optimise: false,
  });
  const { frames } = callStack(program.build, machine);
  const variables = frames
    .slice(0, -1)
    .map((frame) => new Map(frame.variables().map((each) => [each.variable.name, each])));
  t.deepEqual(
    variables.map((each) => each.get('n').value),
    [3, 4, 5, 6],
  );
  t.deepEqual(
    variables.map((each) => each.get('sum').value),
    [77, 77, 77, 77],
  );
  t.deepEqual(variables[0].get('sum').home, { kind: 'word', address: program.image.labels.get('total') });
  t.like(variables[0].get('n').home, { variable: { name: 'less' }, frameBase: frames[1].frameBase });
});
