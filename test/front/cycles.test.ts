/** Each short form is held to the cycles of what a program had to write without it. */
import test from 'ava';
import { compile } from '../../src/index.js';
import { observe } from '../conformance/observe.js';

/** The values are read, so that nothing can be worked out beforehand. */
const programOf = (statements: string) => `
  (defword x 0) (defword y 0) (defword n 0) (defword sum 0) (defword top 0)
  (defspace grid 64) (defspace spare 8)
  (deffun cell (i j) (grid _ ((i * 8) + j)))
  (deffun square (v) (v * v))
  (defmain main (read x) (read y) (read n)
    (for round = 0 until n ${statements})
    (printf "%d %d %d %d" x y sum (grid _ 9)))`;

const scratch = (array: string) => `
  (with (for i = 0 until n ((${array} _ i) += (i ^ x)))
    (for i = 0 until n (sum += (${array} _ i))))`;

const PAIRS = {
  'a function': ['(sum += (square (x + round)))', '(sum += ((x + round) * (x + round)))'],
  'a function as a place': ['((cell round 1) += x)', '((grid _ ((round * 8) + 1)) += x)'],
  'several bindings': [
    '(let ((a <- (x + 1)) (b <- (a ^ y))) (sum += b))',
    '(let (a <- (x + 1)) (let (b <- (a ^ y)) (sum += b)))',
  ],
  'a chain': ['(sum += (x + y - round))', '(sum += ((x + y) - round))'],
  downto: ['(for i = n downto 1 (sum <=< 1) (sum += i))', '(undo (for i = 1 to n (sum -= i) (sum >=> 1)))'],
  'to with a step': [
    '(for i = 0 to (n * 2) by 2 (sum += i))',
    '(for i = 0 to ((n * 2) + 1) (sum += i) (i ++))',
  ],
  'to with an odd step': [
    '(for i = 0 to (n * 3) by 3 (sum += i))',
    '(for i = 0 to ((n * 3) + 2) (sum += i) (i += 2))',
  ],
  'until with a step': [
    '(for i = 0 until n by 2 (sum += i))',
    '(for i = 0 until ((n + 1) >> 1) (sum += (i << 1)))',
  ],
  'until with an odd step': [
    '(for i = 0 until n by 3 (sum += i))',
    '(for i = 0 until ((n + 2) / 3) (sum += (i * 3)))',
  ],
  'a constant rotation': ['(sum += (x <<< 5))', '(with (x <=< 5) (sum += x))'],
  'a rotation': ['(sum += (x >>> y))', '(with (x >=> y) (sum += x))'],
  'an unsigned comparison': ['(if (x <u y) (sum ++))', '(if ((x ^ #x80000000) < (y ^ #x80000000)) (sum ++))'],
  'an unsigned comparison as a value': [
    '(sum += (x >=u y))',
    '(sum += ((x ^ #x80000000) >= (y ^ #x80000000)))',
  ],
  '*= by a constant': ['(x *= 3)', '(scope t (t <- (x * 3)) (x -> (t / 3)) (x <-> t))'],
  '*=': ['(x *= y)', '(scope t (t <- (x * y)) (x -> (t / y)) (x <-> t))'],
  '/=': ['((x /= y) (x *= 7))', '((scope t (t <- (x / y)) (x -> (t * y)) (x <-> t)) (x *= 7))'],
  'a local array of constant length': [
    `(scope ((row 8)) ${scratch('row')})`,
    `(scope row (with ((row <- (spare + top)) (top += 8)) ${scratch('row')}))`,
  ],
};

/** For its spare words, which the long way lacks: two cycles in each of the seven rounds. */
const ALLOWANCES = { 'a local array of constant length': 14 };

/** At -O0 these take a few more cycles, once a loop, to work out where it ends. */
const ONLY_OPTIMISED = ['to with an odd step', 'until with a step'];

for (const [form, texts] of Object.entries(PAIRS)) {
  for (const optimise of ONLY_OPTIMISED.includes(form) ? [true] : [false, true]) {
    test(`${form} costs no more than the long way at ${optimise ? '-O' : '-O0'}`, (t) => {
      const [short, long] = texts.map((text) =>
        observe(compile(programOf(text), { optimise }), { engine: 'interpreter', input: [-84, 7, 7] }),
      );
      t.like(short, { ending: 'finished', output: long.output });
      t.true(
        short.cycles <= long.cycles + (ALLOWANCES[form] ?? 0),
        `${short.cycles} cycles against ${long.cycles}`,
      );
    });
  }
}
