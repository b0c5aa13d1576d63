/** Stepped loops, scaling and accesses at the edges of their ranges, against plain arithmetic. */
import test from 'ava';
import { Machine } from '../../simulator/machine.js';
import { compile } from '../../src/run/compile.js';
import { explainStop } from '../../src/run/explain.js';
import { levels, run } from '../compiler/helpers.js';

const [MIN, MAX] = [-(2 ** 31), 2 ** 31 - 1];

/** Compiles a body once. The result runs it with `a` and `b` read from the input, and gives its output or its code. */
function runner(definitions, body, optimise) {
  const source = `${definitions} (defword a 0) (defword b 0) (defmain main (read a) (read b) ${body})`;
  const program = compile(source, { optimise });
  const outcome = (a, b, engine = 'interpreter') => {
    const machine = new Machine(program, { input: [a, b], engine });
    return explainStop(program.build, machine, machine.run({ maxCycles: 1e6 }))?.code ?? machine.output;
  };
  return Object.assign(outcome, { program });
}

function counting(first, step, goesOn) {
  const values = [];
  for (let value = first; goesOn(value); value += step) values.push(value);
  return values;
}

const pairsOf = (values) => values.flatMap((a) => values.map((b) => [a, b]));

const loops = {
  to: (a, b, step) => (b >= a && (b - a) % step === 0 ? counting(a, step, (value) => value <= b) : undefined),
  downto: (a, b, step) =>
    b <= a && (a - b) % step === 0 ? counting(a, -step, (value) => value >= b) : undefined,
  until: (a, b, step) => counting(a, step, (value) => value < b),
};

const ranges = [
  [3, [-7, -6, 0, 2, 9]],
  [4, [MAX, MAX - 4, MAX - 9]],
  [2 ** 30, [MIN, MIN + 1, 0, 2 ** 30, MAX]],
  [1431655765, [MIN, MIN + 1431655765, -1, MAX - 1, MAX]],
];

for (const { optimise, level } of levels) {
  for (const [word, valuesOf] of Object.entries(loops)) {
    test(`a loop with \`${word}\` and \`by\` takes each value once, either way, at ${level}`, (t) => {
      for (const [step, ends] of ranges) {
        const outcome = runner('', `(with (for i = a ${word} b by ${step} (print i)))`, optimise);
        for (const [a, b] of pairsOf(ends)) {
          const values = valuesOf(a, b, step);
          const expected = values ? [...values, ...values.toReversed()].join(' ') : 'runaway-loop';
          t.is(outcome(a, b), expected, `${a} ${word} ${b} by ${step}`);
        }
      }
    });
  }

  test(`scaling is exact or stops, by a constant or a variable, at ${level}`, (t) => {
    const factors = [0, 1, -1, 3, -8, 10, MAX, MIN];
    const checked = (value) => (value < MIN || value > MAX ? 'overflow' : String(value));
    const expected = {
      '*=': (a, b) => (b === 0 ? 'divide-by-zero' : checked(a * b)),
      '/=': (a, b) => (b === 0 ? 'divide-by-zero' : a % b ? 'inexact' : checked(a / b)),
    };
    for (const [operator, resultOf] of Object.entries(expected)) {
      const byVariable = runner('', `(a ${operator} b) (print a)`, optimise);
      for (const b of factors) {
        const byConstant = b === 0 ? byVariable : runner('', `(a ${operator} ${b}) (print a)`, optimise);
        for (const a of [...factors, -120, 2 ** 28])
          t.deepEqual(
            [byVariable(a, b), byConstant(a, b)],
            [resultOf(a, b), resultOf(a, b)],
            `${a} ${operator} ${b}`,
          );
      }
    }
  });

  test(`every small base and index is judged by the map of memory at ${level}`, (t) => {
    const data =
      '(defword hidden 5) (defarray row 11 12) (defword taken 7) (defword at (& taken)) (defarray one 21)';
    const [element, word] = ['(a _ b)', '(* (a + b))'].map((place) =>
      runner(data, `(print ${place})`, optimise),
    );
    const { row, one, taken } = Object.fromEntries(
      element.program.checked.statics.map((each) => [each.name, each.address]),
    );
    const allowed = new Map([
      [row, 11],
      [row + 1, 12],
      [taken, 7],
      [one, 21],
    ]);
    const reached = (address) => String(allowed.get(address) ?? 'bad-pointer');
    const arrayNear = (base) =>
      [
        [row, 2],
        [one, 1],
      ].find(([start, length]) => base >= start - 1 && base <= start + length);
    for (const base of counting(-1, 1, (value) => value <= one + 3)) {
      for (const index of [-4, -1, 0, 1, 2, 4]) {
        const [start, length] = arrayNear(base) ?? [];
        const isOutside = start !== undefined && (base + index < start || base + index >= start + length);
        const expected = base === 0 ? 'null-pointer' : isOutside ? 'out-of-bounds' : reached(base + index);
        t.is(element(base, index), expected, `(${base} _ ${index})`);
        t.is(word(base, index), base + index === 0 ? 'null-pointer' : reached(base + index));
      }
    }
    for (const address of [50000, 2 ** 29, MAX, MIN, -(2 ** 28)]) t.is(element(address, 0, 'wasm'), '0');
    for (const address of [-(2 ** 24), -(2 ** 30)]) t.is(element(address, 0, 'wasm'), 'bad-pointer');
  });

  test(`a pointer into a local array is checked against it, and only while it lives, at ${level}`, (t) => {
    const inside = runner(
      '',
      '(scope ((x 2) (y 3) (z 0)) (let (p <- (y + a)) (print (p _ 0)) (print (p _ b))))',
      optimise,
    );
    t.deepEqual(
      [
        inside(1, 1),
        inside(1, -1),
        inside(2, 1),
        inside(0, -1),
        inside(3, 0),
        inside(-3, -1),
        inside(-3, 1),
        inside(9, 0),
      ],
      [
        '0 0',
        '0 0',
        'out-of-bounds',
        'out-of-bounds',
        'out-of-bounds',
        '0 0',
        'out-of-bounds',
        'bad-pointer',
      ],
    );
    const dangling = runner('', '(scope ((x 4)) (b += x) (print (b _ a))) (print (b _ a))', optimise);
    t.is(dangling(1, 0), 'bad-pointer');
  });

  test(`a local array's size is checked at both ends at ${level}`, (t) => {
    const outcome = runner('', '(scope ((x a)) (a += b) (print (length x)))', optimise);
    t.deepEqual(
      [outcome(0, 0), outcome(-1, 0), outcome(2, 1), outcome(2 ** 24 - 1, 0), outcome(MAX, 0)],
      ['0', 'range', 'bound-changed', 'stack-overflow', 'stack-overflow'],
    );
  });

  test(`a loop stops as soon as its variable has stepped over the bound for good at ${level}`, (t) => {
    for (const loop of [
      '(for i = 0 until 9 (i ++))',
      '(undo (for i = 0 until 9 (i ++)))',
      '(for i = 8 downto 0 (i --))',
    ])
      t.is(run(`(defmain m ${loop})`, { optimise }).problem.code, 'runaway-loop', loop);
    const comesBack =
      '(defmain m (for i = 0 to 3 (print i) (if (i = 0) then (i += 5) else (i -= 3) fi (i = 5))))';
    t.is(run(comesBack, { optimise }).machine.output, '0 6');
  });
}

test('both levels take the code to end at the same address', (t) => {
  const body = '(for i = 0 until 300 (for j = 0 until 8 (b += ((i * j) ^ j)))) (print (* a))';
  const outcomes = levels.map(({ optimise }) => runner('', body, optimise));
  const sizes = outcomes.map(({ program }) => program.image.size);
  t.not(sizes[0], sizes[1]);
  const end = Math.max(...sizes);
  for (const outcome of outcomes) t.deepEqual([outcome(end - 1, 0), outcome(end, 0)], ['bad-pointer', '0']);
});

for (const { optimise, level } of levels) {
  test(`a pointer is checked against a local array however many newer ones there are, at ${level}`, (t) => {
    const descend = `(defsub descend (p depth index)
      (if (depth > 0) then (scope ((own depth)) (call descend p (depth - 1) index))
       else (print (p _ 0)) (print (p _ index))))`;
    const outcome = runner(descend, '(scope ((x 5)) (call descend (x + 1) a b))', optimise);
    for (const depth of [0, 1, 2, 3, 9]) {
      t.deepEqual(
        [-2, -1, 3, 4, 6].map((index) => outcome(depth, index)),
        ['out-of-bounds', '0 0', '0 0', 'out-of-bounds', 'out-of-bounds'],
      );
    }
  });

  test(`every word of a local array must be 0 at its end, at ${level}`, (t) => {
    const outcome = runner('', '(scope ((x a)) ((x _ b) ++))', optimise);
    for (const length of [1, 15, 16, 17, 40])
      for (const index of [0, length - 1]) t.is(outcome(length, index), 'not-zero');
  });
}
