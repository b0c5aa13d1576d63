import { utimesSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import test from 'ava';
import { programText, TOUR } from '../debug/helpers.js';
import { folderWith, KEY, openText, openUi } from './harness.js';

test(':set marks the run as edited, going back shows its start, and :restart drops it', async (t) => {
  const ui = openText(t, '(defword x 3)\n(defarray a 1 2)\n(defmain m\n(x += (a _ 1))\n(println x))');
  t.regex(await ui.type(':until 5\r:set x 2 * x\r', 'x = 10: the past is changed too'), / edited /);
  await ui.type(':set a _ 1 = -4\r', '(a _ 1) = -4');
  await ui.type('C', 'it begins with x = 14 (not 3), (a _ 1) = -4 (not 2)');
  t.regex(await ui.type(':info\r', 'Stops'), /set x from 5 to 10/);
  t.notRegex(await ui.type('q:restart\rc', 'finished'), /edited/);
  t.regex(ui.pane('Output'), /\n 5$/);
});

test("the manual's walk finds the argument that gives another result", async (t) => {
  const ui = openUi(t, { file: 'samples/fibonacci.r' });
  await ui.type(':call fib 0 0 10\rS:set a 21\r:set b 34\rC', 'it begins with n = 7 (not 10)');
  t.regex(ui.pane('Variables'), /n 7/);
});

test(':display keeps an expression in view, also where it means nothing', async (t) => {
  const ui = openText(t, TOUR);
  await ui.type(':display i * 10\r');
  t.regex(ui.pane('Variables'), /i \* 10 no value here/);
  await ui.type(':tbreak 17 if i = 2\rc', 'breakpoint 1');
  t.regex(ui.pane('Variables'), /i \* 10 +20/);
  await ui.type(':undisplay\r:info\r', 'no stops');
  t.notRegex(ui.pane('Variables'), /i \* 10/);
});

test('a pointer says where in its array it points, and a lent word is marked', async (t) => {
  const ui = openText(
    t,
    '(defspace data 8)\n(defsub f (p)\n((p _ 0) += 5))\n(defmain m (call f (data + 6)))',
  );
  await ui.type(':until 3\r:print p\r', /p = \d+ .*→ data \+ 6/);
  t.regex(ui.pane('Variables'), /p +\d+ {2}→ data \+ 6/);
  t.regex(ui.pane('Stack'), /f p→data\+6/);

  const mid = openText(t, programText('mid.r'));
  await mid.type('sii');
  t.regex(mid.pane('Memory'), /\* lent.*\n total +100\*/);
});

test('a value that optimised code has not kept is not available', async (t) => {
  const ui = openText(t, '(defword y 0)\n(defmain m\n(let (x <- 3)\n(y += x)))', { optimise: true });
  await ui.type(':until 4\r:print x + 1\r', 'is not available here');
  t.regex(ui.pane('Variables'), /x not available/);
});

test("Janus's names, arrays and colours are its own", async (t) => {
  const ui = openUi(t, { file: 'test/debug/programs/stacks.ja' });
  await ui.type(':break 3 if i == 2\rc:print grid\r', 'grid = {{0, 0, 0}, {1, 2, 0}}');
  t.regex(ui.pane('Variables'), /row\[3\] +\{1, 2, 0\}\n s +<2, 1\]/);
  t.true(ui.styled('keyword').some((text) => text.includes('procedure')));
});

test('the lattice gas is seen to mix and to unmix', async (t) => {
  const ui = openUi(t, { file: 'samples/lattice-gas.r' });
  const picture = () => ui.pane('Image').split('\n').slice(1).join('\n');
  await ui.type(':until run\r:image east west north south 32\r', '32×9 bits');
  const letter = picture();
  t.regex(letter, /^ +█{14}\n +████ {8}████$/m);
  await ui.type(':finish\r');
  t.regex(picture(), /░/);
  await ui.type(':reverse-until run\r', 'backward');
  t.is(picture(), letter);
});

test('a program that reads says how to give it input, and :input does', async (t) => {
  const path = folderWith(t, { 'main.r': '(defword a 0)\n(defmain m (read a) (println a))', 'in.txt': '42' });
  const ui = openUi(t, { file: path('main.r') });
  t.regex(await ui.type('c', 'input-exhausted'), /--input/);
  await ui.type(`:input ${path('in.txt')}\rc`, 'finished');
  t.regex(ui.pane('Output'), /\n 42$/);
});

test(':help explains one command, or one key', async (t) => {
  const ui = openText(t, TOUR);
  t.regex(await ui.type(':help watch\r', 'Help: watch'), /PLACE is a variable/);
  await ui.type('q:help W\r', 'to where the selected value changes');
});

test('a save that changes nothing does nothing, and one that does returns to the same place', async (t) => {
  const file = folderWith(t, { 'main.r': TOUR })('main.r');
  const ui = openUi(t, { file });
  const before = await ui.type(':break 17 if i = 2\rcm', 'marked');
  writeFileSync(file, TOUR);
  utimesSync(file, 1, 1);
  await sleep(500);
  t.is(ui.screen(), before);
  writeFileSync(file, TOUR.replace('count-down 3', 'count-down 4'));
  await ui.type('', 'reloaded: back at line 17, visit 3');
  t.regex(ui.pane('Memory'), /total +40/);
});

test('motions that are typed during a run are dropped', async (t) => {
  const ui = openText(t, programText('long.r'));
  await ui.type(':redraw 1000\rc', 'running');
  await sleep(400);
  await ui.type('SSS', 'the machine is running');
  await ui.type(KEY.escape, 'interrupted');
  t.regex(await ui.type(''), /► forward[^]*interrupted/);
});
