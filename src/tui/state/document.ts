import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { readFileBytes } from '../../io/files.js';
import { fileLoader, readSource } from '../../io/sources.js';
import type { Loader } from '../../model/analysis.js';
import { assemble, type AssembledImage } from '../../pal/assemble.js';
import { compile } from '../../run/compile.js';
import { isPal } from '../../run/languages.js';
import { Program } from '../../run/program.js';
import { decodeText } from '../../text/decode.js';
import { CompileError, type Diagnostic } from '../../text/diagnostic.js';
import { SourceFile } from '../../text/source.js';
import { UsageError } from '../../text/usage-error.js';
import type { BuildOptions } from './options.js';

/** A file as it was when it was read, and what became of it. */
export interface Document {
  readonly file: string;
  readonly isPal: boolean;
  /** The file itself first. */
  readonly sources: readonly SourceFile[];
  readonly diagnostics: readonly Diagnostic[];
  /** Absent if there are errors. */
  readonly program?: Program | AssembledImage;
  /** Whether it, or any file that it names, has since been changed, made or removed. */
  isStale(): boolean;
}

export function whyNothingRuns(document: Document | undefined): string {
  if (!(document?.program instanceof Program)) return 'nothing can run until the errors are mended';
  const { language, tests } = document.program.checked;
  const main = language.keywords.includes('defmain') ? 'defmain' : 'main';
  return `there is no \`${main}\`: run a routine with :call NAME ARGUMENT…${tests.length > 0 ? ', or the tests with :test' : ''}`;
}

function stampOf(path: string): string {
  try {
    const stats = statSync(path);
    return stats.isFile() ? [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join() : 'special';
  } catch {
    return 'missing';
  }
}

/** A pipe can be read only once, and that is left to the compiler. */
function contentOf(path: string, stamp: string): Buffer | undefined {
  try {
    return stamp === 'special' ? undefined : Buffer.from(readFileBytes(path));
  } catch {
    return undefined;
  }
}

/** Notes files before they are read, so that a save in between is seen next time. */
class FileWatch {
  readonly #files = new Map<string, { stamp: string; content: Buffer | undefined }>();

  add(path: string): void {
    const stamp = stampOf(path);
    this.#files.set(path, { stamp, content: contentOf(path, stamp) });
  }

  /** A save that changes no byte is no change. */
  hasChanged(): boolean {
    return [...this.#files].some(([path, known]) => {
      const stamp = stampOf(path);
      if (stamp === known.stamp) return false;
      const content = contentOf(path, stamp);
      const isSame = content && known.content ? content.equals(known.content) : content === known.content;
      if (isSame) known.stamp = stamp;
      return !isSame;
    });
  }
}

export function loadDocument(file: string, { optimise = false, portable, wrap }: BuildOptions): Document {
  const watch = new FileWatch();
  const isStale = () => watch.hasChanged();
  const loaded = new Map<string, Uint8Array>();
  const loader: Loader = (path, from) => {
    watch.add(resolve(dirname(from), path));
    const result = fileLoader(path, from);
    loaded.set(result.name, result.bytes);
    return result;
  };

  let text = '';
  try {
    watch.add(file);
    const source = readSource(file);
    text = source.text;
    if (isPal(file, text)) {
      const program = assemble(text, { file, portable });
      return {
        file,
        isPal: true,
        program,
        sources: [program.source],
        diagnostics: program.warnings,
        isStale,
      };
    }
    const program = compile(text, {
      file,
      key: source.key,
      loader,
      optimise,
      portable,
      wrap,
      requireMain: false,
    });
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
