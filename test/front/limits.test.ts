import { readFileSync } from 'node:fs';
import test from 'ava';
import * as simulatorLimits from '../../simulator/limits.js';
import * as limits from '../../src/model/limits.js';
import { tokenBudget } from '../../src/languages/r/parse/token-budget.js';
import * as assemblerLimits from '../../src/pal/limits.js';
import { grouped } from '../../src/text/counted.js';
import { Report } from '../../src/text/report.js';
import { SourceFile } from '../../src/text/source.js';
import { analyse, codesOf, errorsOf, inMain, times, withFiles } from './helpers.js';

/** `make(limit)` is accepted and `make(limit + 1)` refused. It gives a text, or a text and options. */
const holds = test.macro({
  title: (title) => `the limit on ${title} holds from both sides`,
  exec(t, limit, code, make) {
    const codesAt = (size) => codesOf(...[make(size)].flat());
    t.deepEqual(codesAt(limit), []);
    t.deepEqual(codesAt(limit + 1), [code]);
  },
});

const nested = (open, core, close, depth) => `${open.repeat(depth)}${core}${close.repeat(depth)}`;
const including = '(include "b.r") (defmain m)';

test('source size', holds, limits.MAX_SOURCE_SIZE, 'limit', (size) => '(defmain m)'.padEnd(size));
test('source size over all files', holds, limits.MAX_SOURCE_SIZE, 'limit', (size) => [
  including,
  withFiles({ 'b.r': ' '.repeat(size - including.length) }),
]);
test('nested expressions', holds, limits.MAX_NESTING, 'limit', (depth) =>
  inMain(`(x += ${nested('(y + ', '1', ')', depth - 2)})`),
);
test('nested statements', holds, limits.MAX_NESTING, 'limit', (depth) =>
  inMain(nested('(if x ', '', ')', depth - 1)),
);
test('the operators of a chain', holds, limits.MAX_NESTING - 1, 'limit', (size) =>
  inMain(`(x += (y${' + 1'.repeat(size)}))`),
);
test('the bindings of a let', holds, limits.MAX_NESTING - 1, 'limit', (size) =>
  inMain(`(let (${times(size, (i) => `(_${i} <- 0)`)}))`),
);
test('the arrays of a scope', holds, limits.MAX_NESTING - 1, 'limit', (size) =>
  inMain(`(scope (${times(size, (i) => `(_${i} 1)`)}))`),
);
test('functions written out', holds, limits.MAX_NESTING - 1, 'limit', (size) =>
  inMain(`(deffun f (n) (n${' + 1'.repeat(500)})) (x += (f (y${' + 1'.repeat(size - 500)})))`),
);
test('parameters', holds, limits.MAX_PARAMETERS, 'too-many-arguments', (size) =>
  inMain(`(defsub f (${times(size, (i) => `p${i}`)}))`),
);
test('defspace', holds, limits.MAX_SPACE_WORDS, 'limit', (size) =>
  inMain(`(defspace s 2000) (defspace t ${size - 2000})`),
);
test('initialised data', holds, limits.MAX_LISTED_WORDS, 'limit', (size) => [
  '(defword w 0) (defembed e "e") (defmain m)',
  withFiles({ e: new Uint8Array(size - 1) }),
]);
test('a field of printf', holds, limits.MAX_FIELD_WIDTH, 'format', (width) =>
  inMain(`(printf "%${width}d" 1)`),
);

test('the limit on tokens holds from both sides, over all files', (t) => {
  const spend = tokenBudget(new Report(1));
  spend(new SourceFile('a.r', `; not counted\n${'()'.repeat(limits.MAX_TOKENS / 2)}`));
  t.throws(() => spend(new SourceFile('b.r', 'x')), { message: /^b\.r:1:1: error\[limit\]/ });
});

test('a huge length is refused before any memory is taken for it', (t) => {
  t.deepEqual(codesOf(inMain('(defstring s "" 2147483647)')), ['limit']);
  const files = withFiles({ big: new Uint8Array(limits.MAX_LISTED_WORDS + 1) });
  t.deepEqual(codesOf(inMain('(defembed e "big") (defembed f "never read")'), files), ['limit']);
});

test('functions that double at every step are refused', (t) => {
  const functions = times(40, (i) => `(deffun f${i + 1} (n) ((f${i} n) + (f${i} n)))`);
  t.deepEqual(codesOf(inMain(`(deffun f0 (n) (- n)) ${functions}`)), ['limit']);
});

test('a run stops at its limit of errors, and says so', (t) => {
  const errors = errorsOf(inMain('(z ++) '.repeat(limits.MAX_DIAGNOSTICS + 1)));
  t.is(errors.length, limits.MAX_DIAGNOSTICS);
  t.regex(errors.at(-1).notes[0], /^stopped after/);
});

test('warnings and errors are found at the deepest nesting', (t) => {
  const depth = limits.MAX_NESTING - 2;
  const lets = (core) => inMain(`${times(depth, (i) => `(let (_${i} <- 0)`)} ${core}${')'.repeat(depth)}`);
  t.like(analyse(lets('(_0 ++)')).warnings, [{ code: 'not-zero', line: 2 }]);
  t.deepEqual(codesOf(lets('(bad)')), ['unknown-statement']);
});

test('long chains of calls, constants, functions and includes need no deep stack', (t) => {
  const length = 12_000;
  const calls = `${times(length, (i) => `(defsub f${i} (p) (call f${i + 1} p))`)} (defsub f${length} (p) (read p))`;
  t.deepEqual(codesOf(inMain(`(rcall f0 x)`) + calls), ['irreversible-read']);

  const constants = `${times(length, (i) => `(defconst c${i} (c${i + 1} + 1))`)} (defconst c${length} 0)`;
  t.is(analyse(inMain('') + constants).constants.get('c0'), length);

  const functions = `${times(length, (i) => `(deffun g${i} (n) (g${i + 1} n))`)} (deffun g${length} (n) (- n))`;
  t.is(analyse(inMain('(defconst c (g0 5))') + functions).constants.get('c'), -5);

  const files = Object.fromEntries(Array.from({ length }, (_, i) => [i, `(include "${(i + 1) % length}")`]));
  t.is(analyse('(include "0") (defmain m)', withFiles(files)).sources.length, length + 1);
});

test('long arrays, bodies and strings are read whole', (t) => {
  t.is(analyse(inMain(`(defarray long ${times(200_000, String)})`)).statics.at(-1).words[199_999], 199_999);
  t.is(analyse(inMain('(x ++)'.repeat(50_000))).main.body.length, 50_000);
  t.is(analyse(inMain(`(print "${'\\"'.repeat(300_000)}")`)).main.body[0].items[0].text.length, 300_000);
});

test('the page of limits states the numbers in the code', (t) => {
  const page = readFileSync('docs/limits.md', 'utf8');
  for (const [name, value] of Object.entries({ ...limits, ...assemblerLimits, ...simulatorLimits })) {
    t.regex(page, new RegExp(` ${grouped(value)} `), name);
  }
});
