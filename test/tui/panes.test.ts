import test from 'ava';
import stringWidth from 'string-width';
import { COUNTER_PAL, TOUR } from '../debug/helpers.js';
import { KEY, openText, openUi } from './harness.js';

test('every pane is on an 80×24 screen, and every row fits at any size', async (t) => {
  const ui = openUi(t, { file: 'samples/schroedinger.r' }, { width: 80, height: 24 });
  const screen = await ui.type(':break half-step\rcss', 'stepped');
  for (const text of [
    'Source',
    'Assembly',
    'Variables',
    'Stack',
    'Registers',
    'Memory',
    'Output',
    'PC',
    'BR',
    'DIR',
    'cycle',
    'forward',
    'c continue',
    '? help',
  ]) {
    t.true(screen.includes(text), text);
  }
  await ui.type(':plot real imaginary\r', 'Plot');
  for (const [width, height] of [
    [80, 24],
    [40, 12],
    [100, 50],
    [57, 13],
    [20, 5],
    [1, 1],
  ]) {
    ui.store.resize({ width, height });
    const rows = (await ui.type('\t')).split('\n');
    t.is(rows.length, height);
    t.true(rows.every((row) => stringWidth(row) <= width));
  }
});

test('the statement, the instruction and what a step changed are marked', async (t) => {
  const ui = openText(t, TOUR);
  await ui.type('ss', 'stepped to line 4');
  t.regex(ui.pane('Source'), / 4► {3}\(x \+= amount\)/);
  t.like(ui.styled('forward-mark'), ['(x += amount)']);
  t.regex(ui.pane('Assembly'), /► {2}ADD \$\d+ \$\d+/);
  await ui.type(KEY.right, 'line 5');
  t.regex(ui.pane('Variables'), /x +5 {2}was 0/);
  t.is(ui.styled('changed')[0], '5');
  await ui.type(KEY.left, '◄ backward');
  t.like(ui.styled('backward-mark'), ['(x += amount)']);
});

test('a frame that runs in reverse is marked, and an outer frame can be looked at', async (t) => {
  const ui = openText(t, TOUR);
  await ui.type(':break 4 if x = 5\rc', 'breakpoint 1 at main.r:4 if x = 5');
  t.regex(ui.pane('Stack'), /add ◄ reverse x=5 amount=5 +:4\n tour +:14/);
  t.regex(ui.pane('Registers'), /DIR -1/);
  await ui.type('4jjj', /14▷/);
  t.regex(ui.pane('Variables'), /tour.*\n a 5/);
});

test('numbers switch between five formats', async (t) => {
  const ui = openText(t, '(defword w -0.5)\n(defmain m (w ++))');
  await ui.type('6');
  const shown = [];
  for (let press = 0; press < 5; press++) {
    shown.push(/w (\S+)/.exec(ui.pane('Memory'))![1]);
    await ui.type('x');
  }
  t.deepEqual(shown, ['-1073741824', '3221225472', '0xc0000000', `0b11${'0'.repeat(30)}`, '-0.500000']);
});

test('an array opens word by word, and W goes to what changed the selected word', async (t) => {
  const ui = openText(t, TOUR);
  await ui.type('c', 'finished');
  await ui.type('6');
  await ui.type(KEY.home);
  await ui.type('j\r', 'squares · 4 words');
  await ui.type('jjW', 'line 17 changes `(squares _ 2)` from 0 to 4');
  t.regex(ui.pane('Variables'), /i +2/);
});

test('the wave moves as it plays, and moves back', async (t) => {
  const ui = openUi(t, { file: 'samples/schroedinger.r' });
  const peak = () => ui.pane('Plot').split('\n')[3].search(/\S/);
  await ui.type('+:break show\r:plot density\rcc', 'breakpoint 1');
  const early = peak();
  await ui.type(`m${'+'.repeat(20)} `, /^ +20 .*\n[^]*breakpoint 1/m);
  t.true(peak() > early);
  await ui.type('r ', /◄ backward[^]*breakpoint 1/);

  t.is(peak(), early);
});

test('a plot hangs negative values below the line', async (t) => {
  const ui = openText(t, '(defarray a 8 0 -8)\n(defmain m)');
  await ui.type('6p', 'a -8…8');
  const rows = ui
    .pane('Plot')
    .split('\n')
    .filter((row) => row.includes('█'));
  t.regex(rows[0], /^ {1,3}█+$/);
  t.regex(rows.at(-1)!, /^ {60,}█+$/);
});

test('the heat gutter gives each line its share of the whole run', async (t) => {
  const ui = openText(t, '(defword w 0)\n(defmain m\n(w ++)\n(for i = 1 to 1000\n(w += (i ^ 5))))');
  await ui.type('h', '█');
  const shares = [...ui.pane('Source').matchAll(/^ ?([\d.]+)%/gm)].map(([, share]) => Number(share));
  t.true(Math.abs(shares.reduce((sum, share) => sum + share) - 100) <= 1);
  t.regex(ui.pane('Source'), /%█ +5 /);
  t.regex(ui.screen(), /cycle 0 /);
  t.notRegex(await ui.type('h'), /%/);
});

test('going back un-reads input and takes output away', async (t) => {
  const ui = openText(t, '(defword a 0)\n(defword b 0)\n(defmain m\n(read a)\n(read b)\n(println (a + b)))', {
    input: [40, 2, 7],
  });
  await ui.type('c', 'finished');
  t.regex(ui.pane('Output'), /2 of 3 read: 40 2 7\n 42/);
  await ui.type('SS', '1 of 3 read');
  t.regex(ui.pane('Output'), /nothing printed/);
});

test('Enter on a line of output goes back to what printed it', async (t) => {
  const ui = openText(t, '(defmain m\n(for i = 1 to 20000\n(println (i * 2))))');
  await ui.type('c', 'line 20,000 of 20,000');
  await ui.type('7');
  await ui.type(KEY.home, 'line 1 of');
  await ui.type('jj\r', 'stepped to line 3');
  t.regex(ui.pane('Variables'), /i 3/);
  t.regex(ui.pane('Output'), /\n 2\n›4$/);
});

test('a PAL file has no source pane, and a branch is joined to its partner', async (t) => {
  const ui = openText(t, COUNTER_PAL, {}, 'counter.pal');
  const screen = await ui.type(':si 5\r', 'stepped to line 7, as the branch from line 17 lands');
  t.notRegex(screen, /Source|Variables/);
  t.regex(screen, / 7 \*4 ╭►bump: +SWAPBR \$2[^]*17 \*14╰ +BRA bump/);
  t.regex(screen, /PC 4 {2}BR -10/);
  await ui.type('jjjbc', 'breakpoint 1 at counter.pal:10');
  t.regex(ui.pane('Assembly'), /●10 \*7 +► +ADDI \$4 1/);
});

test('a partner that is out of view is pinned to the edge', async (t) => {
  const ui = openText(t, `a: BRA b\n${'NEG $1\n'.repeat(100)}b: BRA a\nFINISH`, {}, 'far.pal');
  t.regex(await ui.type('', 'Assembly'), /101╰ b: BRA a.*\n.*forward/);
});

test('control characters are shown harmlessly, and wide ones keep the panes in line', async (t) => {
  const ui = openText(
    t,
    `; \x1B[2J\x07 ${'日本語'.repeat(30)}\n(defmain m\n\t(printf "%c[31m%c%c語\\n" 27 7 13))`,
  );
  const screen = await ui.type('c', 'finished');
  t.regex(ui.pane('Source'), /; ␛\[2J␇ 日本語.*…/);
  t.regex(ui.pane('Output'), /␛\[31m␇␍語/);
  const edges = screen
    .split('\n')
    .slice(1, 5)
    .map((row) => stringWidth(row.slice(0, row.indexOf('│'))));
  t.is(new Set(edges).size, 1);
  t.regex(await ui.type('>'), /1 {2}語?日?本?語/);
});

test('block comments are coloured across lines', async (t) => {
  const ui = openText(t, '#| one #| two |#\n(defsub |# (defmain m (print "#|"))');
  t.deepEqual(ui.styled('comment'), ['#| one #| two |#', '(defsub |#']);
  t.deepEqual(ui.styled('string'), ['"#|"']);
});
