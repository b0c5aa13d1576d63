import type { CheckedProgram } from '../../model/tree.js';
import { isPal, readSource } from '../../io/sources.js';
import { usageError } from '../../text/usage-error.js';
import { assemble } from '../../pal/assemble.js';
import { parseArgument } from '../../run/arguments.js';
import { describeVerdict } from '../../testing/describe.js';
import type { ArgumentChoice } from '../../testing/plan.js';
import { verify as verifyTarget } from '../../testing/verify.js';
import { CompileError } from '../../text/diagnostic.js';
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
}

/** Reads `n=5`, `n=0..20` or `a=table`. */
function parseChoice(program: CheckedProgram, text: string): [string, ArgumentChoice] {
  const [, name, first, last] = /^\s*([^=\s]+)\s*=\s*(.+?)(?:\s*\.\.\s*(.+?))?\s*$/s.exec(text) ?? [];
  const unreadable = () => usageError(`cannot read \`--arg ${text}\``, 'write `n=5`, `n=0..20` or `a=table`');
  if (name === undefined || first === undefined) throw unreadable();
  const min = parseArgument(program, first);
  if (last === undefined) return [name, min];
  const max = parseArgument(program, last);
  if (typeof min === 'string' || typeof max === 'string') throw unreadable();
  return [name, { min, max }];
}

function loadTarget(path: string, options: VerifyCommandOptions) {
  const source = readSource(path);
  if (isPal(source.file, source.text)) return { target: assemble(source.text, { file: source.file }) };
  const target = compileSource(source, options, false);
  if (options.sub === undefined && !target.checked.main) {
    throw new CompileError([
      { ...target.noMain(), suggestion: 'name a subroutine to check with `--sub NAME`' },
    ]);
  }
  const choices = options.arg?.map((text) => parseChoice(target.checked, text));
  return { target, args: choices && Object.fromEntries(choices) };
}

export async function verify(
  path: string,
  options: VerifyCommandOptions,
  terminal: Terminal,
): Promise<Outcome> {
  const { sub, seed, runs, engine, checks, maxCycles } = options;
  if (options.arg && sub === undefined) throw usageError('`--arg` needs `--sub NAME`');
  const { target, args } = loadTarget(path, options);
  const input = loadInput(options);
  const verdict = await drive(
    verifyTarget(target, { sub, args, seed, runs, engine, checks, maxCycles, input }),
    terminal,
  );
  const { failure, ...fields } = verdict;
  return {
    status: failure ? 'failed' : 'passed',
    diagnostics: failure ? [failure.diagnostic] : [],
    fields: { ...fields, failedCheck: failure?.check, arguments: failure?.args },
    text: `${describeVerdict(verdict)}\n`,
  };
}
