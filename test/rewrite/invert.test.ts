import test from 'ava';
import { DECLARATION_SHAPES, STATEMENT_SHAPES } from '../../src/languages/r/parse/shapes.js';
import { rRewriter } from '../../src/languages/r/rewrite/index.js';
import { SourceFile } from '../../src/text/source.js';
import { codeOf, format, invert, lines } from './helpers.js';

const asSubroutine = (body: string) => `(defspace a 9) (defsub f (x y n) ${body})`;

const INVERSES = [
  ['(x += 1) (y <=< x) (x <- 3) (x --) (y *= 2)', '(y /= 2) (x ++) (x -> 3) (y >=> x) (x -= 1)'],
  ['(x ^= y) (- x) (x <-> y) (assert x) (register x)', '(register x) (assert x) (x <-> y) (- x) (x ^= y)'],
  [
    '(print x) (println) (printf "a") (printword x) (rawprint x)',
    '(rawprint x) (printword x) (printf "a") (println) (print x)',
  ],
  ['((x ++) (y ++)) (undo (x ++) (y --))', '(undo (y ++) (x --)) ((y --) (x --))'],
  ['(with (x ++) (y ++) (n ++))', '(with (x ++) (n --) (y --))'],
  ['(let ((t <- x) (u <-> y)) (u += t))', '(let ((t <- x) (u <-> y)) (u -= t))'],
  ['(scope (t (b n)) (with-regvars u (x ++)))', '(scope (t (b n)) (with-regvars u (x --)))'],
  ['(if x then (y ++) else (y --) fi n)', '(if n then (y --) else (y ++) fi x)'],
  ['(if x (y ++))', '(if x (y --))'],
  [
    '(from (x = 0) do (y ++) loop (x ++) until (x = n))',
    '(from (x = n) do (y --) loop (x --) until (x = 0))',
  ],
  ['(FOR i = 1 TO n (CALL mult i i x))', '(FOR i = n DOWNTO 1 (RCALL mult i i x))'],
  ['(for i = 8 downto 0 by 2 (x += i))', '(for i = 0 to 8 by 2 (x -= i))'],
  ['(for i = 0 until n (x += i))', '(if (0 < n) then (for i = (n - 1) downto 0 (x -= i)))'],
  ['(for i = 0 until 8 (x += i))', '(for i = (8 - 1) downto 0 (x -= i))'],
  ['(for i = 0 until n by 2 (x += i))', '(undo (for i = 0 until n by 2 (x += i)))'],
  ['(for i = 0 to (8 - 1) (x += i))', '(undo (for i = 0 to (8 - 1) (x += i)))'],
  ['(undo (undo (for i = 0 until n by 2)))', '(undo (undo (undo (for i = 0 until n by 2))))'],
  ['(defword p 1) (x ++) (if x (defword q 2))', '(if x (defword p 1)) (x --) (defword q 2)'],
  ['(if n then (n --) (call f x y n) fi x)', '(if x then (call f x y n) (n ++) fi n)'],
];

test('each statement has its inverse, which inverts back', (t) => {
  for (const [one, other] of INVERSES.map((pair) => pair.map(asSubroutine))) {
    t.is(invert(one), format(other));
    t.is(invert(other), format(one));
  }
});

test('those cases have every statement that can be inverted', (t) => {
  const words = new Set(
    INVERSES.join(' ')
      .toLowerCase()
      .split(/[\s(),]+/),
  );
  t.deepEqual(
    [...STATEMENT_SHAPES.keys()].filter((word) => !words.has(word) && !DECLARATION_SHAPES.has(word)),
    ['read'],
  );
});

test('comments move with their statements, and blank lines stay between the same two', (t) => {
  const forward = lines(
    '(defsub f (x y) ; head',
    '  ;; first',
    '  (x ++)',
    '',
    '  (y ++)',
    '  (x += y)) ; last',
  );
  const inverse = lines(
    '(defsub f (x y) ; head',
    '  (x -= y)      ; last',
    '  (y --)',
    '',
    '  ;; first',
    '  (x --))',
  );
  t.is(invert(forward), inverse);
  t.is(invert(inverse), forward);
});

const CALLS = `(defsub f (x) (with (call g x) (call f x)) (call g x))
  (defsub g (x) (call f x)) (deftest t (scope x (call f x))) (defmain m (scope x (call f x)))`;

test('main is left as written, and all else that is not inverted keeps its meaning', (t) => {
  const others = '(deftest t (scope x (rcall f x))) (defmain m (scope x (call f x)))';
  t.is(
    invert(CALLS),
    format(`(defsub f (x) (call g x) (with (rcall g x) (call f x))) (defsub g (x) (call f x)) ${others}`),
  );
  t.is(
    invert(CALLS, { sub: 'F' }),
    format(`(defsub f (x) (rcall g x) (with (call g x) (call f x))) (defsub g (x) (rcall f x)) ${others}`),
  );
});

const including = (text: string) => ({
  loader: (name: string) => ({ name, key: name, bytes: Buffer.from(text) }),
});

test('included routines are not inverted, and so must not call one that is', (t) => {
  const text = '(include "part.r") (defsub f (x) (call g x))';
  t.is(invert(text, including('(defsub g (x) (x ++))')), format(text.replace('call', 'rcall')));
  t.throws(() => invert(text, including('(defsub g (x) (call f x))')), {
    message: /part.r:1:15: error\[not-invertible/,
  });
  t.throws(() => invert(text, { ...including('(defsub g (x))'), sub: 'g' }), {
    message: /defined at part.r:1/,
  });
});

test('what has no inverse is refused', (t) => {
  const text = '(defsub get (x) (read x))\n(defsub both (x) (call get x))\n(defsub fine (x) (x ++))';
  t.throws(() => invert(text), { message: /1:1: error\[irreversible-read\].*\n.*2:1: .*`both`/ });
  t.regex(invert(text, { sub: 'fine' }), /\(x --\)/);
  t.throws(() => invert(text, { sub: 'fina' }), { message: /did you mean `fine`/ });
  t.throws(() => invert(text, { sub: 'mult' }), { message: /library/ });
  t.throws(() => invert(CALLS, { sub: 'm' }), { message: /subroutine/ });
});

test('the inverse at a place is that of the innermost whole statement', (t) => {
  const text =
    '(defsub f (x) (if (x > 0) then (x -= 1) fi x) (undo (x ++)) (x +=) (read x) (x *= 2 (x <=< 1)';
  const at = (part: string) => rRewriter.inverseAt(new SourceFile('', text), text.indexOf(part))?.inverse;
  t.is(at('-= 1'), '(x += 1)');
  t.is(at('> 0'), '(if x then\n  (x += 1)\n fi (x > 0))');
  t.is(at('undo'), '(x ++)');
  t.is(at('<=<'), '(x >=> 1)');
  t.deepEqual(['defsub', '+=)', 'read', '*= 2'].map(at), Array(4).fill(undefined));
});

test('a loop that gains a wrapper loses it again, wherever its last comments stand', (t) => {
  for (const range of ['until n', 'until n by 2']) {
    for (const ending of [
      '(x += i) ; a\n ) ; b\n (y ++)',
      '(x += i)\n ; a\n ) ; b\n (y ++)',
      '\n ; a\n ) ; b\n',
    ]) {
      const text = asSubroutine(`(for i = 0 ${range} ${ending}`);
      t.deepEqual(codeOf(invert(invert(text))), codeOf(text));
    }
  }
});
