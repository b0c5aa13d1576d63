import { chmodSync, lstatSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import test from 'ava';
import { ARRAYS, FIB, HELLO, MISSPELT, pal } from './programs.js';
import { workspace } from './workspace.js';

const PROFILED = `(defword sum 0)
(defsub work (n)
  (for i = 1 to n
    (sum += (i * sum2))))
(defword sum2 3)
(defmain main
  (call work 500)
  (println sum))
`;

const { shell, json } = workspace({
  'hello.r': HELLO,
  'typo.r': MISSPELT,
  'fib.r': FIB,
  'arrays.r': ARRAYS,
  'profiled.r': PROFILED,
  'unused.r': `(defsub idle ())\n${HELLO}`,
  'whole/main.r': `(include "part.r")\n(defmain m (call f))`,
  'whole/part.r': '(defsub f ())',
  'tests/a.r':
    '(include "shared.r")\n(deftest first (w ++) (assert (w = 1)))\n(deftest second (assert (w = 0)))',
  'tests/shared.r': '(defword w 0)\n(deftest shared ())',
  'failing/a #1.r':
    '(deftest wrong\n  (println "so far") (assert (1 = 2)))\n(deftest dirty (scope x (x ++)))',
  'failing/b.r': MISSPELT,
  'failing/c.r': '(deftest right ())',
  'loop.pal': pal('START', 'ADDI $3 9', 'top: BNE $4 $0 end', 'ADDI $4 1', 'end: BNE $4 $3 top', 'FINISH'),
});

const WRONG_REQUESTS = {
  'run missing.r': /^missing\.r: error\[unreadable-file\]: .*no such file/,
  'run whole': /it is a folder/,
  run: /missing required argument/,
  'rnu hello.r': /did you mean `run`/,
  'run hello.r --stat': /did you mean --stats/,
  'run hello.r --engine steam': /auto, interpreter, wasm/,
  'run hello.r --max-cycles -1': /whole number/,
  'run hello.r -O2': /the levels are/,
  'test tests --no-checks': /no `assert` could fail/,
  'run - --input -': /standard input is named twice/,
  'call fib.r fob 0 0 1': /did you mean `fib`/,
  'call fib.r fib 0 0': /takes 3 arguments \(a b n\)/,
  'call arrays.r shift tabel 4294967296': /did you mean `table`/,
  'call loop.pal top': /assembly/,
  'verify fib.r --sub fib --arg m=1': /no parameter `m`/,
  'verify fib.r --sub fib --arg n=9..1': /a range goes upward/,
  'compile hello.r -o nowhere/hello.pal': /cannot write this file: no such file or folder/,
  'hello.r': /pendulum run/,
};

for (const [line, message] of Object.entries(WRONG_REQUESTS)) {
  test(`pendulum ${line} exits with 2 and says why`, async (t) => {
    const { stdout, stderr, status } = await shell(`pendulum ${line}`);
    t.deepEqual([stdout, status], ['', 2]);
    t.regex(stderr, message);
    t.notRegex(stderr, /\.js:\d/);
  });
}

for (const line of [
  'run --wrong',
  'compile none.r',
  'check none.r',
  'test none.r',
  'verify',
  'debug hello.r',
]) {
  test(`pendulum ${line} fails in JSON too`, async (t) => {
    t.like(await json(`pendulum ${line}`), {
      status: 'error',
      exit: 2,
      diagnostics: [{ severity: 'error' }],
    });
  });
}

test('a missing include is the fault of the program, at the line that names it', async (t) => {
  const { json } = workspace({ 'm.r': '(defmain m)\n(include "gone.r")' });
  t.like(await json('pendulum run m.r'), { exit: 1, diagnostics: [{ file: 'm.r', line: 2 }] });
});

test('the help lists every command, and a command has examples', async (t) => {
  const { stdout, status } = await shell('pendulum --help && pendulum verify --help && pendulum --version');
  t.is(status, 0);
  for (const name of ['run', 'call', 'compile', 'check', 'test', 'verify', 'profile', 'debug']) {
    t.regex(stdout, new RegExp(`^  ${name} [<[]`, 'm'));
  }
  t.regex(stdout, /Examples:\n {2}pendulum verify [^]*\n\d+\.\d+\.\d+\n$/);
});

test('compile prints PAL with the source as comments, and its warnings apart', async (t) => {
  const { stdout, stderr, status } = await shell('pendulum compile unused.r');
  t.is(status, 0);
  t.regex(stdout, /^;; pendulum pal file\n[^]*;.*\(println "hello"\)/);
  t.regex(stderr, /^unused\.r:1:\d+: warning\[/);
  t.like(await json('pendulum compile unused.r --no-checks'), { status: 'finished', pal: stdout });
});

test('compile --emit ir shows the routines, and no assembly', async (t) => {
  const { stdout } = await shell('pendulum compile profiled.r -O0 --emit ir');
  t.regex(stdout, /\bwork\b/);
  t.notRegex(stdout, /SWAPBR/);
});

test('the last of -O and -O0 counts, and -O is the default', async (t) => {
  const [plain, optimised, unoptimised] = await Promise.all(
    ['', '-O0 -O', '-O -O0'].map(async (flags) => (await json(`pendulum run ${flags} profiled.r`)).cycles),
  );
  t.is(plain, optimised);
  t.true(optimised < unoptimised);
});

test('-o leaves its file alone on an error, and otherwise keeps its link and mode', async (t) => {
  const { shell, read, path } = workspace({ 'hello.r': HELLO, 'typo.r': MISSPELT, 'out.pal': 'old' });
  chmodSync(path('out.pal'), 0o600);
  symlinkSync('out.pal', path('link.pal'));
  t.like(await shell('pendulum compile typo.r -o out.pal'), { stdout: '', status: 1 });
  t.is(read('out.pal'), 'old');
  t.like(await shell('pendulum compile hello.r -o link.pal'), { stdout: '', status: 0 });
  t.regex(read('out.pal'), /FINISH/);
  t.true(lstatSync(path('link.pal')).isSymbolicLink());
  t.is(statSync(path('out.pal')).mode & 0o777, 0o600);
  t.deepEqual(readdirSync(path('.')).sort(), ['hello.r', 'link.pal', 'out.pal', 'typo.r']);
});

test('-o never replaces a file that the program is made from', async (t) => {
  const files = {
    'm.r': '(include "p.r") (defembed d "d.txt") (defmain m)',
    'p.r': '(defsub f ())',
    'd.txt': 'data',
  };
  const { shell, read } = workspace(files);
  for (const [name, text] of Object.entries(files)) {
    t.like(await shell(`pendulum compile m.r -o ./${name}`), { status: 2 });
    t.is(read(name), text);
  }
});

test('check goes on after a bad file, and a warning alone is no failure', async (t) => {
  t.like(await json('pendulum check typo.r loop.pal unused.r'), {
    status: 'error',
    exit: 1,
    diagnostics: [{ code: 'unknown-name' }, { severity: 'warning', file: 'unused.r' }],
  });
  t.like(await shell('pendulum check unused.r'), { stdout: '', status: 0 });
});

test('check asks for a defmain only of a file that has no tests and is not included', async (t) => {
  t.deepEqual(await shell('pendulum check whole failing/c.r'), { stdout: '', stderr: '', status: 0 });
  t.like(await json('pendulum check whole/part.r'), { exit: 1, diagnostics: [{ code: 'no-main' }] });
});

test('test runs each test of a folder once, on fresh static data', async (t) => {
  const { tests, ...result } = await json('pendulum test tests');
  t.like(result, { status: 'passed', passed: 3, failed: 0, exit: 0 });
  t.deepEqual(tests.map(({ name }) => name).sort(), ['first', 'second', 'shared']);
});

test('a test fails on an assertion, a violation or a compile error, and the rest still run', async (t) => {
  const { stdout, status } = await shell('pendulum test failing');
  t.is(status, 1);
  t.regex(stdout, /FAIL {2}wrong\n +failing\/a #1\.r:2:22: error\[assertion\][^]*output:\n +so far\n/);
  t.regex(stdout, /FAIL {2}dirty\n.*not-zero[^]*unknown-name[^]*ok +right\n\n4 tests: 1 passed, 3 failed\n$/);
});

test('test --tap', async (t) => {
  const { stdout, status } = await shell('pendulum test failing --tap');
  t.is(status, 1);
  t.deepEqual(stdout.match(/^[^# ].*/gm), [
    'TAP version 13',
    'not ok 1 - failing/a \\#1.r: wrong',
    'not ok 2 - failing/a \\#1.r: dirty',
    'not ok 3 - failing/b.r: (does not compile)',
    'ok 4 - failing/c.r: right',
    '1..4',
  ]);
});

test('finding no tests is an error', async (t) => {
  t.like(await json('pendulum test hello.r'), {
    status: 'error',
    exit: 1,
    diagnostics: [{ code: 'no-tests' }],
  });
});
