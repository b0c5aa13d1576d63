import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Annotations, annotationsOf } from './annotations.js';

export interface Case extends Annotations {
  readonly file: string;
  readonly text: string;
}

export function caseAt(file: string): Case {
  const text = readFileSync(file, 'utf8');
  return { file, text, ...annotationsOf(text) };
}

/** The programs that lie directly in a folder, which is named from the project's root. */
export function casesIn(folder: string): Case[] {
  const names = readdirSync(folder).filter((name) => name.endsWith('.r'));
  if (names.length === 0) throw new Error(`${folder} holds no programs`);
  return names.map((name) => caseAt(join(folder, name)));
}

/** Every conformance case that compiles: it either finishes or stops at its `; error:` line. */
export function runnableCases(): Case[] {
  const folders = ['core', 'additions', 'addresses', 'real-programs', 'violations', 'regressions'];
  return folders.flatMap((name) => casesIn(`test/conformance/${name}`));
}
