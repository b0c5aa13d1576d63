/** Takes over the terminal, and gives it back however the process ends. */
import { writeSync } from 'node:fs';
import { constants } from 'node:os';
import { render } from 'ink';
import { App } from '../components/app.js';
import { Store } from '../input/store.js';
import type { UiOptions } from '../state/options.js';
import { capabilitiesOf } from './capabilities.js';
import { FrameWriter } from './frame-writer.js';
import { commandRunner } from './subprocess.js';

/** The alternate screen, no cursor, and no wrapping: a character wider than expected then spoils only its row. */
const TAKE_OVER = '\x1B[?1049h\x1B[?25l\x1B[?7l';
const GIVE_BACK = '\x1B[?7h\x1B[?1049l\x1B[?25h';

const [PASTE_ON, PASTE_OFF] = ['\x1B[?2004h', '\x1B[?2004l'];
const [MOUSE_ON, MOUSE_OFF] = ['\x1B[?1000h\x1B[?1006h', '\x1B[?1006l\x1B[?1000l'];

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

function send(sequence: string): void {
  try {
    writeSync(process.stdout.fd, sequence);
  } catch {
    // The terminal has gone, so there is nothing to restore.
  }
}

export async function runInTerminal(options: UiOptions): Promise<void> {
  const { stdin, stdout } = process;
  const frames = new FrameWriter(stdout);
  const size = () => ({ width: frames.columns, height: frames.rows });
  const runCommand = commandRunner([...process.execArgv, process.argv[1]!]);
  const { colour, isAscii, hasMouse } = capabilitiesOf(process.env);
  const host = { runCommand, quit: () => ink.unmount(), suspend, repaint, useMouse };
  const store = new Store({ ...options, isAscii }, host, size());
  let [isOver, usesMouse] = [false, hasMouse && options.mouse !== false];

  const takeOver = () => send(TAKE_OVER + PASTE_ON + (usesMouse ? MOUSE_ON : ''));
  const handBack = () => send((usesMouse ? MOUSE_OFF : '') + PASTE_OFF + GIVE_BACK);

  function useMouse(isUsed: boolean): void {
    usesMouse = isUsed;
    send(isUsed ? MOUSE_ON : MOUSE_OFF);
  }

  function repaint(): void {
    frames.forget();
    store.resize(size());
  }

  function suspend(): void {
    if (process.platform === 'win32') return;
    handBack();
    stdin.setRawMode(false);
    // As the terminal would, this stops the whole job, with any `npx` that started it.
    process.kill(0, 'SIGTSTP');
    stdin.setRawMode(true);
    takeOver();
    repaint();
  }

  function giveBack(): void {
    if (isOver) return;
    isOver = true;
    store.close();
    ink.unmount();
    stdout.off('resize', repaint);
    handBack();
  }

  stdin.setRawMode(true);
  takeOver();
  // In `debug` mode Ink writes each frame whole, and nothing else.
  const ink = render(<App store={store} colour={colour} />, {
    stdout: frames as NodeJS.WritableStream as NodeJS.WriteStream,
    debug: true,
    exitOnCtrlC: false,
    patchConsole: false,
  });
  stdout.on('resize', repaint);
  process.on('exit', giveBack).on('uncaughtExceptionMonitor', giveBack);
  for (const signal of ENDING_SIGNALS)
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  try {
    await ink.waitUntilExit();
  } finally {
    giveBack();
  }
}
