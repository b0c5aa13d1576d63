import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf, unreadable } from '../../io/files.js';
import { packageFolder } from '../../io/sources.js';
import { writeWholeFile } from '../../io/write-file.js';
import { unplaced, UsageError } from '../../text/usage-error.js';

export interface StaticFile {
  readonly type: string;
  readonly bytes: Uint8Array;
}

/** All that the playground is. They name each other by relative paths, so any folder of any host will do. */
const TYPES = {
  'index.html': 'text/html; charset=utf-8',
  'page.css': 'text/css; charset=utf-8',
  'page.js': 'text/javascript; charset=utf-8',
  'worker.js': 'text/javascript; charset=utf-8',
  'icon.svg': 'image/svg+xml',
};

export function playgroundFiles(): Map<string, StaticFile> {
  const read = (name: string) => {
    const path = join(packageFolder(), 'dist/playground', name);
    try {
      return readFileSync(path);
    } catch (error) {
      throw unreadable(path, error);
    }
  };
  return new Map(Object.entries(TYPES).map(([name, type]) => [name, { type, bytes: read(name) }]));
}

/** Leaves whatever else is in the folder. */
export function writePlayground(folder: string): void {
  const files = playgroundFiles();
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new UsageError(unplaced(folder, 'unwritable-file', `cannot make this folder: ${causeOf(error)}`));
  }
  for (const [name, { bytes }] of files) writeWholeFile(join(folder, name), bytes);
}
