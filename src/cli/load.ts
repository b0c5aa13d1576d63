import { compile } from '../run/compile.js';
import type { Program } from '../run/program.js';
import { displayName, readNamedFile } from '../io/files.js';
import { parseInput } from '../run/input.js';
import { fileLoader, isPal, readSource, type Source } from '../io/sources.js';
import { unplaced, UsageError, usageError } from '../text/usage-error.js';
import { assemble } from '../pal/assemble.js';
import { executableOf, type Executable } from '../run/executable.js';
import type { Diagnostic } from '../text/diagnostic.js';
import type { Options } from './options.js';
import type { Terminal } from './terminal.js';

export function compileSource(
  { text, file, key }: Source,
  { optimise, portable, wrap }: Options,
  requireMain: boolean,
  loader = fileLoader,
): Program {
  return compile(text, { file, key, loader, optimise, portable, wrap, requireMain });
}

/** An R file whose subroutines or tests are wanted, so that it needs no `defmain`. */
export function loadRoutines(source: Source, options: Options): Program {
  if (isPal(source.file, source.text)) {
    const message = 'this is assembly, which has no subroutines or tests by name';
    throw new UsageError(unplaced(source.file, 'usage', message, 'to call it from R, use `defextern`'));
  }
  return compileSource(source, options, false);
}

/** A whole program, in R or PAL. Only the assembler's warnings are worth a run's attention. */
export function loadExecutable(
  path: string,
  options: Options,
): Executable & { warnings: readonly Diagnostic[] } {
  const source = readSource(path);
  if (!isPal(source.file, source.text)) {
    return { ...executableOf(compileSource(source, options, true).build), warnings: [] };
  }
  const image = assemble(source.text, { file: source.file, portable: options.portable });
  return { image, warnings: image.warnings };
}

export function loadInput(options: Options, terminal?: Terminal): ArrayLike<number> {
  const { input, inputFormat: format = 'numbers', inputLength: withLength = false } = options;
  const bytes = input === undefined ? new Uint8Array() : readNamedFile(input);
  const { words, warnings } = parseInput(bytes, { file: displayName(input ?? ''), format, withLength });
  for (const warning of warnings) terminal?.warn(warning);
  return words;
}

export function checkStandardInputIsReadOnce(paths: readonly string[], { input }: Options): void {
  if ([...paths, input].filter((path) => path === '-').length < 2) return;
  throw usageError('standard input is named twice, but can be read only once');
}
