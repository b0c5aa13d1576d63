import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Loader } from '../model/analysis.js';
import { isPal, isSourceName } from '../run/languages.js';
import { decodeText } from '../text/decode.js';
import { causeOf, displayName, readFileBytes, readNamedFile, unreadable } from './files.js';

export interface Source {
  /** The name that messages use. */
  readonly file: string;
  /** The same for every path to one file. */
  readonly key: string;
  readonly text: string;
}

/** Follows links, so that a file is included once however it is reached. */
export function fileKey(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/** Sees through hard links too. */
export function isSameFile(first: string, second: string): boolean {
  try {
    const [a, b] = [statSync(first, { bigint: true }), statSync(second, { bigint: true })];
    return a.isFile() && a.dev === b.dev && a.ino === b.ino;
  } catch {
    return false;
  }
}

/** Throws a `UsageError` if the file cannot be read. `-` is standard input. */
export function readSource(path: string): Source {
  return { text: decodeText(readNamedFile(path)), file: displayName(path), key: fileKey(path) };
}

export { isPal };

/** Reads what a program includes, embeds or links, relative to the file that names it. */
export const fileLoader: Loader = (path, from) => {
  const name = isAbsolute(path) ? path : join(dirname(from), path);
  try {
    return { name, key: fileKey(name), bytes: readFileBytes(name) };
  } catch (error) {
    throw new Error(causeOf(error), { cause: error });
  }
};

function sourcesUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return sourcesUnder(path);
      return isSourceName(entry.name) ? [path] : [];
    });
}

/** The R and Janus files in and below a folder, in order; any other path stands for itself. */
export function expandFolder(path: string): string[] {
  try {
    return path !== '-' && statSync(path).isDirectory() ? sourcesUnder(path) : [path];
  } catch (error) {
    throw unreadable(path, error);
  }
}

/** This module lies at different depths as source, compiled and bundled. */
export function packageFolder(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  return folder;
}

export const samplesFolder = (): string => join(packageFolder(), 'samples');
