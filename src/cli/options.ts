import { InvalidArgumentError, Option } from 'commander';
import { engines, type Engine } from '../../simulator/machine.js';
import { outputModes, type OutputMode } from '../../simulator/output.js';
import { INPUT_FORMATS, type InputFormat } from '../run/input.js';

/** The options that several commands share, as parsed. */
export interface Options {
  readonly optimise?: boolean;
  readonly portable?: boolean;
  readonly wrap?: boolean;
  readonly checks?: boolean;
  readonly input?: string;
  readonly inputFormat?: InputFormat;
  readonly inputLength?: boolean;
  readonly output?: OutputMode;
  readonly engine?: Engine;
  readonly maxCycles?: number;
  readonly roundTrip?: boolean;
  readonly dump?: boolean;
  readonly stats?: boolean;
  readonly json?: boolean;
}

/** Takes `1000000`, `1_000_000` and `1e6`. */
export function parseCount(text: string): number {
  const count = /^\d[\d_]*(\.\d+)?(e\d+)?$/i.test(text) ? Number(text.replaceAll('_', '')) : NaN;
  if (!Number.isSafeInteger(count))
    throw new InvalidArgumentError('It must be a whole number, such as 5000 or 1e9.');
  return count;
}

/** For a flag that may be given several times. */
export const collect = (text: string, earlier: string[] = []) => [...earlier, text];

/** Commander has no notation for `-O0`, nor for a short flag that is stored under another name. */
function level(flag: string, optimise: boolean, description: string): Option {
  const option = new Option('-O', description).preset(optimise);
  return Object.assign(option, { flags: flag, short: flag, attributeName: () => 'optimise' });
}

export const wrap = () => new Option('--wrap', 'let Janus arithmetic wrap, and not stop with `overflow`');

export const compilation = (byDefault: boolean) => [
  level('-O', true, `optimise${byDefault ? ' (default)' : ''}`),
  level('-O0', false, `do not optimise${byDefault ? '' : ' (default)'}`),
  new Option('--portable', "keep to the thesis's instruction fields, so that both PendVMs run it"),
  wrap(),
];

export const checks = (description = 'skip the run-time checks') => new Option('--no-checks', description);

export const input = () => [
  new Option('--input <file>', 'what `read` takes its words from; - is standard input'),
  new Option('--input-format <format>', 'how the input is made into words')
    .choices(INPUT_FORMATS)
    .default('numbers'),
  new Option('--input-length', 'put the count of the input words first'),
];

export const output = () =>
  new Option('--output <mode>', 'how the output words are shown').choices(outputModes).default('text');

export const engine = () =>
  new Option('--engine <engine>', 'all give the same state and cycle count').choices(engines).default('auto');

export const maxCycles = (description = 'stop with `cycle-limit` after this many cycles') =>
  new Option('--max-cycles <n>', description).argParser(parseCount);

export const json = () => new Option('--json', 'print one JSON object instead of text, also on failure');

export const execution = () => [
  ...compilation(true),
  checks(),
  ...input(),
  output(),
  engine(),
  maxCycles(),
  new Option('--round-trip', 'then run back to cycle 0 and compare with the loaded state'),
  new Option('--dump', 'then show the named or labelled words that changed'),
  new Option('--stats', 'cycles, instructions, garbage words and speed, on standard error'),
  json(),
];
