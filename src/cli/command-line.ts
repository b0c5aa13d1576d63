import { CommanderError } from 'commander';
import { usageError } from '../text/usage-error.js';
import { parseInteger } from '../text/integer.js';
import { defineCommands } from './commands.js';
import { NO_RUN } from './execute.js';
import { conclude, outcomeOfError, type Outcome } from './outcome.js';
import { Terminal } from './terminal.js';
import { tapReport } from './test-report.js';

/** Commander tells `-5` from an option, but not `-0xFF` or `-#b101`. */
function withDecimalNegatives(args: readonly string[]): string[] {
  return args.map((arg) => (/^-[0#][xbo]/i.test(arg) ? String(parseInteger(arg) ?? arg) : arg));
}

/** Commander would take `-O2` for `-O -2`, and complain of the number. */
function checkLevels(args: readonly string[]): void {
  const level = args.find((arg) => /^-O[1-9s]$/.test(arg));
  if (level) throw usageError(`there is no ${level}`, 'the levels are `-O0` and `-O`');
}

function asUsageError({ code, message }: CommanderError, command: string | undefined): Error {
  if (code === 'commander.help') return usageError('there is no such command', 'see `pendulum --help`');
  const [problem = '', guess] = message.replace(/^error: /, '').split('\n');
  const help = `see \`pendulum ${command ? `${command} ` : ''}--help\``;
  return usageError(problem, guess?.replace(/^\(D(.*)\)$/, 'd$1') ?? help);
}

function failure(error: unknown, command: string | undefined, args: readonly string[]): Outcome {
  const outcome = outcomeOfError(error instanceof CommanderError ? asUsageError(error, command) : error);
  if (command === 'test' && args.includes('--tap')) {
    const { file, message } = outcome.diagnostics[0]!;
    return { ...outcome, text: tapReport().abandon(file ? `${file}: ${message}` : message) };
  }
  if (command !== 'run' && command !== 'call' && command !== 'profile') return outcome;
  return { ...outcome, fields: { ...NO_RUN, restored: args.includes('--round-trip') ? false : undefined } };
}

/** Runs the command that the arguments name, and gives the exit status. Nothing is thrown. */
export async function commandLine(args: readonly string[]): Promise<number> {
  // The arguments are asked and not the parsed options, so that a usage error is JSON too.
  const terminal = new Terminal(args.includes('--json'));
  let result: Outcome | number = 0;
  const program = defineCommands(terminal, (outcome) => (result = outcome));
  const command = program.commands.find((each) => each.name() === args[0])?.name();
  try {
    checkLevels(args);
    await program.parseAsync(command === 'call' ? withDecimalNegatives(args) : args, { from: 'user' });
  } catch (error) {
    const showedHelp = error instanceof CommanderError && error.exitCode === 0;
    if (!showedHelp) result = failure(error, command, args);
  }
  return typeof result === 'number' ? result : conclude(result, terminal);
}
