import { fileLoader, readSource } from '../../io/sources.js';
import { isPal } from '../../run/languages.js';
import { rewriterOf } from '../../run/rewriters.js';
import { printable } from '../../text/printable.js';
import { SourceFile } from '../../text/source.js';
import { unplaced, UsageError } from '../../text/usage-error.js';
import type { Outcome } from '../outcome.js';

export interface InvertOptions {
  readonly sub?: string;
}

/** Strings and comments may hold control characters, which a file must keep and a terminal must not get. */
export const forTerminal = (text: string): string => text.split('\n').map(printable).join('\n');

export function invert(path: string, { sub }: InvertOptions): Outcome {
  const { text, file, key } = readSource(path);
  if (isPal(file, text)) {
    throw new UsageError(unplaced(file, 'usage', 'this is assembly; only R and Janus are inverted'));
  }
  const source = rewriterOf(file, text).invert(new SourceFile(file, text), {
    file,
    key,
    loader: fileLoader,
    sub,
  });
  const shown = process.stdout.isTTY ? forTerminal(source) : source;
  return { status: 'finished', diagnostics: [], text: shown, fields: { source } };
}
