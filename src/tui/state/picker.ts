import { type Dirent, readdirSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { fileKey, readSource, samplesFolder } from '../../io/sources.js';
import { isPal, isSourceName } from '../../run/languages.js';
import { SourceFile } from '../../text/source.js';
import { UsageError } from '../../text/usage-error.js';
import { Cursor } from './cursor.js';

export interface Choice {
  readonly path: string;
  readonly label: string;
  readonly isSample: boolean;
}

/** The search is kept short, since it may start in a home folder or at the root. */
const DEEPEST = 3;
const MOST_FOLDERS = 500;

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => a.name.localeCompare(b.name));
  } catch {
    return [];
  }
}

/** The programs in and below a folder, nearest first. */
function programsUnder(root: string, deepest: number): string[] {
  const folders = [{ path: root, depth: 0 }];
  const files: string[] = [];
  for (const { path, depth } of folders) {
    for (const entry of entriesOf(path)) {
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      const child = join(path, entry.name);
      if (entry.isDirectory()) {
        if (depth < deepest && folders.length < MOST_FOLDERS) folders.push({ path: child, depth: depth + 1 });
      } else if ((entry.isFile() || entry.isSymbolicLink()) && (isSourceName(child) || isPal(child))) {
        files.push(child);
      }
    }
  }
  return files;
}

function sampleChoices(): Choice[] {
  const folder = samplesFolder();
  return programsUnder(folder, 0).map((path) => {
    const nearby = relative('.', path);
    return { path: nearby.startsWith('..') ? path : nearby, label: relative(folder, path), isSample: true };
  });
}

/** The files at hand and the bundled samples, narrowed down by what is typed. */
export class Picker {
  readonly cursor = new Cursor();
  filter = '';
  readonly #all: readonly Choice[];
  #previewed: SourceFile | undefined;

  constructor() {
    const samples = sampleChoices();
    const sampleKeys = new Set(samples.map(({ path }) => fileKey(path)));
    const own = programsUnder('.', DEEPEST)
      .filter((path) => !sampleKeys.has(resolve(path)))
      .map((path) => ({ path, label: path, isSample: false }));
    // A long list would bury the samples.
    this.#all = own.length > 20 ? [...samples, ...own] : [...own, ...samples];
  }

  get choices(): readonly Choice[] {
    const words = this.filter.toLowerCase().split(' ');
    return this.#all.filter(({ label }) => words.every((word) => label.toLowerCase().includes(word)));
  }

  get chosen(): Choice | undefined {
    return this.choices[this.cursor.index];
  }

  get preview(): SourceFile | undefined {
    const path = this.chosen?.path;
    if (path === undefined) return undefined;
    if (this.#previewed?.name !== path) this.#previewed = new SourceFile(path, textOrCause(path));
    return this.#previewed;
  }

  /** Whether a letter could be part of a name: one has been begun, or a file's starts with it. */
  couldBeTyping(letter: string): boolean {
    return (
      this.filter !== '' || this.#all.some(({ path }) => basename(path).toLowerCase().startsWith(letter))
    );
  }

  press(key: string): void {
    if (key === 'backspace') this.filter = [...this.filter].slice(0, -1).join('');
    else if ([...key].length === 1) this.filter += key;
    else return void this.cursor.press(key);
    this.cursor.index = 0;
  }
}

function textOrCause(path: string): string {
  try {
    return readSource(path).text;
  } catch (error) {
    if (error instanceof UsageError) return error.message;
    throw error;
  }
}
