import { readFileSync } from 'node:fs';
import test from 'ava';
import { expandFolder } from '../../src/io/sources.js';
import { CompileError } from '../../src/index.js';
import { rewriterOf } from '../../src/run/rewriters.js';
import { SourceFile } from '../../src/text/source.js';
import { format, lines } from './helpers.js';

const laysOut = test.macro((t, before: string, after: string) => {
  t.is(format(before), after);
  t.is(format(after), after);
});

test('the samples and the library are formatted', (t) => {
  const files = ['samples', 'src/languages'].flatMap(expandFolder);
  const unformatted = files.filter((file) => {
    const source = new SourceFile(file, readFileSync(file, 'utf8'));
    return rewriterOf(file).format(source) !== source.text;
  });
  t.true(files.length > 20);
  t.deepEqual(unformatted, [], 'run `pendulum format samples src/languages`');
});

test(
  'a statement has a line, and joining words stand one column in',
  laysOut,
  '(defword w 0)(DefSub f(a b)(if(a = 0)then(b ++)else(from(b = 0)do(a --)loop(b ++)until(a = 0))fi(b = 1)))',
  lines(
    '(defword w 0)',
    '',
    '(DefSub f (a b)',
    '  (if (a = 0) then',
    '    (b ++)',
    '   else',
    '    (from (b = 0)',
    '     do',
    '      (a --)',
    '     loop',
    '      (b ++)',
    '     until (a = 0))',
    '   fi (b = 1)))',
  ),
);

test(
  'keywords that are names are laid out as names',
  laysOut,
  '(defsub if (then by fi) (if then then (fi ++) fi fi) (for to = by to by by 2 (then += to)) (if ++))',
  lines(
    '(defsub if (then by fi)',
    '  (if then then',
    '    (fi ++)',
    '   fi fi)',
    '  (for to = by to by by 2',
    '    (then += to))',
    '  (if ++))',
  ),
);

const [a, b, c] = ['a', 'b', 'c'].map((letter) => letter.repeat(36));

test(
  'long forms break before an operator, and between bindings and arguments',
  laysOut,
  `(deffun f (x) (${a} + ${b} - ${c})) (defmain m (let ((x <- (${a} * 2)) (y <- (${b} * 2))) (call g ${a} ${b} ${c})))`,
  lines(
    '(deffun f (x)',
    `  (${a} + ${b}`,
    `   - ${c}))`,
    '',
    '(defmain m',
    `  (let ((x <- (${a} * 2))`,
    `        (y <- (${b} * 2)))`,
    `    (call g ${a} ${b}`,
    `          ${c})))`,
  ),
);

test(
  'an array keeps its rows',
  laysOut,
  '(defarray one\n1   2)\n(defarray two 1 0 ; top\n      0 1)',
  lines('(defarray one 1 2)', '(defarray two', '  1 0 ; top', '  0 1)'),
);

test(
  'comments keep their places, and neighbours line up',
  laysOut,
  '\n\n;; top\n\n\n(defword a 0) ; one\n(defword bcd 0);two\n(defmain m ; head\n\n(a #| in |# ++)\n\n\n ;; own\n(a --) ; end\n)\n;> out ',
  lines(
    ';; top',
    '',
    '(defword a 0)   ; one',
    '(defword bcd 0) ;two',
    '',
    '(defmain m ; head',
    '  (a #| in |# ++)',
    '',
    '  ;; own',
    '  (a --) ; end',
    '  )',
    ';> out ',
  ),
);

test(
  'characters and strings that hold delimiters are left whole',
  laysOut,
  '(defarray a #\\( #\\;  #\\  )(defstring s "a ; (\n  b")',
  lines('(defarray a #\\( #\\; #\\ )', '(defstring s "a ; (', '  b")'),
);

test('an empty file stays empty', laysOut, ' \n', '');

test('the deepest nesting that compiles is laid out in proportion', (t) => {
  const text = `(defmain m ${'(if 1 '.repeat(990)}${')'.repeat(990)})`;
  t.true(format(text).length < 25 * text.length);
});

test('a syntax error is refused, and an unknown name is not', (t) => {
  t.throws(() => format('(defmain m (x +=))'), { instanceOf: CompileError, message: /syntax/ });
  t.is(format('(defmain m (x ++))'), lines('(defmain m', '  (x ++))'));
});
