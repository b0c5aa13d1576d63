import { usageError } from '../text/usage-error.js';
import type { UiOptions } from './state/options.js';

/** Runs the UI until the person leaves it, and gives the exit status. */
export async function startUi(options: UiOptions): Promise<number> {
  if (!process.stdin.isTTY || !process.stdout.isTTY || process.env.TERM === 'dumb') {
    const file = options.file ?? 'FILE';
    throw usageError(
      'the debugger needs a terminal for its input and output',
      `to run a program without one, use \`pendulum run ${file}\``,
    );
  }

  // Both are read as Ink and React load. Under CI, Ink would write its last frame again on leaving.
  delete process.env.CI;
  delete process.env.CONTINUOUS_INTEGRATION;
  process.env.NODE_ENV = 'production';
  const { runInTerminal } = await import('./terminal/terminal.js');
  await runInTerminal(options);
  return 0;
}
