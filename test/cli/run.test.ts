import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import test from 'ava';
import { inTerminal } from '../tui/terminal.js';
import { ARRAYS, BROKEN_LET, CHATTY, echoing, ENDLESS, FIB, HELLO, MISSPELT, pal } from './programs.js';
import { resultOf, workspace } from './workspace.js';

const { shell, json, start, write, read, path } = workspace({
  'hello.r': HELLO,
  'broken.r': BROKEN_LET,
  'typo.r': MISSPELT,
  'endless.r': ENDLESS,
  'chatty.r': CHATTY,
  'fib.r': FIB,
  'arrays.r': ARRAYS,
  'numbers.r': echoing('print'),
  'words.r': echoing('rawprint'),
  'litter.pal': pal('START', 'ADDI $3 7', 'SHOW $3', 'ADDI $4 1', 'EMIT $4', 'FINISH'),
  'runs-off.pal': pal('START', 'ADD $3 $3'),
});

test('standard output has only what the program prints', async (t) => {
  t.deepEqual(await shell('pendulum run hello.r'), { stdout: 'hello\n', stderr: '', status: 0 });
});

test('compiled PAL is known by its header, and runs from standard input', async (t) => {
  t.like(await shell('pendulum compile - < hello.r | pendulum run -'), { stdout: 'hello\n', status: 0 });
});

test('a path with spaces, and a UTF-16 file with CRLF', async (t) => {
  write('my files/wide é.r', Buffer.from('\uFEFF(defmain m\r\n\t(println "é"))\r\n', 'utf16le'));
  t.like(await shell('pendulum run "my files/wide é.r"'), { stdout: 'é\n', status: 0 });
});

test('--json has the state at the end of the run, also after a round trip', async (t) => {
  const result = await json('pendulum run litter.pal --round-trip --output words');
  t.like(result, { status: 'finished', cycles: 5, pc: 5, br: 0, output: '7\n', restored: true, exit: 0 });
  t.deepEqual(result.registers, Array(32).fill(0).with(3, 7));
  t.deepEqual(result.diagnostics, []);
});

test('--stats and the note on bare words go to standard error', async (t) => {
  const { stdout, stderr } = await shell('pendulum run litter.pal --stats');
  t.is(stdout, '7\n');
  t.regex(
    stderr,
    /^note: 7 is no header.*\ncycles: 5\ninstructions: 6\ngarbage words: 2 \(\$3 = 7, 1 word emitted\)\nspeed: /,
  );
});

test('a violation keeps the output so far, and says where, what and when', async (t) => {
  const { stdout, stderr, status } = await shell('pendulum run broken.r');
  t.deepEqual([stdout, status], ['before\n', 1]);
  t.regex(
    stderr,
    /^broken\.r:5:3: error\[not-zero\]: .*`x`.*\n 5 \| {3}\(let[^]*at cycle \d+\n {2}in broken at/,
  );
});

test('a run that stops at a violation can still make the round trip', async (t) => {
  const result = await json('pendulum run broken.r --round-trip');
  t.like(result, { status: 'violation', output: 'before\n', restored: true, exit: 1 });
  t.like(result.diagnostics, [{ severity: 'error', code: 'not-zero', file: 'broken.r', line: 5, column: 3 }]);
});

test('--no-checks runs past a violation', async (t) => {
  t.like(await json('pendulum run broken.r -O0 --no-checks'), { status: 'finished', garbage: 1, exit: 0 });
});

test('a compile error has every field of a run', async (t) => {
  const result = await json('pendulum run typo.r');
  t.like(result, { status: 'error', cycles: 0, pc: 0, br: 0, output: '', exit: 1 });
  t.is(result.registers.length, 32);
  t.like(result.diagnostics, [{ code: 'unknown-name', line: 3, column: 6 }]);
});

test("a fault in PAL is reported at the last instruction, before the assembler's warnings", async (t) => {
  t.like(await json('pendulum run runs-off.pal'), {
    status: 'fault',
    cycles: 2,
    exit: 1,
    diagnostics: [
      { code: 'pc-out-of-range', line: 3 },
      { severity: 'warning', line: 3 },
    ],
  });
});

test('--max-cycles stops on that very cycle, in the same state on every engine', async (t) => {
  const [slow, fast] = await Promise.all(
    ['interpreter', 'wasm'].map((engine) =>
      json(`pendulum run endless.r --max-cycles 3e5 --engine ${engine}`),
    ),
  );
  t.like(slow, {
    status: 'fault',
    cycles: 300_000,
    exit: 1,
    diagnostics: [{ code: 'cycle-limit', line: 4 }],
  });
  t.deepEqual({ ...fast, cyclesPerSecond: 0 }, { ...slow, cyclesPerSecond: 0 });
});

test('a program may use up its cycle limit exactly', async (t) => {
  t.like(await json('pendulum run litter.pal --max-cycles 5'), { status: 'finished', exit: 0 });
});

test('a closed pipe ends an endless run quietly', async (t) => {
  const line = '{ pendulum run chatty.r; echo "status $?" >&2; } | head -n 2';
  t.like(await shell(line), { stdout: '1\n2\n', stderr: 'status 0\n' });
});

(existsSync('/dev/full') ? test : test.skip)('output that cannot be written is an error', async (t) => {
  const { stderr, status } = await shell('pendulum run hello.r > /dev/full');
  t.is(status, 2);
  t.regex(stderr, /the disk is full/);
});

test('output comes as it is made, and Ctrl-C says where the run was', async (t) => {
  const child = start('exec pendulum run endless.r');
  await once(child.stdout, 'readable');
  child.kill('SIGINT');
  const { stdout, stderr, status } = await resultOf(child);
  t.deepEqual([stdout, status], ['started\n', 130]);
  t.regex(stderr, /^endless\.r:4:\d+: error\[interrupted\][^]*at cycle \d+/);
});

test('a terminal shows the progress of a long run beside its output, and takes it away', async (t) => {
  write('unfinished-line.r', ENDLESS.replace('println', 'print'));
  const terminal = inTerminal(['run', 'unfinished-line.r'], { cwd: path('.') });
  t.teardown(terminal.close);
  await terminal.type('', /^started {2}running: cycle [\d,]+, \d+ s/);
  t.is(await terminal.end({ signal: 'SIGINT' }), 130);
  t.regex(terminal.screen(), /^started *\nunfinished-line\.r:4:\d+: error\[interrupted\]/);
});

test('a run waits for a slow reader', async (t) => {
  const child = start('exec pendulum run chatty.r');
  await once(child.stdout, 'readable');
  await sleep(1000);
  child.kill('SIGINT');
  const { stdout, status } = await resultOf(child);
  t.is(status, 130);
  t.true(stdout.length < 2 ** 20, `${stdout.length} bytes were made while none was taken`);
});

test('numbers come from standard input', async (t) => {
  const line = 'echo "1, -2; 0xff" | pendulum run numbers.r --input - --input-length';
  t.like(await shell(line), { stdout: '1 -2 255', status: 0 });
});

for (const format of ['bytes', 'binary']) {
  test(`every byte passes through a filter as ${format}`, async (t) => {
    write(
      `${format}.in`,
      Uint8Array.from({ length: 512 }, (_, index) => 255 - index),
    );
    const filter = `pendulum run words.r --input - --input-length --input-format ${format} --output ${format}`;
    t.like(await shell(`cat ${format}.in | ${filter} | cmp - ${format}.in`), {
      stdout: '',
      stderr: '',
      status: 0,
    });
  });
}

test('a bad number in the input is reported at its line, and nothing runs', async (t) => {
  write('bad.txt', '1\n2 x3\n');
  t.like(await json('pendulum run numbers.r --input bad.txt'), {
    status: 'error',
    exit: 2,
    diagnostics: [{ code: 'bad-input', file: 'bad.txt', line: 2, column: 3 }],
  });
});

test('reading with no input points to --input', async (t) => {
  t.regex((await shell('pendulum run numbers.r')).stderr, /error\[input-exhausted\][^]*--input FILE/);
});

test('call prints the arguments afterwards, and --reverse undoes it', async (t) => {
  t.like(await shell('pendulum call fib.r fib 0 0 10'), { stdout: 'a = 89\nb = 144\nn = 0\n', status: 0 });
  t.like(await json('pendulum call fib.r FIB 89 144 0 --reverse --round-trip'), {
    arguments: { a: 0, b: 0, n: 10 },
    restored: true,
  });
});

for (const [argument, by] of [
  ['-5', -5],
  ['-0x10', -16],
  ['-0.5', -(2 ** 30)],
  ['step', 10],
] as const) {
  test(`call takes a static array, and ${argument} as a number`, async (t) => {
    const { stdout } = await shell(`pendulum call arrays.r shift table ${argument} -O0`);
    t.is(stdout, `array = [${1 + by}, ${2 + by}, ${3 + by}]\nby = ${by}\n`);
  });
}

test("call starts its results on a line of their own, after the routine's output", async (t) => {
  write('shows.r', '(defsub show (x) (print x))');
  await shell('pendulum call shows.r show 4 > shown.txt');
  t.is(read('shown.txt'), '4\nx = 4\n');
});

test('call prints no results after a violation', async (t) => {
  const { stdout, stderr, status } = await shell('pendulum call fib.r fib 1 0 3');
  t.deepEqual([stdout, status], ['', 1]);
  t.regex(stderr, /^fib\.r:2:3: error\[assertion\]/);
});
