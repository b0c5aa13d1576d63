/** Finds the library's routines by name without parsing it, so that a program pays only for what it calls. */
import { SourceFile } from '../../../text/source.js';
import { libraryTexts } from './texts.generated.js';

export interface LibraryEntry {
  readonly source: SourceFile;
  /** Where the routine's `defsub` starts. */
  readonly offset: number;
}

const RUNTIME_FILE = 'runtime.r';

/** The library writes each `defsub` at the left margin, in lower case. */
function indexOf(files: readonly string[]): ReadonlyMap<string, LibraryEntry> {
  const entries = new Map<string, LibraryEntry>();
  for (const file of files) {
    const source = new SourceFile(`library/${file}`, libraryTexts[file] ?? '', true);
    for (const found of source.text.matchAll(/^\(defsub ([\w-]+)/gm)) {
      entries.set(found[1]!, { source, offset: found.index });
    }
  }
  return entries;
}

export const standardLibrary = indexOf(Object.keys(libraryTexts).filter((file) => file !== RUNTIME_FILE));

/** The routines that only the compiler calls. */
export const runtimeLibrary = indexOf([RUNTIME_FILE]);

/** Whether programs may call this. A leading `_` marks a private routine, but the 1997 library had `_smf`. */
export const isLibraryName = (name: string): boolean =>
  standardLibrary.has(name) && (!name.startsWith('_') || name === '_smf');
