import { spawnSync } from 'node:child_process';
import test from 'ava';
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
  t.true(emulator.modes.wraparoundMode);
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

test('with no terminal, the message points to `pendulum run`', (t) => {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['dist/bin/pendulum.js', 'samples/hello.r'],
    { encoding: 'utf8' },
  );
  t.deepEqual([status, stdout], [2, '']);
  t.regex(stderr, /needs a terminal[^]*pendulum run samples\/hello\.r/);
});
