import { readFileSync } from 'node:fs';
import test from 'ava';
import { r } from '../../src/languages/r/language.js';
import { MAX_DIAGNOSTICS } from '../../src/model/limits.js';
import { SourceFile, spanText } from '../../src/text/source.js';
import { errorsOf, inMain, withFiles } from './helpers.js';

const placeOf = (span) => `${span.source.name}:${Object.values(span.source.position(span.start)).join(':')}`;

const named = (analysis, name) => analysis.definitions().filter((each) => each.name === name);

/** The number of uses of each name that the text itself defines. */
function usesIn(text) {
  const own = r
    .analyse(text)
    .definitions()
    .filter(({ span }) => !span.source.isLibrary);
  return Object.fromEntries(own.map(({ name, uses }) => [name, uses.length]));
}

/** The variables that can be used where the text has `|`. */
function visibleAtCursor(text) {
  const cursor = text.indexOf('|');
  const isVisible = ({ visibleIn }) => visibleIn && visibleIn.start <= cursor && cursor <= visibleIn.end;
  return r
    .analyse(text.replace('|', ''))
    .definitions()
    .filter(isVisible)
    .map(({ name }) => name);
}

test('every kind of mention is a use', (t) => {
  const text = `(defconst n 2) (defword w 0) (defspace a n) (defstring s "") (deffun f (x) (x * x * n))
    (defsub g (p) (register p) (print s) (printf "%s%d" s (f p)) (p += ((& w) + (length a))))
    (deftest g (rcall g w))
    (defmain m (scope (t (row n)) (for i = 0 until (length row) by n (call g (row _ i)))))`;
  t.deepEqual(usesIn(text), { n: 4, w: 2, a: 1, s: 2, f: 1, x: 2, g: 0, p: 3, m: 0, t: 0, row: 2, i: 1 });
  t.like(named(r.analyse(text), 'g'), [
    { kind: 'routine', parameters: ['p'], uses: { length: 2 } },
    { kind: 'test' },
  ]);
});

test('a use belongs to the innermost definition, in any letter case, and a let does not see its own name', (t) => {
  const analysis = r.analyse('(defword x 1)\n(defmain m\n(let (X <- x)\n(print x))\n(x ++))', { file: 'f' });
  t.deepEqual(named(analysis, 'x')[0].uses.map(placeOf), ['f:3:12', 'f:5:2']);
  const [local] = named(analysis, 'X');
  t.deepEqual(local.uses.map(placeOf), ['f:4:8']);
  t.deepEqual([local.extent, local.visibleIn].map(spanText), ['(X <- x)', '\n(print x))']);
});

test('uses cross includes, and reach into the library', (t) => {
  const files = withFiles({ 'b.r': '(defsub up () (call reverse a 1))' });
  const analysis = r.analyse('(include "b.r") (defarray a 1) (defmain m (call up)) (defsub push ())', files);
  t.deepEqual(named(analysis, 'a')[0].uses.map(placeOf), ['b.r:1:29']);
  t.deepEqual(
    named(analysis, 'up').map(({ span }) => placeOf(span)),
    ['b.r:1:9'],
  );
  const [reverse] = named(analysis, 'reverse');
  t.deepEqual([...new Set(reverse.uses.map(({ source }) => source.name))], ['b.r', 'library/array.r']);
  t.deepEqual(reverse.routine.effects.changesParameter, [false, false]);
  t.deepEqual(
    named(analysis, 'push').map(({ span }) => span.source.name),
    ['main.r'],
  );
  t.deepEqual(named(analysis, '_pack'), []);
});

for (const [what, broken, expected] of [
  ['an unclosed form', '(defsub f (a)\n  (for i = 0 to a\n    (w += |', ['a', 'i']],
  [
    'an unclosed form, by its indentation',
    '(defsub f (a)\n  (let (b <- a)\n    (w += b)\n  (scope c (w += |',
    ['a', 'c'],
  ],
  [
    'a refused loop',
    '(defsub f (a) (for i = 0 upto a (let ((b <- i) (c <- b)) (w += |))))',
    ['a', 'i', 'b', 'c'],
  ],
  ['a refused update', '(defsub f (a) (scope (b (c a)) (w += |)))', ['a', 'b', 'c']],
  ['a refused definition', '(deffun f (a) a w |)', ['a']],
  ['an unclosed string', '(defsub f (a)\n  (w += a) |\n  (print "so far)', ['a']],
]) {
  test(`names are found in ${what}, which is one error`, (t) => {
    const text = `(defword w 0)\n${broken}\n(defmain m (print "x") (w ++) (call f 1))\n`;
    t.deepEqual(visibleAtCursor(text), expected);
    const whole = text.replace('|', '');
    t.is(errorsOf(whole).length, 1);
    t.like(usesIn(whole), { w: whole.match(/\bw\b/g).length - 1, f: 1, a: whole.match(/\ba\b/g).length - 1 });
  });
}

test('a routine with an error keeps its effects, and only sure warnings are given', (t) => {
  const analysis = r.analyse(
    '(defsub f (a b idle) (a ++) (oops b) (let (t <- 0) (t ++) (t -=)))\n(defmain m (cal f))',
  );
  t.is(analysis.program, undefined);
  t.deepEqual(named(analysis, 'f')[0].routine.effects.changesParameter, [true, false, false]);
  t.deepEqual(
    analysis.warnings().map(({ message }) => message),
    ['the parameter `idle` is never used'],
  );
});

test('names are still found past the last error that is shown', (t) => {
  const text = `(defmain m ${'(z ++)'.repeat(2 * MAX_DIAGNOSTICS)} (scope last (last ++)))`;
  t.is(errorsOf(text).length, MAX_DIAGNOSTICS);
  t.like(usesIn(text), { last: 1 });
});

test('no prefix of a program makes the analysis throw, or lose the definitions before the cut', (t) => {
  const text = readFileSync('samples/schroedinger.r', 'utf8');
  const whole = r
    .analyse(text)
    .definitions()
    .filter(({ span }) => !span.source.isLibrary);
  for (let cut = 0; cut < text.indexOf(';>'); cut += 17) {
    const analysis = r.analyse(text.slice(0, cut));
    analysis.warnings();
    const found = new Set(analysis.definitions().map(({ name, span }) => `${name} ${span.start}`));
    t.deepEqual(
      whole
        .filter(({ name, span }) => span.end < cut && !found.has(`${name} ${span.start}`))
        .map(({ name }) => name),
      [],
      `cut at ${cut}`,
    );
  }
});

for (const [wrong, right] of [
  ['(x += y+1)', '(x += (y + 1))'],
  ['(x+= 1)', '(x += 1)'],
  ['(x++)', '(x ++)'],
  ['(x--)', '(x --)'],
  ['(x += (y-1))', '(x += (y - 1))'],
  ['(x += (y -1))', '(x += (y - 1))'],
  ['(x += ((a _ 0) +1))', '(x += ((a _ 0) + 1))'],
  ['(x += a[y+1])', '(x += (a _ (y + 1)))'],
  ['(x += (+ y 1))', '(x += (y + 1))'],
  ['(x += (y and 1))', '(x += (y && 1))'],
  ['(x += (not y))', '(x += (! y))'],
  ['(x += (y == 1))', '(x += (y = 1))'],
  ['(x += y * 2 + a _ 1 - 3)', '(x += ((y * 2) + (a _ 1) - 3))'],
  ['(x += (y * 2 / 3 * 4))', '(x += (((y * 2) / 3) * 4))'],
  ['(x += (a _ y + 1))', '(x += ((a _ y) + 1))'],
  ['(if (x < 1 || x & 3 = y))', '(if ((x < 1) || ((x & 3) = y)))'],
  ['(if (0 <= x + 1 < 9))', '(if ((0 <= (x + 1)) && ((x + 1) < 9)))'],
  ['(for i = 0 to x - 1)', '(for i = 0 to (x - 1))'],
  ['(x += −1)', '(x += -1)'],
  ['(x += .5)', '(x += 0.5)'],
  ["(x += 'a')", '(x += #\\a)'],
  ['(x += y\u200B)', '(x += y)'],
  ['(x += (lenght a))', '(x += (length a))'],
  ['(x += (twise y)) (deffun twice (n) (n + n))', '(x += (twice y)) (deffun twice (n) (n + n))'],
  ['(scope total (with (totl ++) (print total)))', '(scope total (with (total ++) (print total)))'],
  ['(print “a b”)', '(print "a b")'],
  ['(prnt x)', '(print x)'],
  ['(mult 2 3 x)', '(call mult 2 3 x)'],
  ['(call mult 2, 3 x)', '(call mult 2 3 x)'],
  ['(uncall mult 2 3 x)', '(rcall mult 2 3 x)'],
  ['(call mul 2 3 x)', '(call mult 2 3 x)'],
  ['(x ++))', '(x ++)'],
  ['(scope t)', '(scope _t)'],
  ['(x += (-1.0 */ (y + 1)))', '(x += (- (y + 1)))'],
]) {
  test(`a replacement mends ${JSON.stringify(wrong)}`, (t) => {
    const source = new SourceFile('', inMain(wrong));
    const analysis = r.analyse(source.text);
    const [{ line, column, endLine, endColumn, replacement }] = [...analysis.errors, ...analysis.warnings()];
    const [start, end] = [source.lineStart(line) + column - 1, source.lineStart(endLine) + endColumn - 1];
    const mended = source.text.slice(0, start) + replacement + source.text.slice(end);
    t.is(mended, inMain(right));
    t.deepEqual(r.analyse(mended).program.warnings, []);
  });
}

test('a word is highlighted as a keyword only where it is one', (t) => {
  const source = new SourceFile(
    '',
    '(for to = by downto 1 by to #| a #| b |# |# (print += a+b) (if then then (x <u "s) ; c',
  );
  const textsOf = (wanted) =>
    r
      .tokens(source)
      .flatMap(({ kind, start, end }) => (kind === wanted ? source.text.slice(start, end) : []));
  t.deepEqual(textsOf('keyword'), ['for', 'downto', 'by', 'if', 'then']);
  t.deepEqual(textsOf('operator'), ['=', '+=', '<u']);
  t.deepEqual(['comment', 'invalid', 'string'].map(textsOf), [['#| a #| b |# |#'], ['a+b'], ['"s) ; c']]);
});
