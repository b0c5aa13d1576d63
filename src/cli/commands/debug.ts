import { existsSync } from 'node:fs';
import { readSource } from '../../io/sources.js';
import { usageError } from '../../text/usage-error.js';
import { didYouMean } from '../../text/suggest.js';
import { loadInput } from '../load.js';
import type { CommandContext } from '../definition.js';
import type { Options } from '../options.js';

export interface DebugFlags extends Options {
  readonly sub?: string;
  readonly arg?: readonly string[];
  readonly reverse?: boolean;
  readonly continue?: boolean;
  readonly mouse?: boolean;
}

/** `debug` is the default command, so a misspelt command arrives here as a file. */
function checkOperands([first, ...others]: readonly string[], commands: readonly string[]): void {
  if (first === undefined || (others.length === 0 && (existsSync(first) || /[./\\]/.test(first)))) return;
  if (commands.includes(first)) throw usageError(`options go after the command: \`pendulum ${first} …\``);
  if (existsSync(first)) throw usageError('the debugger opens one file at a time');
  const suggestion = didYouMean(first, commands) ?? 'see `pendulum --help`';
  throw usageError(`\`${first}\` is neither a command nor a file`, suggestion);
}

/** Gives the exit status. */
export async function debug(
  operands: readonly string[],
  options: DebugFlags,
  { commandNames, terminal }: CommandContext,
): Promise<number> {
  const [file] = operands;
  if (file === '-' || options.input === '-') {
    throw usageError('the debugger takes its keys from standard input, so it needs files by name');
  }
  checkOperands(operands, commandNames);
  if (options.json) throw usageError('the debugger has no JSON output', 'use `pendulum run FILE --json`');
  // An unreadable file is refused here, before the screen is taken over.
  if (file !== undefined) readSource(file);
  const {
    optimise = false,
    checks = true,
    portable,
    wrap,
    engine,
    sub,
    arg: args = [],
    reverse = false,
  } = options;
  if (sub === undefined && (args.length > 0 || reverse))
    throw usageError('`--arg` and `--reverse` go with `--sub NAME`');
  if (file === undefined && (sub !== undefined || options.continue)) throw usageError('name the file to run');
  const input = loadInput(options, terminal);
  const { startUi } = await import('../../tui/start.js');
  return startUi({
    file,
    optimise,
    portable,
    wrap,
    checks,
    engine,
    input,
    outputMode: options.output,
    inputOptions: { format: options.inputFormat ?? 'numbers', withLength: options.inputLength ?? false },
    call: sub === undefined ? undefined : { sub, args, reverse },
    continues: options.continue,
    mouse: options.mouse,
  });
}
