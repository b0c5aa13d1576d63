/** The library is text inside the compiler, and an editor can only go to a file. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { fileKey } from '../../io/sources.js';
import type { SourceFile } from '../../text/source.js';

const READ_ONLY = 0o444;

/** Copies that last as long as the server. */
export class LibraryFiles {
  #folder: string | undefined;
  readonly #written = new Set<string>();

  pathOf({ name, text }: SourceFile): string {
    const path = join((this.#folder ??= temporaryFolder()), basename(name));
    if (!this.#written.has(path)) writeFileSync(path, text, { mode: READ_ONLY });
    this.#written.add(path);
    return path;
  }

  has(key: string): boolean {
    return dirname(key) === this.#folder;
  }
}

function temporaryFolder(): string {
  const folder = fileKey(mkdtempSync(join(tmpdir(), 'pendulum-library-')));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
