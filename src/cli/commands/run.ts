import { execute } from '../execute.js';
import { loadExecutable } from '../load.js';
import type { Options } from '../options.js';
import type { Outcome } from '../outcome.js';
import type { Terminal } from '../terminal.js';

export async function run(path: string, options: Options, terminal: Terminal): Promise<Outcome> {
  const executable = loadExecutable(path, options);
  const outcome = await execute({ executable }, options, terminal);
  return { ...outcome, diagnostics: [...outcome.diagnostics, ...executable.warnings] };
}
