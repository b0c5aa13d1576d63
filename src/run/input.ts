import { decodeText, looksBinary } from '../text/decode.js';
import { diagnosticAt } from '../text/diagnostic.js';
import { integerValue, parseInteger } from '../text/integer.js';
import { SourceFile } from '../text/source.js';
import { unplaced, UsageError } from '../text/usage-error.js';

export const INPUT_FORMATS = ['numbers', 'bytes', 'binary'] as const;

export type InputFormat = (typeof INPUT_FORMATS)[number];

export interface InputOptions {
  readonly file: string;
  readonly format: InputFormat;
  /** Whether the first word is the count of the rest. */
  readonly withLength: boolean;
}

const USE_BYTES = 'to read any file a byte to a word, add `--input-format bytes`';
const LONGEST_QUOTED = 40;

function badNumber(source: SourceFile, token: string, start: number): UsageError {
  const quoted = token.length > LONGEST_QUOTED ? `${token.slice(0, LONGEST_QUOTED)}…` : token;
  const [problem, suggestion] =
    integerValue(token) === undefined
      ? [
          'is not an integer',
          `the input is integers, split by white space, commas or semicolons; ${USE_BYTES}`,
        ]
      : ['does not fit in a word', 'a word holds -2147483648 to 4294967295'];
  const span = { source, start, end: start + token.length };
  return new UsageError(diagnosticAt(span, 'bad-input', `\`${quoted}\` ${problem}`, { suggestion }));
}

function parseNumbers(bytes: Uint8Array, file: string): Int32Array {
  const source = new SourceFile(file, decodeText(bytes));
  if (looksBinary(source.text)) {
    throw new UsageError(
      unplaced(file, 'bad-input', 'this is a binary file, not a list of numbers', USE_BYTES),
    );
  }
  const words = new Int32Array((source.text.length + 1) >> 1);
  let count = 0;
  // The first alternative lets `#\,` and `#\;` be characters.
  for (const { 0: token, index } of source.text.matchAll(/#\\[,;]|[^\s,;]+/g)) {
    const word = parseInteger(token);
    if (word === undefined) throw badNumber(source, token, index);
    words[count++] = word;
  }
  return words.slice(0, count);
}

function parseBinary(bytes: Uint8Array, file: string): Int32Array {
  if (bytes.length % 4 !== 0) {
    const message = `binary input has four bytes to a word, but this has ${bytes.length} in all`;
    throw new UsageError(unplaced(file, 'bad-input', message, USE_BYTES));
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return new Int32Array(bytes.length / 4).map((_, index) => view.getInt32(4 * index, true));
}

const PARSERS = { numbers: parseNumbers, bytes: (bytes: Uint8Array) => bytes, binary: parseBinary };

/** The words of the input tape. */
export function parseInput(bytes: Uint8Array, { file, format, withLength }: InputOptions): ArrayLike<number> {
  const words = PARSERS[format](bytes, file);
  if (!withLength) return words;
  const counted = new Int32Array(words.length + 1);
  counted[0] = words.length;
  counted.set(words, 1);
  return counted;
}
