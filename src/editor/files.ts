/** Files as the two servers read them. */
import { statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { causeOf, readFileBytes } from '../io/files.js';
import { fileKey } from '../io/sources.js';
import type { Loader } from '../model/analysis.js';

/** Reading a pipe or a device could wait for ever, or take the protocol's own input. */
export function readRegularFile(path: string): Uint8Array {
  const stats = statSync(path);
  if (!stats.isFile() && !stats.isDirectory()) throw new Error('it is not a regular file');
  return readFileBytes(path);
}

/** `unsavedText` is asked first, with the file's key. */
export function editorLoader(unsavedText?: (key: string) => string | undefined): Loader {
  return (path, from) => {
    const name = isAbsolute(path) ? path : join(dirname(from), path);
    const key = fileKey(name);
    const text = unsavedText?.(key);
    try {
      return { name, key, bytes: text === undefined ? readRegularFile(name) : Buffer.from(text) };
    } catch (error) {
      throw new Error(causeOf(error), { cause: error });
    }
  };
}
