/** Takes over the terminal, and gives it back however the process ends. */
import { writeSync } from 'node:fs';
import { constants } from 'node:os';
import { render } from 'ink';
import { App } from './components/app.js';
import type { Size, UiOptions } from './state/options.js';
import { Store } from './store.js';
import { commandRunner } from './subprocess.js';

const CLEAR = '\x1B[2J\x1B[H';
/** The alternate screen, no cursor, and no wrapping: a character wider than expected then spoils only its row. */
const TAKE_OVER = `\x1B[?1049h\x1B[?25l\x1B[?7l${CLEAR}`;
const GIVE_BACK = '\x1B[?7h\x1B[?25h\x1B[?1049l';

const ENDING_SIGNALS = ['SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

/**
 * Ink clears the whole screen for every frame that is as tall as the terminal, and erases the last cell of
 * a row that is as wide.
 */
function usableSize({ columns, rows }: NodeJS.WriteStream): Size {
  return { width: Math.max(1, (columns || 80) - 1), height: Math.max(1, (rows || 24) - 1) };
}

function send(sequence: string): void {
  try {
    writeSync(process.stdout.fd, sequence);
  } catch {
    // The terminal has gone, so there is nothing to restore.
  }
}

export async function runInTerminal(options: UiOptions): Promise<void> {
  const { stdin, stdout } = process;
  const runCommand = commandRunner([...process.execArgv, process.argv[1]!]);
  const store = new Store(options, { runCommand, quit: () => ink.unmount(), suspend }, usableSize(stdout));
  const colour = !process.env.NO_COLOR;

  let isTakenOver = false;
  function setTakenOver(wanted: boolean): void {
    if (isTakenOver !== wanted) send((isTakenOver = wanted) ? TAKE_OVER : GIVE_BACK);
  }

  /** Ink redraws only the rows that it thinks have changed, so it must forget them all. */
  function repaint(): void {
    ink.clear();
    send(CLEAR);
    store.resize(usableSize(stdout));
  }

  function suspend(): void {
    if (process.platform === 'win32') return;
    setTakenOver(false);
    stdin.setRawMode(false);
    process.kill(process.pid, 'SIGTSTP');
    stdin.setRawMode(true);
    setTakenOver(true);
    repaint();
  }

  function giveBack(): void {
    store.close();
    setTakenOver(false);
  }

  setTakenOver(true);
  const ink = render(<App store={store} colour={colour} />, {
    incrementalRendering: true,
    exitOnCtrlC: false,
    patchConsole: false,
  });
  // Ink's own handler would first draw the old frame at the new size.
  stdout.removeAllListeners('resize').on('resize', repaint);
  process.on('exit', giveBack).on('uncaughtExceptionMonitor', giveBack);
  for (const signal of ENDING_SIGNALS)
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  try {
    await ink.waitUntilExit();
  } finally {
    stdout.off('resize', repaint);
    giveBack();
  }
}
