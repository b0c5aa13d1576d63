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

/** What a spreadsheet or a script writes where it has no number. */
const MISSING_VALUE = /^"?[+-]?(?:nan|inf(?:inity)?|n\/?a|null|none|#n\/a|#\w+(?:\/0)?[!?])"?$/i;

const STARTS_LIKE_A_NUMBER = /^"?[-+−–(]?(?:\.?\p{N}|#(?:[xbo][\da-f]+$|\\))/iu;

/** No title is longer, so a text given by mistake is refused at its first line. */
const MOST_LEADING_LINES = 50;

/** `1.000` may be a thousand, so only shorter runs of zeros are dropped. */
const plainSpelling = (field: string): string =>
  field
    .replace(/^"\s*(.*?)\s*"$/, '$1')
    .replace(/^[−–]/, '-')
    .replace(/^([+-]?\d+)\.00?$/, '$1');

function problemWith(text: string): [problem: string, suggestion: string] {
  if (integerValue(text) !== undefined)
    return ['does not fit in a word', 'a word holds -2147483648 to 4294967295'];
  if (/^[+-]?\d{1,3}([\s,.'’_]\d{2,3})*[\s,.'’_]\d{3}$/.test(text))
    return ['has digit groups or decimals', 'write an integer with its digits together'];
  if (/^[+-]?[\d.]+e[+-]?\d+$/i.test(text))
    return ['has an exponent, and may have been rounded', 'write out all its digits'];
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

/** A line that looks like data is data, so that a slip in it is an error and not a title. */
function isData(line: string): boolean {
  const fields = line.slice(0, 1000).match(FIELD) ?? [];
  const isNumeric = (field: string) => STARTS_LIKE_A_NUMBER.test(field) || MISSING_VALUE.test(field);
  return isNumeric(fields[0] ?? '') || 2 * fields.filter(isNumeric).length > fields.length;
}

/** Where the numbers start, after any title or column names. A file with no numbers has no title. */
function startOfData({ text }: SourceFile): number {
  let skipped = 0;
  for (const { 0: line, index } of text.matchAll(/[^\n]+/g)) {
    if (!/[^\s,;"]/.test(line)) continue;
    if (isData(line)) return skipped > 0 ? index : 0;
    if (++skipped > MOST_LEADING_LINES) break;
  }
  return 0;
}

function skippedNote(source: SourceFile, end: number): Diagnostic {
  const lines = source.text
    .slice(0, end)
    .split('\n')
    .filter((line) => /[^\s,;"]/.test(line));
  const [first = ''] = lines;
  const start = source.text.indexOf(first);
  const what =
    lines.length === 1
      ? 'this leading line, which is'
      : `${counted(lines.length, 'leading line')}, which are`;
  const message = `skipped ${what} not numbers`;
  return diagnosticAt({ source, start, end: start + first.length }, 'skipped-line', message, {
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
