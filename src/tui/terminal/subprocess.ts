import { spawn } from 'node:child_process';
import type { Host } from '../state/options.js';

/** A report is read on a page, which has no use for more. */
const MOST_CHARACTERS = 1 << 20;

/** Runs commands through Node with these arguments, which name the `pendulum` script. */
export function commandRunner(nodeArguments: readonly string[]): Host['runCommand'] {
  return (args, signal) =>
    new Promise((resolve) => {
      const env = { ...process.env, FORCE_COLOR: undefined };
      const child = spawn(process.execPath, [...nodeArguments, ...args], {
        signal,
        killSignal: 'SIGKILL',
        env,
        stdio: ['ignore', 'pipe', 'pipe'],
      });
      let text = '';
      for (const stream of [child.stdout, child.stderr]) {
        stream
          .setEncoding('utf8')
          .on('data', (more: string) => (text = (text + more).slice(-MOST_CHARACTERS)));
      }
      child.on('error', (error) => resolve({ text: error.message, passed: false }));
      child.on('close', (status) => resolve({ text, passed: status === 0 }));
    });
}
