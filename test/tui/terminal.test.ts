import { spawnSync } from 'node:child_process';
import test from 'ava';
import { compile } from '../../src/run/compile.js';
import { capabilitiesOf } from '../../src/tui/terminal/capabilities.js';
import { programText } from '../debug/helpers.js';
import { folderWith } from './harness.js';
import { inTerminal } from './terminal.js';

function open(t, ...args: Parameters<typeof inTerminal>) {
  const terminal = inTerminal(...args);
  t.teardown(terminal.close);
  return terminal;
}

const count = (text: string, part: string) => text.split(part).length - 1;

function assertRestored(t, { emulator, screen, written }) {
  t.is(emulator.buffer.active.type, 'normal');
  t.is(screen().trim(), '');
  t.like(emulator.modes, { wraparoundMode: true, bracketedPasteMode: false, mouseTrackingMode: 'none' });
  t.true(written().lastIndexOf('\x1B[?25h') > written().lastIndexOf('\x1B[?25l'));
}

test('a walk from the picker to a violation and back to its cause, in a real terminal', async (t) => {
  const terminal = open(t, [], { env: { CI: 'true' } });
  await terminal.type('', 'planted-bug.r');
  t.is(terminal.emulator.buffer.active.type, 'alternate');
  await terminal.type('planted\r', 'at the start');

  const atViolation = await terminal.type('c', 'W goes back to what last changed `price`');
  t.regex(atViolation, /30► +\(price -> 250\).*\n.*error\[not-zero\]/);
  t.regex(atViolation, /takings: 1939960 cents/);

  const atCause = await terminal.type('W', 'line 17 changes `price` from 220 to 223');
  t.regex(atCause, /17► +\(price \+= 3\)/);
  t.regex(atCause, /day +45/);
  t.notRegex(atCause, /takings: 1939960/);
  await terminal.type('W', 'line 15 changes `price` from 250 to 220');

  terminal.resize(160, 50);
  t.regex(await terminal.type('', /^.{140,}q quit/m), /defword price[^]*defmain shop/);
  terminal.resize(80, 24);
  t.is(count(await terminal.type('', /^.{60,75}q quit/m), 'Source'), 1);

  const before = terminal.written().length;
  await terminal.type('x', 'unsigned');
  t.true(count(terminal.written().slice(before), '\x1B[2K') < 8, 'only rows that change are redrawn');
  t.is(count(terminal.written(), '\x1B[2J'), 0);

  t.is(await terminal.end({ keys: 'q' }), 0);
  assertRestored(t, terminal);
});

test('NO_COLOR leaves no colour, and a signal restores the terminal', async (t) => {
  const terminal = open(t, ['samples/schroedinger.r'], { env: { NO_COLOR: '1' } });
  await terminal.type('', 'at the start');
  await terminal.type(' ', 'playing');
  t.true(terminal.written().includes('\x1B[7m'));
  t.notRegex(terminal.written(), /\[(3|4|9|10)[0-8][m;]/);
  t.is(await terminal.end({ signal: 'SIGTERM' }), 143);
  assertRestored(t, terminal);
});

test('Ctrl-C twice quits', async (t) => {
  const terminal = open(t, ['samples/hello.r']);
  await terminal.type('', 'at the start');
  t.regex(terminal.written(), /\[3[0-7]m/);
  await terminal.type('\x03', 'Ctrl-C again quits');
  t.is(await terminal.end({ keys: '\x03' }), 0);
  assertRestored(t, terminal);
});

const pasted = (text: string) => `\x1B[200~${text}\x1B[201~`;

/** The sequences of a click or a notch of the wheel on the first character of some text on the screen. */
function mouseOn(screen: string, text: string, button = 0): string {
  const rows = screen.split('\n');
  const row = rows.findIndex((each) => each.includes(text));
  if (row < 0) throw new Error(`${text} is not on the screen:\n${screen}`);
  const at = `\x1B[<${button};${rows[row].indexOf(text) + 1};${row + 1}`;
  return button === 0 ? `${at}M${at}m` : `${at}M`;
}

test('pasted lines are commands, and the mouse sets breakpoints, selects, scrolls and moves in time', async (t) => {
  const terminal = open(t, ['samples/planted-bug.r']);
  await terminal.type('', 'at the start');
  t.like(terminal.emulator.modes, { bracketedPasteMode: true, mouseTrackingMode: 'vt200' });
  await terminal.type(`:${pasted('until 17\nprint day + 1')}`, 'day + 1 = 46');
  await terminal.type(pasted('quit'), ':quit');
  await terminal.type('\x03', 'stepped to line 17');

  await terminal.type(mouseOn(terminal.screen(), '15 '), /breakpoint 1 at \S*planted-bug.r:15/);
  await terminal.type(mouseOn(terminal.screen(), 'trade day=45'), /21▷/);
  await terminal.type(mouseOn(terminal.screen(), '21▷', 64).repeat(6), '(defword price');
  await terminal.type('c', 'violation');
  const end = /cycle [\d,]+/.exec(terminal.screen())![0];
  t.false((await terminal.type(mouseOn(terminal.screen(), '━━━━━━━━●'), '◄ backward')).includes(end));

  // Yellow text cannot be read on a light background.
  t.notRegex(terminal.written(), /\[(33|93)m/);
  await terminal.type(':mouse off\r', 'left to the terminal');
  t.is(terminal.emulator.modes.mouseTrackingMode, 'none');
  t.is(await terminal.end({ signal: 'SIGHUP' }), 129);
  assertRestored(t, terminal);
});

for (const [env, hasColour] of [
  [{ TERM: 'vt100' }, false],
  [{ LANG: 'C' }, true],
] as const) {
  test(`a plain terminal gets ASCII, and colour only if it has it (${JSON.stringify(env)})`, async (t) => {
    const terminal = open(t, ['samples/planted-bug.r', '--continue'], { env });
    await terminal.type('', 'violation');
    t.regex(terminal.written(), /^[^\x80-\uffff]*$/);
    t.is(/\[(3|4|9|10)[0-8][m;]/.test(terminal.written()), hasColour);
  });
}

test("the Linux console has colour, but not the screen's characters or the mouse", (t) => {
  t.deepEqual(capabilitiesOf({ TERM: 'linux', LANG: 'en_GB.UTF-8' }), {
    colour: true,
    isAscii: true,
    hasMouse: false,
  });
});

test('Esc interrupts a step out of a PAL program that never ends, and a signal ends it', async (t) => {
  const terminal = open(t, [folderWith(t, { 'long.pal': compile(programText('long.r')).pal })('long.pal')]);
  await terminal.type('', 'at the start');
  await terminal.type('f', 'running');
  await terminal.type('\x1B', 'interrupted');
  await terminal.type(':finish 9\r', 'running');
  t.is(await terminal.end({ signal: 'SIGINT' }), 130);
  assertRestored(t, terminal);
});

test('with no terminal, the message points to `pendulum run`', (t) => {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['dist/bin/pendulum.js', 'samples/hello.r'],
    { encoding: 'utf8' },
  );
  t.deepEqual([status, stdout], [2, '']);
  t.regex(stderr, /needs a terminal[^]*pendulum run samples\/hello\.r/);
});
