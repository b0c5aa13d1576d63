import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Loader } from '../../languages/r/analyse.js';
import { compile } from '../../run/compile.js';
import type { Program } from '../../run/program.js';
import { fileLoader, isPal, readSource } from '../../io/sources.js';
import { UsageError } from '../../text/usage-error.js';
import { assemble, type AssembledImage } from '../../pal/assemble.js';
import { decodeText } from '../../text/decode.js';
import { CompileError, type Diagnostic } from '../../text/diagnostic.js';
import { SourceFile } from '../../text/source.js';

/** A file as it was when it was read, and what became of it. */
export interface Document {
  readonly file: string;
  readonly isPal: boolean;
  /** The file itself first. */
  readonly sources: readonly SourceFile[];
  readonly diagnostics: readonly Diagnostic[];
  /** Absent if there are errors. */
  readonly program?: Program | AssembledImage;
  /** Whether it, or any file that it names, has since been saved, made or removed. */
  isStale(): boolean;
}

function stampOf(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return [ino, size, mtimeMs, ctimeMs].join();
  } catch {
    return 'missing';
  }
}

export function loadDocument(file: string, optimise: boolean): Document {
  // Stamps are taken before reading, so a save in between is seen next time.
  const stamps = new Map([[file, stampOf(file)]]);
  const isStale = () => [...stamps].some(([path, stamp]) => stampOf(path) !== stamp);
  const loaded = new Map<string, Uint8Array>();
  const loader: Loader = (path, from) => {
    const absolute = resolve(dirname(from), path);
    stamps.set(absolute, stampOf(absolute));
    const result = fileLoader(path, from);
    loaded.set(result.name, result.bytes);
    return result;
  };

  let text = '';
  try {
    const source = readSource(file);
    text = source.text;
    if (isPal(file, text)) {
      const program = assemble(text, { file });
      return {
        file,
        isPal: true,
        program,
        sources: [program.source],
        diagnostics: program.warnings,
        isStale,
      };
    }
    const program = compile(text, { file, key: source.key, loader, optimise, requireMain: false });
    if (program.checked.main) program.buildMain();
    return {
      file,
      isPal: false,
      program,
      sources: program.checked.sources,
      diagnostics: program.warnings,
      isStale,
    };
  } catch (error) {
    if (!(error instanceof CompileError || error instanceof UsageError)) throw error;
    const diagnostics = error instanceof CompileError ? error.diagnostics : [error.diagnostic];
    const others = [...loaded]
      .filter(([name]) => name !== file && diagnostics.some((each) => each.file === name))
      .map(([name, bytes]) => new SourceFile(name, decodeText(bytes)));
    return {
      file,
      isPal: isPal(file, text),
      sources: [new SourceFile(file, text), ...others],
      diagnostics,
      isStale,
    };
  }
}
