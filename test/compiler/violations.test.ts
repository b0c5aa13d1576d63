/** What violations say. Their codes and lines are in test/conformance/violations. */
import test from 'ava';
import { levels, run } from './helpers.js';

const messages = {
  '(defmain m (let (x <- 5) (x ++)))': '`x` must be 5 when this `let` ends, but is 6',
  '(defmain m (scope T (t -= 2)))': '`T` must be 0 when this `scope` ends, but is -2',
  '(defword w 3) (defmain m (w -> 4))': '`w` must be 4 for this to clear it, but is 3',
  '(defword x 1) (defmain m (if (x > 0) (x --)))':
    '`(x > 0)` must be true after the `then` branch, but is false (`x` is 0)',
  '(defword n 3) (defmain m (for i = 1 to n (n ++)))':
    'the bound `n` must still be 3 after this loop, but is 6',
  '(defarray a 1 2 3) (defword i 3) (defmain m (println (a _ i)))':
    '`(a _ i)` is element 3 of `a`, whose elements are 0 to 2',
  '(defarray a 1 2) (defword i 1) (defmain m ((a _ i) += (a _ 1)))':
    'this changes `(a _ i)` and also reads `(a _ 1)`, but both are `(a _ 1)`',
  '(defword w 1) (defsub f (x) (x += w)) (defmain m (call f w))':
    'this call changes its argument `w` and also reaches it another way (found at `x`, line 1)',
  '(defarray a 0 7) (defword i 1) (defmain m (assert (i && ((a _ i) = 8))))':
    '`(i && ((a _ i) = 8))` must be true, but is false (`i` is 1, `(a _ i)` is 7)',
  '(defword node 0) (defmain m ((node _ 1) ++))':
    '`(node _ 1)` follows `node`, which is 0 and points to nothing',
  '(defword w 0) (defword p 1) (defmain m ((* p) ++))':
    '`(* p)` is at address 1, which is `w`, a word whose address the program never takes',
  '(defarray a 1 2) (defmain m ((* (a + 2)) ++))':
    '`(* (a + 2))` is at address 4, which is the spare word just after `a`',
  '(defword n 2) (defmain m (scope ((row n)) ((row _ n) ++)))':
    '`(row _ n)` is element 2 of `row`, whose elements are 0 to 1',
  '(defmain m (scope ((row 20)) ((row _ 12) -= 3)))':
    '`row` must be all 0 when it ends, but `(row _ 12)` is -3',
  '(defword x 65536) (defmain m (x *= 65536))': '65536 * 65536 does not fit a signed word of 32 bits',
  '(defword x 2) (defmain m (assert (x = 1) "x is a flag"))': 'x is a flag (`x` is 2)',
  '(defmain m (scope (q r) (call divmod 1 0 q r)))':
    'in `divmod`: `(b != 0)` must be true, but is false (`b` is 0)',
};

const routine = (body) => `top: BRA end\nf: SWAPBR $2\nNEG $2\n${body.replaceAll('; ', '\n')}\nend: BRA top`;

const brokenConventions = {
  'ADDI $9 1': '`f` must give back $9 as it found it, but changed it',
  'ADDI $1 -1': '`f` must give back $1 as it found it, but changed it',
  'ADDI $1 -3; EXCH $3 $1; ADDI $1 3':
    '`f` must leave the words below the stack pointer 0, but left a value there',
};

for (const { optimise, level } of levels) {
  test(`a message gives the values in the program's names at ${level}`, (t) => {
    for (const [source, message] of Object.entries(messages))
      t.is(run(source, { optimise }).problem.message, message);
  });

  test(`an \`if\` is advised to add \`fi\` only if it has none at ${level}`, (t) => {
    const advice = (end) =>
      run(`(defword n 0) (defmain m (if (n = 0) then (n ++) ${end}))`, { optimise }).problem.suggestion;
    t.regex(advice(''), /^end the `if` with `fi`/);
    t.regex(advice('fi (n = 5)'), /^the conditions after `if` and `fi`/);
  });

  test(`the stack marks the frames that run in reverse at ${level}`, (t) => {
    const source = `(defsub leaf (x) (x <- 1))
      (defsub middle (x) (rcall leaf x))
      (defsub outer (x) (print "") (call middle x))
      (defword w 5)
      (defmain m (rcall outer w))`;
    const { problem, machine } = run(source, { optimise });
    t.deepEqual(
      problem.stack.map(({ routine, reversed, line }) => [routine, reversed, line]),
      [
        ['leaf', false, 1],
        ['middle', true, 2],
        ['outer', true, 3],
        ['m', false, 5],
      ],
    );
    t.is(machine.runBack().reason, 'start');
    t.deepEqual(machine.changedWords(), []);
  });

  test(`a deep stack is cut short and counted at ${level}`, (t) => {
    const source = '(defsub down (n) (assert (n != 0)) (call down (n - 1))) (defmain m (call down 5000))';
    const { stack, omittedFrames } = run(source, { optimise }).problem;
    t.is(stack.length + omittedFrames, 5002);
  });

  test(`assembly that breaks the calling convention is reported at the call at ${level}`, (t) => {
    for (const [body, message] of Object.entries(brokenConventions)) {
      for (const call of ['call', 'rcall']) {
        const source = `(defextern f (x) "f.pal") (defword w 7)\n(defmain m (${call} f w))`;
        const { problem } = run(source, { optimise, files: { 'f.pal': routine(body) } });
        t.like(problem, { code: 'convention', line: 2, message });
      }
    }
  });
}
