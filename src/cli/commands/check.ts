import type { Program } from '../../run/program.js';
import { expandFolder, fileKey, isPal, readSource } from '../../io/sources.js';
import { unplaced, UsageError } from '../../text/usage-error.js';
import { assemble } from '../../pal/assemble.js';
import { headline, type Diagnostic } from '../../text/diagnostic.js';
import { compileSource } from '../load.js';
import type { Options } from '../options.js';
import { outcomeOfError, type Outcome } from '../outcome.js';

export function check(paths: readonly string[], options: Options): Outcome {
  const included = new Set<string>();
  const withNothingToRun = new Map<string, Program>();
  let wrongUsage = false;

  function attempt(work: () => readonly Diagnostic[]): readonly Diagnostic[] {
    try {
      return work();
    } catch (error) {
      const outcome = outcomeOfError(error);
      wrongUsage ||= outcome.wrongUsage ?? false;
      return outcome.diagnostics;
    }
  }

  function checkFile(path: string): readonly Diagnostic[] {
    const source = readSource(path);
    if (isPal(source.file, source.text))
      return assemble(source.text, { file: source.file, portable: options.portable }).warnings;
    const program = compileSource(source, options, false);
    const { main, tests, sources } = program.checked;
    for (const { name } of sources.slice(1)) included.add(fileKey(name));
    // Some limits are only met while the code is being made.
    if (main) program.buildMain();
    else if (tests.length === 0) withNothingToRun.set(source.key, program);
    return program.warnings;
  }

  function checkPath(path: string): readonly Diagnostic[] {
    const files = expandFolder(path);
    if (files.length === 0)
      throw new UsageError(unplaced(path, 'usage', 'this folder has no R or Janus files'));
    return files.flatMap((file) => attempt(() => checkFile(file)));
  }

  const found = paths.flatMap((path) => attempt(() => checkPath(path)));
  for (const [key, program] of withNothingToRun) {
    if (!included.has(key)) found.push(program.noMain());
  }
  // A file that several others include would be reported once for each.
  const diagnostics = [...new Map(found.map((diagnostic) => [headline(diagnostic), diagnostic])).values()];
  return {
    status: diagnostics.some(({ severity }) => severity === 'error') ? 'error' : 'finished',
    diagnostics,
    wrongUsage,
  };
}
