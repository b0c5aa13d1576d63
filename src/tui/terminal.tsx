/** Takes over the terminal, and gives it back however the process ends. */
import { writeSync } from 'node:fs';
import { constants } from 'node:os';
import { type Instance, render } from 'ink';
import { App } from './components/app.js';
import type { Size, UiOptions } from './state/options.js';
import { Store } from './store.js';
import { commandRunner } from './subprocess.js';

/** The alternate screen, with no wrapping: a character that is wider than expected then spoils only its row. */
const TAKE_OVER = '\x1B[?1049h\x1B[?7l';
const GIVE_BACK = '\x1B[?7h\x1B[?1049l\x1B[?25h';
const CLEAR = '\x1B[2J\x1B[H';

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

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

export function runInTerminal(options: UiOptions): Promise<void> {
  return new Promise((resolve, reject) => {
    const { stdout } = process;
    const runCommand = commandRunner([...process.execArgv, process.argv[1]!]);
    const store = new Store(options, { runCommand, quit, suspend }, usableSize(stdout));
    let ink: Instance | undefined;

    /** Ink redraws only the rows that it thinks have changed, so a spoilt screen needs a fresh instance. */
    function paint(): void {
      if (ink) ink.unmount();
      else send(TAKE_OVER);
      send(CLEAR);
      store.resize(usableSize(stdout));
      const settings = { incrementalRendering: true, exitOnCtrlC: false, patchConsole: false, maxFps: 60 };
      ink = render(<App store={store} colour={!process.env.NO_COLOR} />, settings);
      ink.waitUntilExit().catch((error: unknown) => {
        reject(error);
        quit();
      });
      // Ink's own handler would draw the old frame at the new size.
      stdout.removeAllListeners('resize').on('resize', paint);
    }

    function giveBack(): void {
      if (!ink) return;
      stdout.off('resize', paint);
      ink.unmount();
      ink = undefined;
      send(GIVE_BACK);
    }

    function suspend(): void {
      if (process.platform === 'win32') return;
      giveBack();
      process.kill(0, 'SIGTSTP');
      paint();
    }

    function quit(): void {
      store.close();
      giveBack();
      resolve();
    }

    process.prependListener('exit', quit).on('uncaughtExceptionMonitor', quit);
    for (const signal of ENDING_SIGNALS) process.on(signal, () => process.exit(128 + constants.signals[signal]));
    paint();
  });
}
