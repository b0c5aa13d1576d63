import test from 'ava';
import { decodeText } from '../../src/text/decode.js';
import { diagnosticAt } from '../../src/text/diagnostic.js';
import { parseInteger } from '../../src/text/integer.js';
import { renderDiagnostic } from '../../src/text/render.js';
import { SourceFile } from '../../src/text/source.js';
import { suggest } from '../../src/text/suggest.js';
import { analyse, codesOf, errorsOf, inMain, underlined } from './helpers.js';

/** The text gets one error, with this code and underline, and `says` in its message or suggestion. */
const refuses = test.macro({
  title: (_, text) => `refuses ${JSON.stringify(text.replace(inMain('').slice(0, -1), '…'))}`,
  exec(t, text, code, underline, says) {
    const errors = errorsOf(text);
    t.deepEqual(
      errors.map((error) => [error.code, underlined(error)]),
      [[code, underline]],
    );
    const words = `${errors[0].message}; ${errors[0].suggestion}`;
    t.true(words.includes(says), words);
  },
});

for (const [statement, ...expected] of [
  ['(x += y+1)', 'syntax', 'y+1', '`(y + 1)`'],
  ['(x++)', 'syntax', 'x++', '`(x ++)`'],
  ['(x--)', 'unknown-statement', 'x--', '`(x --)`'],
  ['(x += y-1)', 'unknown-name', 'y-1', '`(y - 1)`'],
  ['(x += a_y)', 'unknown-name', 'a_y', '`(a _ y)`'],
  ['(x += (y -1))', 'syntax', '(y -1)', '`(y - 1)`'],
  ['(x += a[1])', 'syntax', 'a[1]', '`(a _ 1)`'],
  ['(x += −1)', 'syntax', '−1', 'typographic dash'],
  ['(x += y\u200B)', 'syntax', 'y\u200B', 'U+200B'],
  ['(x += (+ y 1))', 'syntax', '(+ y 1)', '`(y + 1)`'],
  ['(x += (y + 1 * 2))', 'syntax', '(y + 1 * 2)', '`(y + (1 * 2))`'],
  ['(x += y * 2)', 'syntax', 'y * 2', '`(y * 2)`'],
  ['(x += ())', 'syntax', '()', 'empty'],
  ['(x += ("s" + 1))', 'syntax', '"s"', 'defstring'],
  ['(x = 1)', 'syntax', '(x = 1)', '`<-`'],
  ['(x := 1)', 'syntax', ':=', '`<-`'],
  ['(++ x)', 'syntax', '++', '`(place ++)`'],
  ['(if (x == 1) (y ++))', 'syntax', '==', '`=`'],
  ['(if x = 1 then (y ++))', 'syntax', 'x = 1', '`(x = 1)`'],
  ['(if (x and y) (y ++))', 'syntax', '(x and y)', '`&&`'],
  ['(if (x ++) (y ++))', 'syntax', '(x ++)', 'is a statement'],
  ['(if x (y ++) (else (y --)))', 'unknown-statement', 'else', 'stands bare'],
  ['(let (t = 1))', 'syntax', '=', '(let (name <- value)'],
  ['(for i = 1 upto 3)', 'syntax', 'upto', 'to|until'],
  ['(from x do (y ++))', 'syntax', '(from x do (y ++))', 'incomplete'],
  ['(while x (y ++))', 'unknown-statement', 'while', '(from'],
  ['(((prnt)) (x ++))', 'unknown-statement', 'prnt', '`print`'],
  ['((x ++) 5)', 'syntax', '5', 'a statement is needed'],
  ['(mult x 2 y)', 'unknown-statement', 'mult', '`(call mult …)`'],
  ['(print x :base 2)', 'syntax', '2', ':base 16'],
  ['(print "a\\qb")', 'syntax', '\\q', 'not an escape'],
  ['(print “a b”)', 'syntax', '“a b”', 'typographic quotes'],
  ['(print "a”)', 'syntax', '"a”))', 'typographic quotes'],
  ['(print "a)\n(print "b")', 'syntax', '"a)', 'never closed'],
  ['#| #| |#', 'syntax', '#|', 'never closed'],
  ['(x += -2147483649)', 'range', '-2147483649', '32-bit'],
  ['(x += 1.0)', 'range', '1.0', 'less than 1.0'],
  ['(let (Total <- 0) (totl ++))', 'unknown-name', 'totl', '`Total`'],
  ['(let (t <- t))', 'unknown-name', 't', 'in scope'],
  ['(call mul x 2 y)', 'unknown-name', 'mul', '`mult`'],
  ['(call _take-square x y)', 'unknown-name', '_take-square', 'no routine'],
  ['(call main)', 'unknown-name', 'main', 'main routine'],
  ['(call x)', 'unknown-name', 'x', 'not a routine'],
  ['(x += main)', 'unknown-name', 'main', 'not a value'],
  ['(scope t (x += (& t)))', 'unknown-name', 't', 'static word'],
  ['(scope a (x += (length a)))', 'unknown-name', 'a', 'static array'],
  ['(scope (t T))', 'duplicate-name', 'T', 'already'],
  ['(for i = 0 to 1 (for i = 0 to 1))', 'duplicate-name', 'i', 'already'],
  ['((x + 1) ++)', 'not-a-place', '(x + 1)', 'an expression'],
  ['(let (t <-> 3))', 'not-a-place', '3', 'a constant'],
  ['(read a)', 'not-a-place', 'a', '`(a _ index)`'],
  ['(x <-> (a _ x))', 'alias', '(x <-> (a _ x))', '`x`'],
  ['((* x) <-> x)', 'alias', '((* x) <-> x)', '`x`'],
  ['(call mult x 2 x)', 'alias', '(call mult x 2 x)', '`sum`'],
  ['(undo (if x (read y)))', 'irreversible-read', '(read y)', 'in reverse'],
  ['(with (call get) (x ++)) (defsub get () (read y))', 'irreversible-read', '(call get)', '`get`'],
  ['(printf "%q")', 'format', '"%q"', '`%q` is not a conversion'],
  ['(printf "100%")', 'format', '"100%"', '`%%`'],
  ['(printf "%d" 1 2)', 'format', '(printf "%d" 1 2)', 'takes 1 argument'],
  ['(printf "%2$d" x y)', 'format', 'x', 'never shows'],
  ['(printf "%0$d" x)', 'format', '"%0$d"', 'count from 1'],
  ['(printf "%.2d" x)', 'format', '"%.2d"', 'only `%f`'],
  ['(printf "%s" a)', 'format', 'a', '`defstring`'],
  ['(printf "%d" "text")', 'format', '"text"', 'needs a number'],
  ['(defword z x)', 'not-constant', 'x', '`defconst`'],
  ['(defconst p (q + 1)) (defconst q p)', 'not-constant', 'p', 'itself'],
  ['(defspace s (length s))', 'not-constant', 's', 'itself'],
  ['(defspace s a)', 'not-constant', 'a', 'address'],
  ['(defspace s (1 - 2))', 'range', '(1 - 2)', 'negative'],
  ['(defconst c (1 % 0)) (x += c)', 'divide-by-zero', '(1 % 0)', 'by zero'],
  ['(x += (y + 1 - 2 & 3))', 'syntax', '(y + 1 - 2 & 3)', '`((y + 1 - 2) & 3)`'],
  ['(x += (0 < y < 9))', 'syntax', '(0 < y < 9)', 'no precedence'],
  ['(x += (y / 2 / 3))', 'syntax', '(y / 2 / 3)', 'no precedence'],
  ['(x += (a y))', 'syntax', '(a y)', '`(a _ i)`'],
  ['(x += (print y))', 'syntax', '(print y)', 'is a statement'],
  ['(x += (length a 1))', 'syntax', '(length a 1)', 'one array'],
  ['(if (x /= y))', 'syntax', '(x /= y)', '`!=`'],
  ['(x += (max y 1))', 'unknown-name', 'max', '`(deffun max'],
  ['(x += (isqrt y))', 'unknown-name', 'isqrt', '`(call isqrt …)`'],
  ['(x *= x)', 'alias', '(x *= x)', '`x`'],
  ['(deffun f () 1)', 'syntax', '(deffun f () 1)', '`defconst`'],
  ['(deffun f (n))', 'syntax', '(deffun f (n))', '(deffun name (parameter…) value)'],
  ['(deffun f (n) n) (f 1)', 'unknown-statement', 'f', '`(place += (f …))`'],
  ['(x += (y u< 1))', 'syntax', 'u<', '`<u`'],
  ['(for i = 0 to 8 step 2)', 'syntax', 'step', '`by`'],
  [
    '(let (low <- 1) (high <- 2) (x += (high - low)))',
    'unknown-name',
    'high',
    '`(let ((a <- 1) (b <- 2)) …)`',
  ],
  ['(let (high <- 0) (hihg <- 2))', 'unknown-name', 'hihg', '`high`'],
  ['(let (n <- 3) (scope (row n)))', 'duplicate-name', 'n', '`(scope ((row n)) …)`'],
  ['(deffun f (n n) n)', 'duplicate-name', 'n', 'already'],
  ['(deffun f (n) (n + z)) (x += (f 1)) (x += (f 2))', 'unknown-name', 'z', 'in scope'],
  ['(deffun f (n) (g n)) (deffun g (n) (f n)) (x += (f 1))', 'recursive-function', 'f', '`defsub`'],
  ['(deffun f (n) (n + 1)) (x += (f 1 2))', 'arity', '(f 1 2)', 'takes 1 argument'],
  ['(deffun f (n) (n + 1)) (x += (f y + 1))', 'syntax', 'y + 1', '`(y + 1)`'],
  ['(deffun f (n) (n + 1)) (x += f)', 'unknown-name', 'f', '`(f n)`'],
  ['(deffun f (n) (n + 1)) (call f 1)', 'unknown-name', 'f', 'gives a value'],
  ['(deffun f (n) (n + 1)) ((f x) ++)', 'not-a-place', '(f x)', 'an expression'],
  ['(deffun f (n) n) ((f x) ++)', 'not-a-place', '(f x)', 'an expression'],
  ['(deffun f (n) (n + y)) (defconst c (f 1))', 'not-constant', 'y', '`defconst`'],
  ['(scope ((row 2)) (row ++))', 'not-a-place', 'row', '`(row _ index)`'],
  ['(scope ((row x)) ((length row) ++))', 'not-a-place', '(length row)', 'a constant'],
  ['(scope ((row -1)))', 'range', '-1', 'negative'],
  ['(scope (row 8))', 'syntax', '8', '`(scope ((name 8)) …)`'],
  ['(let ((t 1)))', 'syntax', '1', 'has an operator'],
  ['(scope ((row)))', 'syntax', '(scope ((row)))', '(array length)'],
  ['(let ((t <- 1) (T <- 2)))', 'duplicate-name', 'T', 'already'],
  ['(for i = 9 to 0 by -1)', 'range', '-1', '`downto`'],
  ['(for i = 0 to 9 by 0)', 'range', '0', 'more than 0'],
  ['(for i = 0 to 9 by x)', 'not-constant', 'x', '`defconst`'],
  ['(for i = 0 to 9 by 1 (if x (i += y)))', 'not-a-place', 'i', 'has a step'],
  ['(for i = 9 downto 0 by 3 (call mult 2 2 i))', 'not-a-place', 'i', 'has a step'],
  ['(deftest t) (deftest T)', 'duplicate-name', 'T', '`deftest`'],
]) {
  test(refuses, inMain(statement), ...expected);
}

test(refuses, '', 'no-main', '', 'empty');
test(refuses, '(println 1)', 'syntax', '(println 1)', '`(defmain');
test(refuses, 'hello there\n(defmain m)', 'syntax', 'hello', 'outside any form');
test(refuses, '(defsubb f ())\n(defmain m (call f))', 'unknown-statement', 'defsubb', '`defsub`');
test(
  refuses,
  '(defsub f (x)\n  (if x\n    (x ++)\n  (x --))\n(defmain m (call f 1))',
  'syntax',
  '(',
  'on line 2',
);
test(refuses, '(defsub f (x)\n  (x ++))\n  (x --))\n(defmain m)', 'syntax', ')', 'ends early, on line 2');
test(refuses, '# means\nx <- c(1, 2)\nprint(mean(x))', 'syntax', 'x <-', 'statistics');
test(refuses, ';; pendulum pal file\nADD $1 $2', 'syntax', ';; pendulum pal file', 'assembly');

test("the original compiler's raw instructions are unknown statements", (t) => {
  t.is(codesOf(inMain('(add $1 $2)'))[0], 'unknown-statement');
});

test('one run finds errors of every stage, in order, and none that follow from another', (t) => {
  const lines = [
    ['(defsub broken n (n ++))', 'syntax'],
    ['(defword big 99999999999)', 'range'],
    ['(defsub unclosed ()', 'syntax'],
    ['(defmain main'],
    ['  (prinword 1)', 'unknown-statement'],
    ['  (call broken 1 2) (call unclosed)'],
    ['  stray', 'syntax'],
    ['  (big += missing)', 'unknown-name'],
    ['  (big += (1 +))', 'syntax'],
    ['  (call mult big big big))', 'alias'],
  ];
  t.deepEqual(
    errorsOf(lines.map(([text]) => text).join('\n')).map(({ line, code }) => [line, code]),
    lines.flatMap(([, code], index) => (code ? [[index + 1, code]] : [])),
  );
});

test('a binary file gets one message, which shows none of it', (t) => {
  const errors = errorsOf(decodeText(Buffer.from('\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\0\x01\0', 'latin1')));
  t.like(errors, [{ message: 'this is a binary file, not text', excerpt: undefined }]);
  t.is(errors.length, 1);
});

const saved = '(defword größe 1)\n(defmain m ; café\n  (println "“€”" ) (größe ++))\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

for (const [way, bytes] of Object.entries({
  'UTF-8 with a byte-order mark': Buffer.from(`\uFEFF${saved}`),
  'UTF-16LE': utf16(`\uFEFF${saved}`),
  'UTF-16BE': utf16(`\uFEFF${saved}`).swap16(),
  'UTF-16LE with no mark': utf16(saved),
  'UTF-16BE with no mark': utf16(saved).swap16(),
  'Windows-1252': Buffer.from(saved.replace('“€”', '\x93\x80\x94'), 'latin1'),
  'CRLF and a final Ctrl-Z': Buffer.from(`${saved.replaceAll('\n', '\r\n')}\x1A`),
  'CR alone': Buffer.from(saved.replaceAll('\n', '\r')),
  tabs: Buffer.from(saved.replaceAll(' ', '\t')),
  'no-break spaces': Buffer.from(saved.replaceAll(' ', '\u00A0')),
  'a decomposed accent': Buffer.from(saved.replace('(größe', '(größe'.normalize('NFD'))),
})) {
  test(`a file saved with ${way} reads the same`, (t) => {
    const [print, update] = analyse(decodeText(bytes)).main.body;
    t.is(print.items[0].text, '“€”');
    t.is(update.target.data.name, 'größe');
    t.deepEqual(update.span.source.position(update.span.start), { line: 3, column: 20 });
  });
}

test('a message shows the line, the underline, the advice and the stack, with control characters made harmless', (t) => {
  const source = new SourceFile('a.r', '\n\t(数 += "\x1B[2J" y)');
  const diagnostic = diagnosticAt({ source, start: 15, end: 16 }, 'code', 'wrong', {
    notes: ['noted'],
    suggestion: 'mend it',
    cycle: 7,
    stack: [{ routine: 'f', reversed: true, file: 'a.r', line: 2 }],
    omittedFrames: 3,
  });
  t.deepEqual(renderDiagnostic(diagnostic).split('\n'), [
    'a.r:2:15: error[code]: wrong',
    ' 2 |  (数 += "␛[2J" y)',
    '   |                ^',
    '  note: noted',
    '  help: mend it',
    '  at cycle 7',
    '  in f (in reverse) at a.r:2',
    '  … and 3 more',
  ]);
  t.true(renderDiagnostic(diagnostic, { colour: true }).includes('\x1B[1;31merror[code]:'));
});

test('integers are read in every spelling, within the range of a word', (t) => {
  t.deepEqual(
    [
      '+12',
      '010',
      '#xFF',
      '0XfF',
      '-0x10',
      '#b101',
      '0b101',
      '#o17',
      '#\\é',
      '4294967295',
      '-2147483648',
      '-0',
    ].map(parseInteger),
    [12, 10, 255, 255, -16, 5, 5, 15, 233, -1, -(2 ** 31), 0],
  );
  for (const text of ['', '4294967296', '-2147483649', '#b2', '1e3', '1.5', '#\\ab', '0x'])
    t.is(parseInteger(text), undefined);
});

test('a suggestion is the closest candidate, and only if it is close', (t) => {
  t.is(suggest('pirntln', ['print', 'PrintLn']), 'PrintLn');
  t.is(suggest('total', ['count', 'table']), undefined);
  t.is(suggest('x', ['y']), undefined);
});
