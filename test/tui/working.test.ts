import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import test from 'ava';
import { assemble } from '../../src/pal/assemble.js';
import { COMMAND_GROUPS } from '../../src/tui/commands/index.js';
import { KEY_GROUPS } from '../../src/tui/commands/keys.js';
import { TOUR } from '../debug/helpers.js';
import { folderWith, KEY, openText, openUi } from './harness.js';

const ENDLESS = '(defword w 0)\n(defmain m\n(for i = 0 to 2000000000\n(for j = 0 to 2000000000\n(w += j))))';

const cycleOn = (screen: string) => Number(/cycle ([\d,]+)/.exec(screen)![1].replaceAll(',', ''));

test('the picker narrows down the samples and opens one', async (t) => {
  const ui = openUi(t, {});
  await ui.type('fibo', 'Turns n into');
  await ui.type('\rc', 'rcall: a = 0, b = 0, n = 10');
  t.regex(await ui.type('onowhere.r\r', 'no such file'), /Pendulum/);
});

test('each key with Shift undoes the key', async (t) => {
  const ui = openText(t, TOUR);
  const start = cycleOn(await ui.type(':break 8 if n = 1\rc:delete\rii', 'stepped'));
  for (const key of 'isnf') {
    t.true(cycleOn(await ui.type(key.repeat(3))) > start);
    t.is(cycleOn(await ui.type(key.toUpperCase().repeat(3))), start);
  }
});

test('t and T run to the cursor, or stay put if the run is never there', async (t) => {
  const ui = openText(t, TOUR);
  await ui.type(':17\rt', 'stepped to line 17');
  const there = cycleOn(await ui.type(':13\rT', 'stepped to line 13'));
  t.is(cycleOn(await ui.type('kt', 'not there at any later cycle')), there);
});

test('the prompt goes to cycles and marks, counts motions, prints, completes and remembers', async (t) => {
  const ui = openText(t, TOUR);
  t.is(cycleOn(await ui.type(':goto 30\r:mark here\r:goto +12\r')), 42);
  t.is(cycleOn(await ui.type(':rsi 5\r')), 37);
  t.is(cycleOn(await ui.type(':goto here\r')), 30);
  await ui.type(':cont\r:p squ\t_ 3\r', 'squares _ 3 = 9  (0x9)');
  await ui.type(':print squares\r', 'squares = 0 1 4 9');
  await ui.type(':');
  for (const key of [KEY.up, KEY.up, '\x7F', '2', KEY.home, KEY.right]) await ui.type(key);
  await ui.type('rint\r', 'squares _ 2 = 4');
});

test('a mistaken command gets a message, and changes nothing', async (t) => {
  const ui = openText(t, TOUR);
  for (const [line, message] of [
    ['brake 4', 'did you mean `break`?'],
    ['goto', 'a cycle or a mark is missing'],
    ['goto 1.5', 'not `1.5`'],
    ['goto nowhere', 'no mark `nowhere`'],
    ['s 0', 'from 1 up'],
    ['break 4 if', 'an expression is missing'],
    ['print (1 +', /error|form|expected|closed/],
    ['plot total', 'no array `total`'],
    ['call add 1', '2 arguments'],
    ['call ad 1 2', 'did you mean `add`?'],
    ['write main.r', 'must end in .pal'],
    ['test', 'no `deftest`'],
    ['format octal', 'the formats are'],
  ] as const) {
    const screen = await ui.type(`:${line}\r`, message);
    t.deepEqual([cycleOn(screen), screen.includes('internal')], [0, false]);
  }
  await ui.type(':info\r', 'no stops or marks');
});

test('stops can be set by key, listed and removed', async (t) => {
  const ui = openText(t, TOUR);
  await ui.type(':17\rb6b:every 1k\r:info\r', /1 {2}break .*main\.r:17\s+2 {2}watch total\s+every 1,000/);
  await ui.type('qc', 'line 5 changed `total` from 0 to 1');
  await ui.type(':delete 2\rc', 'breakpoint 1 at main.r:17');
  t.regex(ui.pane('Source'), /●17►/);
  await ui.type('1bc', 'finished');
});

test('a run stops every N cycles in both directions', async (t) => {
  const ui = openText(t, ENDLESS);
  t.is(cycleOn(await ui.type(':every 5k\r:c 3\r', 'every 5,000 cycles')), 15_000);
  t.is(cycleOn(await ui.type('C', 'backward')), 10_000);
});

test('a run redraws every N cycles, and Esc or Ctrl-C interrupts it at a statement', async (t) => {
  const ui = openText(t, ENDLESS);
  t.is(cycleOn(await ui.type(':redraw 1000\rc', /cycle [1-9][^]*running/)) % 1000, 0);
  await ui.type('\x03', 'interrupted');
  await ui.type(':redraw off\rc', 'running');
  await ui.type(KEY.escape, 'interrupted');
  t.regex(ui.pane('Variables'), /j +[1-9]/);
});

test(':call and :rcall run one routine, which can then be stepped back', async (t) => {
  const ui = openUi(t, { file: 'samples/fibonacci.r' });
  await ui.type(':call fib 0 0 10\r', 'fib returned: a = 89, b = 144, n = 0');
  await ui.type(':rcall fib 89 144 0\r', 'fib returned: a = 0, b = 0, n = 10');
  await ui.type('SS', 'fib ◄ reverse');
  t.regex(await ui.type(':restart\rc', 'finished'), /call: {2}a = 89/);
});

test('a file with no main routine can be tested and verified', async (t) => {
  const ui = openText(
    t,
    '(defsub leak (x)\n(scope y (y += x)))\n(deftest sums (assert (2 = (1 + 1))))\n(deftest leaks (call leak 3))',
  );
  await ui.type('s', 'there is no `defmain`');
  t.regex(await ui.type(':test\r', 'test failed'), /sums[^]*leaks[^]*not-zero/);
  t.regex(await ui.type(':verify leak\r', 'verify failed'), /not-zero/);
  await ui.type(':test leaks\r', 'violation not-zero at line 2');
});

test(':write saves the assembly, but not over a part of the program', async (t) => {
  const gray = readFileSync('samples/parts/gray.pal', 'utf8');
  const path = folderWith(t, {
    'main.r': '(defextern gray (w) "gray.pal")\n(defword w 5)\n(defmain m (call gray w))',
    'gray.pal': gray,
  });
  const ui = openUi(t, { file: path('main.r') });
  await ui.type(`:write ${path('out.pal')}\r`, 'wrote');
  t.true(assemble(readFileSync(path('out.pal'), 'utf8')).labels.has('gray'));
  await ui.type(`:write ${path('gray.pal')}\r`, /part\s+of\s+this\s+program/);
  t.is(readFileSync(path('gray.pal'), 'utf8'), gray);
});

test('a saved file reloads, its errors appear in place, and breakpoints keep to their statements', async (t) => {
  const path = folderWith(t, { 'main.r': TOUR });
  const ui = openUi(t, { file: path('main.r') });
  await ui.type(':break 17 if i = 2\r:watch squares _ 3\r', 'watchpoint 2');

  writeFileSync(path('main.r'), `; one\n; two\n${TOUR.replace('(println total)', '(println totl)')}`);
  t.regex(
    await ui.type('', '1 error'),
    /○19 .*\n✗20 +\(println totl\)\)\n +\^{4}\n.*unknown-name.*\n.*did you mean `total`/,
  );

  writeFileSync(path('draft'), `; one\n${TOUR}`);
  renameSync(path('draft'), path('main.r'));
  await ui.type('', 'reloaded');
  await ui.type('c', 'at main.r:18 if i = 2');
  await ui.type('c', 'changed `(squares _ 3)`');
});

test('an included file is shown for its errors, watched, and stepped into', async (t) => {
  const path = folderWith(t, { 'main.r': '(include "part.r")\n(defmain m\n(call greet))' });
  const ui = openUi(t, { file: path('main.r') });
  await ui.type('', 'no such file');
  writeFileSync(path('part.r'), '(defsub greet ()\n(prnt "hi"))');
  await ui.type('', /Source part\.r[^]*did you mean `print`/);
  writeFileSync(path('part.r'), '(defsub greet ()\n(print "hi"))');
  await ui.type('', 'reloaded');
  t.regex(await ui.type('ss', 'stepped to part.r:2'), /Source part\.r/);
  t.regex(await ui.type(']'), /Source main\.r/);
});

test('files that are no program get a message in place', async (t) => {
  for (const [name, content, message] of [
    ['empty.r', '', /empty/],
    ['binary.r', Uint8Array.from([0x7f, 0x45, 0, 1, 0, 0, 2, 0, 0]), /binary/],
    ['bad.pal', 'START\nADDI $1 nowhere', /ADDI \$1 nowhere\n +\^{7}\n.*unknown-label/],
  ] as const) {
    const ui = openUi(t, { file: folderWith(t, { [name]: content })(name) });
    t.regex(await ui.type('sbhpw\t\r3', '1 error'), message);
  }
});

test('the help and the manual list every key and command', async (t) => {
  const ui = openUi(t, { file: 'samples/hello.r' }, { width: 100, height: 120 });
  const help = await ui.type('?', 'Help');
  const manual = readFileSync('docs/debugger.md', 'utf8');
  for (const { does, label } of Object.values(KEY_GROUPS).flat()) {
    t.true(help.includes(does), does);
    for (const key of label.split(' ')) t.true(manual.includes(`\`${key}\``), key);
  }
  for (const { names } of Object.values(COMMAND_GROUPS).flat()) {
    t.true(help.includes(`:${names[0]}`), names[0]);
    t.regex(manual, new RegExp(`\`${names[0]}[\` ]`));
  }
});
