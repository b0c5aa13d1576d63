/** Reads integers as people type them and as spreadsheets save them. */
import { counted } from '../text/counted.js';
import { diagnosticAt, type Diagnostic } from '../text/diagnostic.js';
import { integerValue, parseInteger } from '../text/integer.js';
import { quote } from '../text/report.js';
import type { SourceFile, Span } from '../text/source.js';
import { UsageError } from '../text/usage-error.js';
import { findDoubts } from './input-doubts.js';

export const USE_BYTES = 'to read any file a byte to a word, add `--input-format bytes`';

/** `#\,` and `#\;` are characters, and a quoted cell is one field whatever it holds. */
const FIELD = /#\\[,;]|"[^"\n]{0,100}"(?![^\s,;])|[^\s,;]+/g;

/** A line that starts like a number is data, so that a slip in it is an error and not a title. */
const FIRST_DATA_LINE = /^[\s,;"]*?(?:[-+−–]?\d|[-+]?#(?:[xbo][\da-f]+\b|\\))/im;

const plainSpelling = (field: string): string => field.replace(/^"\s*(.*?)\s*"$/, '$1').replace(/^[−–]/, '-');

function problemWith(text: string): [problem: string, suggestion: string] {
  if (integerValue(text) !== undefined)
    return ['does not fit in a word', 'a word holds -2147483648 to 4294967295'];
  if (/^[+-]?\d{1,3}([\s,.'’_]\d{2,3})*[\s,.'’_]\d{3}$/.test(text))
    return ['has digit groups or decimals', 'write an integer with its digits together'];
  if (/^[+-]?\d+,\d+$/.test(text)) return ['has a decimal comma', 'the input takes only integers'];
  return [
    'is not an integer',
    `the input is integers, split by white space, commas or semicolons; ${USE_BYTES}`,
  ];
}

function badNumber(span: Span, text: string): UsageError {
  const [problem, suggestion] = problemWith(text);
  return new UsageError(diagnosticAt(span, 'bad-input', `${quote(text)} ${problem}`, { suggestion }));
}

/** Where the numbers start, after any title or column names. A file with no numbers has no title. */
function startOfData({ text }: SourceFile): number {
  const match = FIRST_DATA_LINE.exec(text);
  const start = match ? text.lastIndexOf('\n', match.index + match[0].length - 1) + 1 : 0;
  return /[^\s,;"]/.test(text.slice(0, start)) ? start : 0;
}

function skippedNote(source: SourceFile, end: number): Diagnostic {
  const lines = source.text.slice(0, end).match(/^.*[^\s,;].*$/gm)!;
  const start = source.text.indexOf(lines[0]);
  const what =
    lines.length === 1
      ? 'this leading line, which is'
      : `${counted(lines.length, 'leading line')}, which are`;
  const message = `skipped ${what} not numbers`;
  return diagnosticAt({ source, start, end: start + lines[0].length }, 'skipped-line', message, {
    severity: 'warning',
  });
}

export function parseNumbers(source: SourceFile): { words: Int32Array; warnings: Diagnostic[] } {
  const from = startOfData(source);
  const words = new Int32Array((source.text.length + 1) >> 1);
  let count = 0;
  for (const { 0: field, index } of source.text.slice(from).matchAll(FIELD)) {
    const word = parseInteger(field) ?? parseInteger(plainSpelling(field));
    if (word !== undefined) words[count++] = word;
    else if (plainSpelling(field) !== '')
      throw badNumber(
        { source, start: from + index, end: from + index + field.length },
        plainSpelling(field),
      );
  }
  const doubts = findDoubts(source, from);
  const error = doubts.find(({ severity }) => severity === 'error');
  if (error) throw new UsageError(error);
  return {
    words: words.slice(0, count),
    warnings: from > 0 ? [skippedNote(source, from), ...doubts] : doubts,
  };
}
