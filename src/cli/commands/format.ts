import { encodeLike } from '../../io/encoding.js';
import { displayName, readNamedFile } from '../../io/files.js';
import { expandFolder } from '../../io/sources.js';
import { writeWholeFile } from '../../io/write-file.js';
import { isPal } from '../../run/languages.js';
import { rewriterOf } from '../../run/rewriters.js';
import { decodeText } from '../../text/decode.js';
import { diagnosticAt, type Diagnostic } from '../../text/diagnostic.js';
import { SourceFile } from '../../text/source.js';
import { unplaced, UsageError } from '../../text/usage-error.js';
import { outcomeOfError, type Outcome } from '../outcome.js';
import type { Terminal } from '../terminal.js';
import { forTerminal } from './invert.js';

export interface FormatOptions {
  readonly check?: boolean;
  readonly json?: boolean;
}

function firstDifference(source: SourceFile, formatted: string): Diagnostic {
  let start = 0;
  while (source.text[start] === formatted[start]) start++;
  const span = { source, start, end: Math.min(start + 1, source.text.length) };
  return diagnosticAt(span, 'unformatted', 'the layout would change, from here on', {
    suggestion: 'run `pendulum format` without `--check`',
  });
}

function formatFile(path: string) {
  const original = readNamedFile(path);
  const source = new SourceFile(displayName(path), decodeText(original));
  const refusal = (message: string, suggestion?: string) =>
    new UsageError(unplaced(source.name, 'usage', message, suggestion));
  if (isPal(source.name, source.text)) throw refusal('this is assembly; only R and Janus are formatted');
  const text = rewriterOf(source.name, source.text).format(source);
  if (text === source.text) return { text, bytes: original };
  const bytes = encodeLike(original, text);
  if (!bytes) throw refusal('this file has bytes that are not valid in its encoding', 'save it as UTF-8');
  return { text, bytes, difference: firstDifference(source, text) };
}

export function format(
  paths: readonly string[],
  { check, json }: FormatOptions,
  terminal: Terminal,
): Outcome {
  const diagnostics: Diagnostic[] = [];
  const fields: { changed: string[]; source?: string } = { changed: [] };
  let wrongUsage = false;

  function attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      const outcome = outcomeOfError(error);
      wrongUsage ||= outcome.wrongUsage ?? false;
      diagnostics.push(...outcome.diagnostics);
    }
  }

  function formatPath(path: string): void {
    const { text, bytes, difference } = formatFile(path);
    if (check) diagnostics.push(...(difference ? [difference] : []));
    else if (path === '-' && json) fields.source = text;
    else if (path === '-') terminal.write(process.stdout.isTTY ? forTerminal(text) : bytes);
    else if (difference) writeWholeFile(path, bytes);
    if (difference) fields.changed.push(displayName(path));
  }

  for (const path of paths) {
    attempt(() => {
      const files = expandFolder(path);
      if (files.length === 0)
        throw new UsageError(unplaced(path, 'usage', 'this folder has no R or Janus files'));
      for (const file of files) attempt(() => formatPath(file));
    });
  }
  return { status: diagnostics.length > 0 ? 'error' : 'finished', diagnostics, wrongUsage, fields };
}
