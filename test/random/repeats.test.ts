/** Expressions that repeat their own parts, which the compiler computes once. `PROGRAMS=n` tries more of them. */
import test from 'ava';
import fc from 'fast-check';
import { compile, Machine } from '../../src/index.js';
import { interpret } from '../oracle/oracle.js';

const SHIFTS = ['>>', '<<', 'asr'];
const LOGICAL = ['&&', '||'];
const OPERATORS = [...SHIFTS, ...LOGICAL, ...LOGICAL, ...'& | ^ + - * / % = != < <u'.split(' ')];
const LEAVES = ['w', 'v', 'x', 'y', '(a _ (x & 3))'];

/** Each part is made from the latest few, so the last holds many of them twice. */
const part = fc.record({
  operator: fc.constantFrom(...OPERATORS),
  left: fc.constantFrom(0, 0, 0, 1, 2, 3, 4),
  right: fc.nat(3),
  constant: fc.option(fc.constantFrom(1, 1, 2, 2, 3, 4, 8, 31), { freq: 3 }),
});

function expressionOf(parts): string {
  const made = [...LEAVES];
  for (const { operator, left, right, constant } of parts) {
    const [a, b] = [made.at(-1 - left), made.at(-1 - right)];
    const other = operator === '/' || operator === '%' ? `(${b} | 1)` : b;
    made.push(`(${a} ${operator} ${LOGICAL.includes(operator) ? b : (constant ?? other)})`);
  }
  return made.at(-1);
}

const USES = [
  (value) => `(println ${value})`,
  (value) => `(println (${value} && ${value}))`,
  (value) => `(if ${value} then (println 1) else (println 0))`,
  (value) => `(let (t <- ${value}) (println (t + ${value})))`,
  (value) => `(for i = 1 to 3 (sum += (i * ${value}))) (println sum)`,
];

const statement = fc
  .tuple(fc.constantFrom(...USES), fc.array(part, { minLength: 2, maxLength: 7, size: 'max' }))
  .map(([use, parts]) => use(expressionOf(parts)));

const word = fc.constantFrom(-1, 0, 1, 2, 3, 4, 6, -7, 12, 255, -(2 ** 31));

const program = fc
  .tuple(
    fc.array(word, { minLength: 8, maxLength: 8 }),
    fc.array(statement, { minLength: 1, maxLength: 12, size: 'max' }),
  )
  .map(
    ([[w, v, p, q, ...a], statements]) => `(defword w ${w}) (defword v ${v}) (defword p ${p}) (defword q ${q})
(defarray a ${a.join(' ')}) (defword sum 0)
(defsub f (x y)
  ${statements.join('\n  ')})
(defmain main (call f (p + 0) (q + 0)))`,
  );

test('expressions that repeat their parts print what the oracle prints', (t) => {
  const agrees = fc.property(program, (text) => {
    const { output } = interpret(text, {});
    return [false, true].every((optimise) => {
      const machine = new Machine(compile(text, { optimise }));
      return machine.run({ maxCycles: 1e7 }).reason === 'finished' && machine.output === output;
    });
  });
  const options = {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.PROGRAMS ?? 100),
    unbiased: true,
  };
  t.notThrows(() => fc.assert(agrees, options));
});
