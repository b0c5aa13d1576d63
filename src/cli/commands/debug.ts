import { existsSync } from 'node:fs';
import { readSource } from '../../io/sources.js';
import { usageError } from '../../text/usage-error.js';
import { didYouMean } from '../../text/suggest.js';
import { loadInput } from '../load.js';
import type { Options } from '../options.js';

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
  options: Options,
  commands: readonly string[],
): Promise<number> {
  const [file] = operands;
  if (file === '-' || options.input === '-') {
    throw usageError('the debugger takes its keys from standard input, so it needs files by name');
  }
  checkOperands(operands, commands);
  if (options.json) throw usageError('the debugger has no JSON output', 'use `pendulum run FILE --json`');
  // An unreadable file is refused here, before the screen is taken over.
  if (file !== undefined) readSource(file);
  const { optimise = false, checks = true, engine, output: outputMode } = options;
  const input = loadInput(options);
  const { startUi } = await import('../../tui/start.js');
  return startUi({ file, optimise, checks, engine, input, outputMode });
}
