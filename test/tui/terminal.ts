import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import type { Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import xterm from '@xterm/headless';
import { waitForScreen } from './wait.js';

const pathOf = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

/** The built `pendulum` command in a real pseudo-terminal, with an emulator to read its screen. */
export function inTerminal(
  args: string[],
  { columns = 80, rows = 24, env = {}, cwd = pathOf('../..') } = {},
) {
  const emulator = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
  const command = [process.execPath, pathOf('../../dist/bin/pendulum.js'), ...args];
  const child = spawn('python3', [pathOf('in-terminal.py'), `${columns}`, `${rows}`, ...command], {
    cwd,
    env: { PATH: process.env.PATH, TERM: 'xterm-256color', ...env },
    stdio: ['pipe', 'pipe', 'inherit', 'pipe'],
  });
  const control = child.stdio[3] as Writable;
  let written = '';
  child.stdout!.setEncoding('utf8').on('data', (text) => {
    written += text;
    emulator.write(text);
  });
  const closed = once(child, 'close');

  const screen = () =>
    Array.from({ length: emulator.rows }, (_, row) => {
      const { active } = emulator.buffer;
      return active.getLine(active.baseY + row)!.translateToString(true);
    }).join('\n');

  return {
    emulator,
    screen,
    /** Every byte that the command has written. */
    written: () => written,
    /** Types the keys, and gives the screen once it shows `wanted`. */
    async type(keys: string, wanted: string | RegExp) {
      child.stdin!.write(keys);
      return waitForScreen(screen, wanted);
    },
    resize(newColumns: number, newRows: number) {
      emulator.resize(newColumns, newRows);
      control.write(`${newColumns} ${newRows}\n`);
    },
    /** Ends the command by a key or a signal, and gives its status. */
    async end(how: { keys: string } | { signal: NodeJS.Signals }): Promise<number> {
      if ('keys' in how) child.stdin!.write(how.keys);
      else control.write(`${constants.signals[how.signal]}\n`);
      const [status] = await closed;
      await new Promise<void>((resolve) => emulator.write('', resolve));
      return status;
    },
    close: () => void child.stdin!.end(),
  };
}
