import type { Image } from '../../../simulator/image.js';
import { readSource } from '../../io/sources.js';
import { assemble } from '../../pal/assemble.js';
import { findSubroutine } from '../../run/arguments.js';
import { isPal } from '../../run/languages.js';
import { parseNamedChoices } from '../../run/named-arguments.js';
import type { Program } from '../../run/program.js';
import { debugCommand, describeVerdict } from '../../testing/describe.js';
import { hasPassed, type Verdict, type VerifyOptions } from '../../testing/verdict.js';
import { verify as verifyTarget } from '../../testing/verify.js';
import { CompileError } from '../../text/diagnostic.js';
import { usageError } from '../../text/usage-error.js';
import { drive } from '../drive.js';
import { compileSource, loadInput } from '../load.js';
import type { Options } from '../options.js';
import type { Outcome } from '../outcome.js';
import type { Terminal } from '../terminal.js';

interface VerifyCommandOptions extends Options {
  readonly sub?: string;
  readonly arg?: readonly string[];
  readonly seed?: number;
  readonly runs?: number;
  readonly prove?: boolean;
  readonly timeLimit?: number;
}

type Subject = { readonly target: Program | Image } & Pick<VerifyOptions, 'args' | 'statics'>;

function loadSubject(path: string, options: VerifyCommandOptions): Subject {
  const { sub, arg = [], portable } = options;
  const source = readSource(path);
  if (isPal(source.file, source.text))
    return { target: assemble(source.text, { file: source.file, portable }) };
  const target = compileSource(source, options, false);
  if (sub === undefined && !target.checked.main) {
    throw new CompileError([
      { ...target.noMain(), suggestion: 'name a subroutine to check with `--sub NAME`' },
    ]);
  }
  if (sub === undefined) return { target };
  const { args, statics } = parseNamedChoices(target.checked, findSubroutine(target.checked, sub), arg);
  return { target, args: Object.fromEntries(args), statics: Object.fromEntries(statics) };
}

/** The flags without which the debugger would make another run. */
function flagsToKeep({ wrap, checks, input, inputFormat, inputLength }: Options): string[] {
  const reading = input === undefined ? [] : ['--input', input === '-' ? 'INPUT' : input];
  return [
    ...(wrap ? ['--wrap'] : []),
    ...(checks === false ? ['--no-checks'] : []),
    ...reading,
    ...(inputFormat && inputFormat !== 'numbers' ? ['--input-format', inputFormat] : []),
    ...(inputLength ? ['--input-length'] : []),
  ];
}

async function verdictOf(path: string, options: VerifyCommandOptions, terminal: Terminal): Promise<Verdict> {
  const { sub, seed, runs, engine, checks, maxCycles, timeLimit } = options;
  const { target, args, statics } = loadSubject(path, options);
  const asked = {
    sub,
    args,
    statics,
    seed,
    runs,
    engine,
    checks,
    maxCycles,
    input: loadInput(options, terminal),
  };
  const caller = { face: 'command' } as const;
  if (!options.prove) return drive(verifyTarget(target, asked, caller), terminal);
  const { proveSubroutine } = await import('../../testing/proof/prove.js');
  const { startSolver } = await import('../../io/solver.js');
  return drive(proveSubroutine(target as Program, { ...asked, timeLimit }, caller, startSolver), terminal);
}

export async function verify(
  path: string,
  options: VerifyCommandOptions,
  terminal: Terminal,
): Promise<Outcome> {
  if (options.arg && options.sub === undefined) throw usageError('`--arg` needs `--sub NAME`');
  if (options.timeLimit !== undefined && !options.prove) throw usageError('`--time-limit` needs `--prove`');
  const verdict = await verdictOf(path, options, terminal);
  const { failure, ...fields } = verdict;
  const debug = debugCommand(verdict, path === '-' ? 'FILE' : path, flagsToKeep(options));
  const { check: failedCheck, args, statics, advice } = failure ?? {};
  return {
    status: hasPassed(verdict) ? 'passed' : 'failed',
    diagnostics: failure ? [failure.diagnostic] : [],
    fields: { ...fields, notation: undefined, failedCheck, arguments: args, statics, advice, debug },
    text: `${describeVerdict(verdict, debug)}\n`,
  };
}
