import { profile as sumUp } from '../../run/costs.js';
import { profileTables } from '../../profile/table.js';
import { execute } from '../execute.js';
import { loadExecutable } from '../load.js';
import type { Options } from '../options.js';
import type { Outcome } from '../outcome.js';
import type { Terminal } from '../terminal.js';

const COLUMNS_IN_A_FILE = 120;

/** A run that stops early still has a profile, up to where it stopped. */
export async function profile(path: string, options: Options, terminal: Terminal): Promise<Outcome> {
  const executable = loadExecutable(path, options);
  const counts = new Float64Array(executable.image.size);
  const outcome = await execute({ executable, counts, silent: true }, options, terminal);
  const costs = sumUp(executable, counts);
  const text = profileTables(costs, outcome.fields.cycles, process.stdout.columns || COLUMNS_IN_A_FILE);
  return { ...outcome, fields: { ...outcome.fields, ...costs }, text };
}
