/** Finds the library's routines by name without parsing it, so that a program pays only for what it calls. */
import { formHeads } from '../../../../grammar/r-heads.js';
import { SourceFile } from '../../../text/source.js';
import { libraryTexts } from './texts.generated.js';

export interface LibraryEntry {
  readonly source: SourceFile;
  /** Where the routine's `defsub` starts. */
  readonly offset: number;
}

export interface Library {
  find(name: string): LibraryEntry | undefined;
  names(): string[];
}

const RUNTIME_FILE = 'runtime.r';

/** The library writes its names in lower case, so a file is read only if its text holds the name that is wanted. */
function libraryOf(files: readonly string[]): Library {
  const entries = new Map<string, LibraryEntry>();
  const unread = new Set(files);

  function read(file: string): void {
    unread.delete(file);
    const source = new SourceFile(`library/${file}`, libraryTexts[file]!, true);
    for (const { keyword, name, offset } of formHeads(source.text)) {
      if (keyword === 'defsub') entries.set(name, { source, offset });
    }
  }

  return {
    find(name) {
      for (const file of unread) if (!entries.has(name) && libraryTexts[file]!.includes(name)) read(file);
      return entries.get(name);
    },
    names() {
      unread.forEach(read);
      return [...entries.keys()].sort();
    },
  };
}

export const standardLibrary = libraryOf(Object.keys(libraryTexts).filter((file) => file !== RUNTIME_FILE));

/** The routines that only the compiler calls. */
export const runtimeLibrary = libraryOf([RUNTIME_FILE]);

/** Whether programs may call this. A leading `_` marks a private routine, but the 1997 library had `_smf`. */
export const isLibraryName = (name: string): boolean =>
  (!name.startsWith('_') || name === '_smf') && standardLibrary.find(name) !== undefined;
