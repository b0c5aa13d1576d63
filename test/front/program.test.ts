import { readFileSync } from 'node:fs';
import test from 'ava';
import { r } from '../../src/languages/r/language.js';
import { runtimeLibrary, standardLibrary } from '../../src/languages/r/library/index.js';
import { createRuntime } from '../../src/languages/r/runtime.js';
import { MAX_INSTRUCTIONS } from '../../src/model/limits.js';
import { fileLoader } from '../../src/io/sources.js';
import { analyse, codesOf, errorsOf, inMain, rFilesUnder, withFiles } from './helpers.js';

const definitions = (text, options = {}) => analyse(text, { requireMain: false, ...options });
const wordsOf = (text, options?) => [...definitions(text, options).statics.at(-1).words];
const bodyOf = (statements) => analyse(inMain(statements)).main.body;

test('data starts at address 1 with a spare word after each item and before each array, and a large defspace lies beyond the code', (t) => {
  const { statics, dataEnd } = definitions(
    '(defword w 7) (defspace big 1025) (defspace small 1024) (defarray none)',
  );
  t.deepEqual(
    statics.map(({ address, length, words }) => [address, length, words?.length]),
    [
      [1, 1, 1],
      [dataEnd + MAX_INSTRUCTIONS + 1, 1025, undefined],
      [4, 1024, 1024],
      [1030, 0, 0],
    ],
  );
  t.is(dataEnd, 1031);
});

test('a string is packed four bytes to a word, cut or padded, and ends in a zero byte', (t) => {
  t.deepEqual(wordsOf('(defstring s "abcd")'), [0x64636261, 0]);
  t.deepEqual(wordsOf('(defstring s "abcd" 3)'), [0x636261]);
  t.deepEqual(wordsOf('(defstring s "é\\n" (2 * 4))'), [0x0aa9c3, 0, 0]);
  t.deepEqual(wordsOf('(defstring s "\\\\")'), [0x5c]);
});

test('a fraction is the nearest word, and a character may be a delimiter', (t) => {
  t.deepEqual(wordsOf('(defarray f 0.5 -1.0 0.1 -0.1 0.99999999999 0.0000000002 0.0000000003)'), [
    2 ** 30,
    -(2 ** 31),
    214748365,
    -214748365,
    2 ** 31 - 1,
    0,
    1,
  ]);
  t.deepEqual(wordsOf('(defarray c #\\( #\\) #\\; #\\" #\\A #\\😀)'), [40, 41, 59, 34, 65, 0x1f600]);
});

test('constants may use later ones, lengths and addresses', (t) => {
  const text = `(defconst Half (size / 2)) (defconst size ((length t) << 2)) (defspace s half) (defword w 0)
                (defarray t (length s) (t + 1) (& w) (0 && (1 / 0)))`;
  t.deepEqual(wordsOf(text), [8, 15, 11, 0]);
  t.deepEqual(
    [...definitions(text).constants],
    [
      ['Half', 8],
      ['size', 16],
    ],
  );
});

test('a constant remembers the array that it points into; other expressions are not folded', (t) => {
  const [inside, distance, sum] = bodyOf(
    '(defconst p (a + 1)) (defconst d (p - a)) (x += p) (x += d) (x += (1 + 2))',
  );
  t.is(inside.value.data.name, 'a');
  t.like(distance.value, { value: 1, data: undefined });
  t.is(sum.value.kind, 'binary');
});

test('print shows a defstring as text, unless a local hides it or a base is asked for', (t) => {
  const [plain, hex, { body }] = bodyOf(
    '(defstring s "") (print s) (print s :base 16 :sign unsigned) (scope s (print s))',
  );
  t.is(plain.items[0].kind, 'string');
  t.is(hex.items[0].style, 'hex');
  t.is(body[0].items[0].style, 'signed');
});

test('a printf format becomes items', (t) => {
  t.like(bodyOf('(defstring s "") (printf "%%a%2$-4s%07.2f%1$x" x s)')[0].items, [
    { kind: 'text', text: '%a' },
    { kind: 'string', padding: { width: 4, style: 'spaces-after' } },
    { conversion: 'f', places: 2, padding: { width: 7, style: 'zeros' }, value: { data: { name: 'x' } } },
    { conversion: 'x', padding: { width: 0 }, value: { data: { name: 'x' } } },
  ]);
});

test('effects reach a fixed point through recursion', (t) => {
  const { findRoutine } = definitions(`
    (defsub rotate (a b c d) (call rotate b c a d) (call leaf c (a + d)))
    (defsub leaf (changed seen) (if seen (call rotate 0 0 0 0) (print seen)) (let (t <-> changed)))
    (defsub input (p) (call deeper p)) (defsub deeper (p) (read (* p)))`);
  t.deepEqual(findRoutine('ROTATE').effects, {
    changesParameter: [true, true, true, false],
    prints: true,
    reads: false,
  });
  t.deepEqual(findRoutine('input').effects, { changesParameter: [false], prints: false, reads: true });
});

test('a loop knows whether its body may change its variable', (t) => {
  const loops = bodyOf(
    '(for i = 0 to 1 (call mult i i x)) (for i = 0 to 1 (call mult x x i)) (for i = 0 to 1 ((a _ i) ++))',
  );
  t.deepEqual(
    loops.map((loop) => loop.changesVariable),
    [false, true, false],
  );
});

test('what only looks like an alias or an undone read is accepted', (t) => {
  const statements =
    '(x <-> x) (x += (& x)) ((a _ x) += x) (call mult x x y) (call mult (y + 1) x y) (with (x ++) (read y))';
  t.deepEqual(codesOf(inMain(statements)), []);
});

test("a program's own names win, but capture no call inside the library", (t) => {
  const program = definitions('(defsub push ()) (defword mult 0) (deftest push (call push))');
  t.is(program.findRoutine('push'), program.routines[0]);
  t.is(program.findRoutine('mult'), undefined);
  t.true(program.findRoutine('pop').body.find(({ kind }) => kind === 'call').routine.span.source.isLibrary);
  t.deepEqual(
    program.tests.map(({ name }) => name),
    ['push'],
  );
});

test('every routine of the library resolves, and only the public ones are in scope', (t) => {
  const program = definitions('(defword w 0)');
  for (const name of standardLibrary.names()) {
    t.is(program.findRoutine(name)?.name, /^_(?!smf$)/.test(name) ? undefined : name);
  }
  for (const name of runtimeLibrary.names()) t.is(createRuntime()(name).name, name);
});

test('a file is included once, through diamonds and cycles, by paths relative to the includer', (t) => {
  const files = withFiles({
    'main.r': '',
    'parts/left.r': '(include "base.r") (include "../main.r") (defword left 1)',
    'parts/right.r': '(defsub right () (include "./base.r"))',
    'parts/base.r': '(include "left.r") (defword base 2)',
  });
  const program = analyse(
    '(include "parts/left.r") (include "parts/right.r") (defmain m (left += base))',
    files,
  );
  t.deepEqual(
    program.sources.map(({ name }) => name),
    ['main.r', 'parts/left.r', 'parts/base.r', 'parts/right.r'],
  );
});

test('an error in an included file names that file, and a missing file is one error at the line that names it', (t) => {
  t.like(errorsOf('(include "b.r") (defmain m)', withFiles({ 'b.r': '\n(defword)' })), [
    { file: 'b.r', line: 2 },
  ]);
  for (const form of ['(include "gone")', '(defembed f "gone")', '(defextern f () "gone")']) {
    const use = form.includes('defembed') ? '(print f)' : '(call f)';
    const errors = errorsOf(`(defmain m ${use})\n${form}`, withFiles({}));
    t.deepEqual(
      errors.map(({ line, message }) => [line, message]),
      [[2, 'cannot read `gone`: no such file']],
    );
  }
  t.deepEqual(codesOf('(include "b.r") (defmain m)'), ['unreadable-file']);
});

test("defembed gives a file's bytes as they are", (t) => {
  const bytes = [0xef, 0xbb, 0xbf, 0, 13, 10];
  t.deepEqual(wordsOf('(defembed e "e.bin")', withFiles({ 'e.bin': Uint8Array.from(bytes) })), bytes);
});

test('defextern finds its label, shares its file, and takes its effects from the instructions', (t) => {
  const files = withFiles({
    'x.pal': 'Show_It: SWAPBR $2\nSHOW $3\nother: SWAPBR $2\nADD $3 $3',
    'bad.pal': 'f: BRA nowhere',
  });
  const { routines, warnings } = definitions(
    '(defextern show-it (a) "x.pal") (defextern other () "x.pal")',
    files,
  );
  t.is(routines[0].extern.label, 'Show_It');
  t.is(routines[0].extern.assembly, routines[1].extern.assembly);
  t.deepEqual(routines[0].effects, { changesParameter: [true], prints: true, reads: false });
  t.like(warnings, [{ file: 'x.pal', line: 4 }]);
  t.like(errorsOf('(defextern othr () "x.pal") (defmain m)', files), [
    { file: 'main.r', suggestion: 'did you mean `other`?' },
  ]);
  t.like(errorsOf('(defextern f () "bad.pal") (defmain m)', files), [
    { file: 'bad.pal', code: 'unknown-label' },
  ]);
});

test("the debugger's expressions see variables, data and constants, and need no outer parentheses", (t) => {
  const program = definitions('(defconst k 3) (defword n 1) (defword g 2) (defsub f (N))');
  const [variable] = program.routines[0].parameters;
  const { left, right } = r.analyseExpression('n = (G + k)', program, [variable]);
  t.is(left.variable, variable);
  t.like(right, { left: { kind: 'static' }, right: { value: 3 } });
  for (const text of ['', '(n', 'n)', 'n +', 'missing', '(n ++)']) {
    t.throws(() => r.analyseExpression(text, program), { name: 'CompileError' });
  }
});

test("the debugger's expressions may use the program's functions, and take no address", (t) => {
  const program = definitions('(defword g 2) (deffun plus-g (n) (n + g))');
  t.like(r.analyseExpression('plus-g 4', program), { left: { value: 4 }, right: { kind: 'static' } });
  r.analyseExpression('& g', program);
  t.falsy(program.statics[0].addressTaken);
});

const warningsOf = (text, options?) => analyse(text, options).warnings.map(({ code }) => code);

for (const [statements, ...expected] of [
  ['(deffun idle (n _spare) n) (deffun used (n) 1) (x += (used y))', 'unused-routine', 'unused-parameter'],
  ['(scope ((row 2) (sized 2)) (x += (length sized)))', 'unused-local'],
  ['(defsub f () (if x (defspace s 4))) (call f) (defarray t 1)', 'shared-space'],
  ['(x += (-1.0 */ y)) (x += (y */ -1.0)) (defconst c (#x80000000 */ 3))', 'zero-product', 'zero-product'],
  ['(defsub lonely () (call lonely))', 'unused-routine'],
  ['(defsub tested ()) (deftest t (call tested)) (defsub _spare ())'],
  ['(defsub f (used idle _excused) (print used)) (call f 1 2 3)', 'unused-parameter'],
  ['(scope (t u) (print u)) (let (t <- 1))', 'unused-local', 'unused-local'],
  ['(for i = 1 to 3 (x ++)) (let (t <-> x) (print x))'],
  ['(let (t <- x) (t += 2) (scope _u (t --)))', 'not-zero'],
  ['(let (t <- x) (print t) (x ++))', 'not-zero'],
  ['(scope t (t ^= 1))', 'not-zero'],
  ['(scope t (t <- 5) (t -> 5)) (scope t (t ++) (t ^= 1)) (scope t (t += #x80000000) (t += #x80000000))'],
  ['(let (t <- x) (t ++) (x ++)) (let (t <- (a _ 0)) (t ++) ((a _ 0) ++))'],
  ['(let (t <- x) (t ++) ((* (& x)) ++)) (let (t <- (* (& x))) (t ++) (x ++))'],
  ['(let (t <- x) (t ++) (call bump)) (defsub bump () (x ++))'],
  ['(scope t (if x (t ++))) (scope t (with (t ++))) (scope t (t ++) (undo (t ++)))'],
  ['(scope t (t -= 3) (for i = 1 to 3 (t ++))) (scope t (t -= 4) (call mult 2 2 t))'],
  ['(if (x = 0) then (x ++))', 'condition-changed'],
  ['(if x then else (x ^= 1))', 'condition-changed'],
  ['(if (! (x != y)) then (y -= 2))', 'condition-changed'],
  ['(if (x > y) then (x <-> y))', 'condition-changed'],
  ['(if (x > 0) then (- x))', 'condition-changed'],
  ['(if (x = 0) then (x ++) fi (x = 1)) (if (x = y) then (x ++) (y ++)) (if (x = 0) then else (x ++))'],
  ['(if (x >= y) then (x <-> y)) (if (x > y) then (x <-> y) (x <-> y)) (if (x > 0) then (x ++))'],
]) {
  test(`${statements} warns of ${expected.join(', ') || 'nothing'}`, (t) => {
    t.deepEqual(warningsOf(inMain(statements)), expected);
  });
}

test('routines that are offered to other files are not called unused', (t) => {
  t.deepEqual(warningsOf('(defsub f ())', { requireMain: false }), []);
  t.deepEqual(warningsOf('(include "b.r") (defmain m)', withFiles({ 'b.r': '(defsub f ())' })), []);
});

test('the samples and the library get no warning, and no valid program is said to fail', (t) => {
  const warningsIn = (...folders) =>
    folders
      .flatMap(rFilesUnder)
      .flatMap((file) => definitions(readFileSync(file, 'utf8'), { file, loader: fileLoader }).warnings);
  t.deepEqual(warningsIn('samples', 'src/languages/r/library'), []);
  const valid = warningsIn('test/conformance/core', 'test/conformance/additions');
  t.deepEqual(
    valid.filter(({ code }) => !code.startsWith('unused-')),
    [],
  );
});
