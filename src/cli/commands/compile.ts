import { instructionCount } from '../../../simulator/image.js';
import type { Loader } from '../../model/analysis.js';
import { fileLoader, isSameFile, isPal, readSource, type Source } from '../../io/sources.js';
import { unplaced, UsageError, usageError } from '../../text/usage-error.js';
import { namesStandardOutput, writeWholeFile } from '../../io/write-file.js';
import { assemble } from '../../pal/assemble.js';
import { parsePal } from '../../pal/parse.js';
import { printPal } from '../../pal/print.js';
import { compileSource } from '../load.js';
import type { Options } from '../options.js';
import type { Outcome } from '../outcome.js';

export interface CompileCommandOptions extends Options {
  readonly o?: string;
  readonly emit: 'pal' | 'ir';
}

function translate(source: Source, options: CompileCommandOptions, loader: Loader) {
  if (isPal(source.file, source.text)) {
    if (options.emit === 'ir') throw usageError('assembly has no intermediate form');
    const image = assemble(source.text, { file: source.file, portable: options.portable });
    return { text: printPal(parsePal(image.source)), image, warnings: image.warnings };
  }
  const program = compileSource(source, options, true, loader);
  const text = options.emit === 'ir' ? program.build.irText() : program.pal;
  return { text, image: program.image, warnings: program.warnings };
}

export function compile(path: string, options: CompileCommandOptions): Outcome {
  const source = readSource(path);
  const filesRead = new Set([source.key]);
  const { text, image, warnings } = translate(source, options, (...request) => {
    const file = fileLoader(...request);
    filesRead.add(file.key);
    return file;
  });
  const outcome = { status: 'finished', diagnostics: warnings } as const;
  const fields = { instructions: instructionCount(image) };
  const { o: target = '-', emit } = options;
  if (namesStandardOutput(target)) return { ...outcome, text, fields: { ...fields, [emit]: text } };

  if ([...filesRead].some((read) => isSameFile(read, target))) {
    const message = 'the program is made from this file, which the output would replace';
    throw new UsageError(unplaced(target, 'usage', message, 'give `-o` another name'));
  }
  writeWholeFile(target, text);
  return { ...outcome, fields };
}
