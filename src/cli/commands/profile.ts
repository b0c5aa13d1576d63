import { spaceChart } from '../../profile/chart.js';
import { measureSpace } from '../../profile/space.js';
import { profileTables } from '../../profile/table.js';
import { profile as sumUp } from '../../run/costs.js';
import type { Executable } from '../../run/executable.js';
import { drive } from '../drive.js';
import { execute } from '../execute.js';
import { loadExecutable, loadInput } from '../load.js';
import type { Options } from '../options.js';
import type { Outcome } from '../outcome.js';
import type { Terminal } from '../terminal.js';

interface ProfileCommandOptions extends Options {
  readonly space?: boolean;
}

const COLUMNS_IN_A_FILE = 120;

const columns = () => process.stdout.columns || COLUMNS_IN_A_FILE;

async function profileTime(executable: Executable, options: Options, terminal: Terminal): Promise<Outcome> {
  const counts = new Float64Array(executable.image.size);
  const outcome = await execute({ executable, counts, silent: true }, options, terminal);
  const costs = sumUp(executable, counts);
  const text = profileTables(costs, outcome.fields.cycles, columns());
  return { ...outcome, fields: { ...outcome.fields, ...costs }, text };
}

async function profileSpace(executable: Executable, options: Options, terminal: Terminal): Promise<Outcome> {
  const input = loadInput(options, terminal);
  const outcome = await execute({ executable, input, silent: true }, options, terminal);
  const { cycles } = outcome.fields;
  const space = await drive(measureSpace(executable, cycles, { engine: options.engine, input }), terminal);
  return { ...outcome, fields: { ...outcome.fields, space }, text: spaceChart(space, cycles, columns()) };
}

/** A run that stops early still has a profile, up to where it stopped. */
export function profile(path: string, options: ProfileCommandOptions, terminal: Terminal): Promise<Outcome> {
  return (options.space ? profileSpace : profileTime)(loadExecutable(path, options), options, terminal);
}
