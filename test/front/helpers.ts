import { readdirSync } from 'node:fs';
import { posix } from 'node:path';
import { analyse, type AnalyseOptions } from '../../src/languages/r/analyse.js';
import { CompileError } from '../../src/text/diagnostic.js';

/** The errors that the text is refused with; none if it is accepted. */
export function errorsOf(text: string, options?: AnalyseOptions) {
  try {
    analyse(text, options);
    return [];
  } catch (error) {
    if (error instanceof CompileError) return error.diagnostics;
    throw error;
  }
}

export const codesOf = (text: string, options?: AnalyseOptions) =>
  errorsOf(text, options).map(({ code }) => code);

export const underlined = ({ excerpt }) => excerpt.text.slice(excerpt.start, excerpt.end);

/** A program in which `statements` can use the static words `x` and `y` and the array `a`. */
export const inMain = (statements: string) =>
  `(defword x 1) (defword y 2) (defarray a 1 2 3)\n(defmain main ${statements})`;

/** Options under which the root file is main.r, and the only other files are these. */
export function withFiles(files: Record<string, string | Uint8Array>): AnalyseOptions {
  function loader(path: string, from: string) {
    const name = posix.join(posix.dirname(from), path);
    if (!(name in files)) throw new Error('no such file');
    return { name, key: name, bytes: Buffer.from(files[name]) };
  }
  return { file: 'main.r', loader };
}

export const rFilesUnder = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.r'))
    .map((name) => `${folder}/${name}`)
    .sort();

export const times = (amount: number, make: (index: number) => string) =>
  Array.from({ length: amount }, (_, index) => make(index)).join('\n');
