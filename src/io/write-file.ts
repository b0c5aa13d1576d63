import { chmodSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { causeOf } from './files.js';
import { fileKey } from './sources.js';
import { unplaced, UsageError } from '../text/usage-error.js';

function replaceFile(path: string, text: string, mode: number | undefined): void {
  const draft = join(dirname(path), `.pendulum-${process.pid}-${Date.now()}.tmp`);
  try {
    writeFileSync(draft, text, { flag: 'wx' });
    if (mode !== undefined) chmodSync(draft, mode);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Writes the whole text or leaves the file as it was. Links and permissions are kept. */
export function writeWholeFile(path: string, text: string): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe can be written to, but must not be replaced.
    if (existing && !existing.isFile()) writeFileSync(path, text);
    else replaceFile(fileKey(path), text, existing?.mode);
  } catch (error) {
    throw new UsageError(unplaced(path, 'unwritable-file', `cannot write this file: ${causeOf(error)}`));
  }
}
