/** What a front end makes of a text, however broken the text is. */
import type { Diagnostic } from '../text/diagnostic.js';
import type { SourceFile, Span } from '../text/source.js';
import type { CheckedProgram, Routine } from './tree.js';

export interface LoadedFile {
  /** What messages call the file. It is the `from` of the paths that it names in turn. */
  readonly name: string;
  /** The same for every path to one file. */
  readonly key: string;
  readonly bytes: Uint8Array;
}

/** Reads `path`, as written in the file named `from`. It throws an Error that says why it cannot. */
export type Loader = (path: string, from: string) => LoadedFile;

export interface AnalyseOptions {
  /** What messages call the text, and what the paths in it are relative to. */
  readonly file?: string;
  /** The loader's key for this file, so that a cycle of includes does not bring it in again. */
  readonly key?: string;
  readonly loader?: Loader;
  /** True unless told otherwise. */
  readonly requireMain?: boolean;
  /** Arithmetic wraps, in a language where it would otherwise stop with `overflow`. */
  readonly wrap?: boolean;
}

export type DefinitionKind = 'routine' | 'function' | 'test' | 'data' | 'constant' | 'parameter' | 'local';

/** A name that the program or its library defines. */
export interface Definition {
  readonly kind: DefinitionKind;
  readonly name: string;
  /** The name, where it is defined. */
  readonly span: Span;
  /** The whole form or declaration. */
  readonly extent: Span;
  /** Every other mention of it. */
  readonly uses: readonly Span[];
  /** Where it can be used. Absent for a global. */
  readonly visibleIn?: Span;
  /** For a routine or a function, as written. */
  readonly parameters?: readonly string[];
  /** For a routine: as much of it as could be resolved, with its effects. */
  readonly routine?: Routine;
}

export interface Analysis {
  /** The root file first, then the files that it names. */
  readonly sources: readonly SourceFile[];
  /** In reading order. */
  readonly errors: readonly Diagnostic[];
  /** Absent if there are errors. */
  readonly program?: CheckedProgram;
  /** Those that can be told in spite of the errors. */
  warnings(): readonly Diagnostic[];
  /** The program's own, and those of the library that it may use. */
  definitions(): readonly Definition[];
}
