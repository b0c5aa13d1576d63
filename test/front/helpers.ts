import { readdirSync } from 'node:fs';
import { posix } from 'node:path';
import { r } from '../../src/languages/r/language.js';
import type { AnalyseOptions } from '../../src/model/analysis.js';
import { CompileError } from '../../src/text/diagnostic.js';

export function analyse(text: string, options?: AnalyseOptions) {
  const { program, errors } = r.analyse(text, options);
  if (!program) throw new CompileError(errors);
  return program;
}

/** The errors that the text is refused with; none if it is accepted. */
export const errorsOf = (text: string, options?: AnalyseOptions) => r.analyse(text, options).errors;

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
