import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { isLibraryName, standardLibrary } from '../../src/languages/r/library/index.js';
import { assertReversible, compile, Machine } from '../../src/index.js';
import { complete } from '../../src/run/task.js';
import { runTest } from '../../src/testing/run-test.js';
import { LIBRARY_FILES } from '../oracle/load.js';

const DATA = `
  (defarray bytes 1 255 0 7 128 7 90 3)
  (defarray halves 1 65535 0 7 32768 7 900 3)
  (defarray words -1 #x12345678 0 #x80000000)
  (defspace zeros 40)
  (defstring text "nine long")`;

const upTo = (max: number, min = 0) => ({ min, max });

/** How to call each routine. An argument that is left out is drawn from every word. */
const ARGUMENTS = {
  smf: {},
  _smf: {},
  mult: {},
  'mult-wide': {},
  divmod: {},
  divide: { remainder: 0 },
  isqrt: {},
  random: {},
  push: { stack: 'zeros', depth: upTo(39) },
  pop: { value: 0, stack: 'halves', depth: upTo(8) },
  reverse: { array: 'bytes', count: upTo(8) },
  rotate: { array: 'bytes', count: upTo(8) },
  copy: { source: 'bytes', target: 'zeros', count: upTo(8) },
  'pack-bytes': { bytes: 'bytes', words: 'bytes', count: upTo(8) },
  'pack-halves': { halves: 'halves', words: 'zeros', count: upTo(8) },
  'pack-byte-pairs': { bytes: 'bytes', halves: 'zeros', count: upTo(8) },
  'unpack-bytes': { words: 'words', bytes: 'zeros', count: upTo(16) },
  'unpack-halves': { words: 'words', halves: 'zeros', count: upTo(8) },
  'unpack-byte-pairs': { halves: 'halves', bytes: 'zeros', count: upTo(16) },
  'buffer-append': { buffer: 'zeros', cursor: upTo(31), text: 'text' },
  'buffer-append-line': { buffer: 'zeros', cursor: upTo(30), text: 'text' },
  'buffer-take': { buffer: 'bytes', cursor: upTo(4), target: 'zeros', count: upTo(4) },
  'buffer-find': { buffer: 'bytes', cursor: upTo(8), end: upTo(8), byte: upTo(7), distance: 0 },
  'buffer-find-back': { buffer: 'bytes', cursor: upTo(8), byte: upTo(7), distance: 0 },
};

/** Arrays are drawn too. An empty list keeps one as it is loaded, as the routines' needs require. */
const STATICS = { zeros: [], text: [], bytes: upTo(255), halves: upTo(65535) };

const publicNames = [...standardLibrary.names()].filter(isLibraryName);

for (const optimise of [false, true]) {
  const level = optimise ? '-O' : '-O0';
  const program = compile(DATA, { optimise, requireMain: false });

  for (const [sub, args] of Object.entries(ARGUMENTS)) {
    test(`${sub} is reversible at ${level}`, (t) => {
      const statics = sub === 'pack-bytes' ? { ...STATICS, bytes: [] } : STATICS;
      const { passed, overBudget } = assertReversible(program, { sub, args, statics, seed: 1, runs: 40 });
      t.true(passed >= 8, `only ${passed} draws were checked`);
      t.is(overBudget, 0);
    });
  }

  for (const file of LIBRARY_FILES) {
    test(`the tests in ${basename(file)} pass at ${level}`, (t) => {
      const library = compile(readFileSync(file, 'utf8'), { file, optimise, requireMain: false });
      for (const each of library.checked.tests) t.deepEqual(complete(runTest(library, each)).diagnostics, []);
    });
  }

  test(`isqrt, divide and mult-wide agree with JavaScript at ${level}`, (t) => {
    const agrees = fc.property(fc.nat(), fc.integer().filter(Boolean), (n, divisor) => {
      t.deepEqual(program.call('isqrt', [n, 0]), [n, Math.floor(Math.sqrt(n))]);
      const product = BigInt(n) * BigInt(divisor >>> 0);
      const words = [product >> 32n, product].map((word) => Number(BigInt.asIntN(32, word)) ^ 5);
      t.deepEqual(program.call('mult-wide', [n, divisor, 5, 5]), [n, divisor, ...words]);
      t.deepEqual(program.call('divide', [-n, divisor, 0]), [
        (-n / divisor) | 0,
        divisor,
        (-n % divisor) | 0,
      ]);
    });
    fc.assert(agrees, { seed: 1 });
  });
}

test('every routine is verified here, called by a deftest and documented', (t) => {
  t.deepEqual(Object.keys(ARGUMENTS).sort(), publicNames.toSorted());
  const deftests = LIBRARY_FILES.map((file) =>
    readFileSync(file, 'utf8').replace(/^[^]*?\(deftest/, ''),
  ).join('');
  t.deepEqual(
    publicNames.filter((name) => !deftests.includes(`call ${name} `)),
    [],
  );
  const documented = readFileSync('docs/standard-library.md', 'utf8').split(/[\s`]+/);
  t.deepEqual(
    publicNames.filter((name) => !documented.includes(name)),
    [],
  );
});

test('a routine is emitted only when it is used', (t) => {
  const sizeOf = (body: string) => compile(`${DATA} (defmain main ${body})`, { optimise: false }).image.size;
  t.true(sizeOf('') < sizeOf('(call reverse bytes 8)'));
  t.true(sizeOf('(call reverse bytes 8)') < sizeOf('(call rotate bytes 8 1)'));
});

test("a program's own routine does not capture a call inside the library", (t) => {
  const machine = new Machine(
    compile(`${DATA}
      (defsub reverse (array count) (print "mine"))
      (defmain main (call rotate bytes 8 1) (print (bytes _ 0)) (call reverse bytes 8))`),
  );
  machine.run();
  t.is(machine.output, '255mine');
});
