import { truncateSync } from 'node:fs';
import test from 'ava';
import { assemble, compile, CompileError, Machine, RunError } from '../../src/index.js';
import { MAX_FILE_BYTES, readNamedFile } from '../../src/io/files.js';
import { parseInput } from '../../src/run/input.js';
import { isPal } from '../../src/io/sources.js';
import { ARRAYS, FIB, HELLO, MISSPELT } from '../cli/programs.js';
import { workspace } from '../cli/workspace.js';

const routines = (source) => compile(source, { requireMain: false });

test('a program and its assembled text run alike, forward and back', (t) => {
  const program = compile(HELLO);
  const [direct, assembled] = [new Machine(program), new Machine(assemble(program.pal))];
  for (const machine of [direct, assembled]) t.deepEqual(machine.run(), { reason: 'finished' });
  t.like(assembled, { output: 'hello\n', cycle: direct.cycle });
  t.deepEqual(direct.runBack(), { reason: 'start' });
  t.like(direct, { output: '', cycle: 0 });
});

test('a compile error has its diagnostics', (t) => {
  const { diagnostics } = t.throws(() => compile(MISSPELT, { file: 'typo.r' }), { instanceOf: CompileError });
  t.like(diagnostics, [{ code: 'unknown-name', file: 'typo.r', line: 3 }]);
});

test('without a defmain, the error says how to call the subroutines, and then only running is refused', (t) => {
  t.throws(() => compile(FIB), { instanceOf: CompileError, message: /no-main.*requireMain: false/ });
  t.throws(() => routines(FIB).pal, { instanceOf: CompileError, message: /no-main/ });
});

test('includes are read from beside the file, or from a loader', (t) => {
  const source = '(include "part.r") (defmain m)';
  const { path } = workspace({ 'part.r': '(defsub f (x) (x += 1))' });
  t.deepEqual(compile(source, { file: path('main.r') }).call('f', [0]), [1]);
  const loader = (name) => ({ name, key: name, bytes: Buffer.from('(defsub f (x) (x += 2))') });
  t.deepEqual(compile(source, { loader }).call('f', [0]), [2]);
});

for (const optimise of [false, true]) {
  test(`call and rcall, with optimise ${optimise}`, (t) => {
    const program = compile(FIB + HELLO, { optimise });
    t.deepEqual(program.call('fib', [0, 0, 10]), [89, 144, 0]);
    t.deepEqual(program.rcall('fib', [89, 144, 0]), [0, 0, 10]);
    t.deepEqual(program.call('mult', [6, 0xffffffff, 0]), [6, -1, -6]);
  });
}

test('each call starts from fresh static data, which a test can set', (t) => {
  const program = routines(ARRAYS);
  t.deepEqual(program.call('shift', ['table', 1], { statics: { table: [7, 8] } }), [[8, 9, 4], 1]);
  t.deepEqual(program.call('shift', ['table', 1]), [[2, 3, 4], 1]);
});

test('a routine is built once in each direction', (t) => {
  const program = routines(FIB);
  const fib = program.checked.findRoutine('fib');
  t.is(program.buildEntry(fib), program.buildEntry(fib));
  t.not(program.buildEntry(fib), program.buildEntry(fib, true));
});

test('a call that does not finish throws a RunError', (t) => {
  const codeOf = (call) => t.throws(call, { instanceOf: RunError }).diagnostics[0].code;
  t.is(
    codeOf(() => routines(FIB).call('fib', [1, 0, 0])),
    'assertion',
  );
  t.is(
    codeOf(() => routines(FIB).call('fib', [0, 0, 40], { maxCycles: 50 })),
    'cycle-limit',
  );
  t.is(
    codeOf(() => routines(ARRAYS).call('advance', ['table'])),
    'argument-changed',
  );
});

test('a routine that reads can be called, but not in reverse', (t) => {
  const program = routines('(defsub get (x) (read x))');
  t.deepEqual(program.call('get', [0], { input: [9] }), [9]);
  t.throws(() => program.rcall('get', [9]), { instanceOf: CompileError, message: /irreversible-read/ });
});

test('wrong arguments are refused by name', (t) => {
  const program = routines(ARRAYS + HELLO);
  t.throws(() => program.call('hello', []), { message: /`hello` is the main routine/ });
  t.throws(() => program.call('shift', ['table', 0.5]), { message: /`by` must be an integer/ });
  t.throws(() => program.call('shift', ['table', 2 ** 32]), { message: /`by` must be an integer/ });
  t.throws(() => program.call('shift', ['calls', 1]), { message: /static word, not an array/ });
  t.throws(() => program.call('shift', ['table', 1], { statics: { table: [1, 2, 3, 4] } }), {
    message: /do not fit/,
  });
});

const words = (bytes, format = 'numbers', withLength = false) =>
  Array.from(parseInput(Buffer.from(bytes), { file: 'in.txt', format, withLength }).words);

test('numbers read the same however the file was saved', (t) => {
  const text = '1, -2;\u00A0#xFF\r\n\r\n\t#\\, 4294967295\r';
  const saved = [
    Buffer.from(text),
    Buffer.from(`\uFEFF${text}`),
    Buffer.from(text, 'latin1'),
    Buffer.from(`\uFEFF${text}`, 'utf16le'),
    Buffer.from(text, 'utf16le').swap16(),
  ];
  for (const bytes of saved) t.deepEqual(words(bytes), [1, -2, 255, 44, -1]);
});

test('bytes and binary are taken as they are, and the length counts words', (t) => {
  t.deepEqual(words([0xef, 0xbb, 0xbf, 13], 'bytes', true), [4, 0xef, 0xbb, 0xbf, 13]);
  t.deepEqual(words([1, 2, 0, 0, 255, 255, 255, 255], 'binary', true), [2, 513, -1]);
  t.deepEqual(words('', 'numbers', true), [0]);
});

test('input that is not what its format says is refused with the cause', (t) => {
  t.like(t.throws(() => words('1\r\n2.5')).diagnostic, { line: 2, message: '`2.5` is not an integer' });
  t.throws(() => words('4294967296'), { message: /does not fit in a word/ });
  t.throws(() => words([0, 1, 2, 0, 0]), { message: /binary file.*--input-format bytes/ });
  t.throws(() => words([1, 2, 3], 'binary'), { message: /four bytes to a word/ });
});

test('a file may be as large as the limit, and no larger', (t) => {
  const large = workspace({ large: '' }).path('large');
  truncateSync(large, MAX_FILE_BYTES);
  t.is(readNamedFile(large).length, MAX_FILE_BYTES);
  truncateSync(large, MAX_FILE_BYTES + 1);
  t.throws(() => readNamedFile(large), { message: /larger than the limit of 64 MiB/ });
});

test('PAL is known by its extension or its header', (t) => {
  for (const file of ['a.pal', 'a.upal', 'A.PISA']) t.true(isPal(file, ''));
  t.true(isPal('a.r', ';; pendulum pal file\r\nSTART'));
  t.false(isPal('a.pal.r', '; not a ;; pendulum pal file'));
});
