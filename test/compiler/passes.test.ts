/**
 * What the passes make of small programs, so that a change to a pass shows in review. After such a change, run
 * `npx ava --update-snapshots test/compiler/passes.test.ts` and read the difference in `snapshots/`.
 */
import test from 'ava';
import { run } from './helpers.js';

const cases = {
  'updates and a call, not optimised': {
    optimise: false,
    output: '9\n',
    source: `
(defword total 4)
(defsub add-twice (sum n) (sum += (n + n)) (sum ++))
(defmain main (call add-twice total 2) (println total))`,
  },
  'a call that is inlined, and one in reverse': {
    output: '-1 4',
    source: `
(defword x 3) (defword y 4)
(defsub mix (a b) (a += b) (b ^= a))
(defmain main (call mix x y) (rcall mix y x) (print y) (print x))`,
  },
  'a condition of `&&`, `||` and `!`': {
    output: '1',
    source: `
(defword a 3) (defword b 0) (defword hits 0)
(defmain main
  (if ((a > 0) && (! ((b = 1) || (a < b)))) then (hits ++))
  (print hits))`,
  },
  'a branch with an exit condition': {
    output: '2',
    source: `
(defword x 5) (defword y 4)
(defmain main
  (scope (a b)
    (with ((a <- x) (b <- y) (a += b) (if (a >= 7) then (a -= 7) fi (a < b)))
      (print a))))`,
  },
  'a loop with an invariant and a word kept in a register': {
    output: '270',
    source: `
(defword n 9) (defword a 5) (defword sum 0)
(defmain main (for i = 1 to n (sum += (a * 6))) (print sum))`,
  },
  'an index that steps with its counter': {
    output: '1',
    source: `
(defword rows 9) (defspace grid 100)
(defmain main (for i = 0 until rows ((grid _ ((i * 10) + 3)) ++)) (print (grid _ 13)))`,
  },
  'a bit tested by a counter': {
    output: '4',
    source: `
(defword word 105) (defword bits 8) (defword ones 0)
(defmain main (for i = 0 until bits (if ((word >> i) & 1) then (ones ++))) (print ones))`,
  },
  'swaps that unrolling turns into renaming': {
    output: '-552082539',
    source: `
(defword a 0) (defword b 1)
(defmain main (for i = 1 to 200 (a += b) (a <-> b)) (print a))`,
  },
  'rotations, and arithmetic by constants': {
    output: '-1610612736 37 -1',
    source: `
(defword x 5) (defword y -37)
(defmain main (print ((x >> 3) | (x << 29))) (print (y * -1)) (print (y % 4)))`,
  },
  'recursion, not optimised': {
    optimise: false,
    output: '6',
    source: `
(defsub triangle (n sum) (if (n > 0) then (sum += n) (call triangle (n - 1) sum)))
(defmain main (scope sum (with (call triangle 3 sum) (print sum))))`,
  },
  'a pointer that may reach any array': {
    output: '8 21',
    source: `
(defarray a 7 8) (defarray b 20 21) (defword at a)
(defmain main (print (at _ 1)) (at += (b - a)) (print (at _ 1)))`,
  },
  'a local array': {
    output: '7',
    source: `
(defword n 3)
(defmain main (scope ((a n)) (with ((a _ 2) <- 7) (print (a _ 2)))))`,
  },
};

for (const [title, { source, output, optimise }] of Object.entries(cases)) {
  test(title, (t) => {
    const { program, machine, stop } = run(source, { optimise });
    t.is(stop.reason, 'finished');
    t.is(machine.output, output);
    t.snapshot(program.build.irText(), 'intermediate form');
    t.snapshot(program.pal, 'assembly');
  });
}
