import { decodeText, looksBinary } from '../text/decode.js';
import type { Diagnostic } from '../text/diagnostic.js';
import { SourceFile } from '../text/source.js';
import { unplaced, UsageError } from '../text/usage-error.js';
import { parseNumbers, USE_BYTES } from './input-numbers.js';

export const INPUT_FORMATS = ['numbers', 'bytes', 'binary'] as const;

export type InputFormat = (typeof INPUT_FORMATS)[number];

export interface InputOptions {
  readonly file: string;
  readonly format: InputFormat;
  /** Whether the first word is the count of the rest. */
  readonly withLength: boolean;
}

export interface Input {
  /** The input tape. */
  readonly words: ArrayLike<number>;
  /** What was skipped, or may have been meant another way. */
  readonly warnings: readonly Diagnostic[];
}

function parseText(bytes: Uint8Array, file: string): Input {
  const source = new SourceFile(file, decodeText(bytes));
  if (!looksBinary(source.text)) return parseNumbers(source);
  throw new UsageError(
    unplaced(file, 'bad-input', 'this is a binary file, not a list of numbers', USE_BYTES),
  );
}

function parseBinary(bytes: Uint8Array, file: string): Input {
  if (bytes.length % 4 !== 0) {
    const message = `binary input has four bytes to a word, but this has ${bytes.length} in all`;
    throw new UsageError(unplaced(file, 'bad-input', message, USE_BYTES));
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const words = new Int32Array(bytes.length / 4).map((_, index) => view.getInt32(4 * index, true));
  return { words, warnings: [] };
}

const PARSERS: Record<InputFormat, (bytes: Uint8Array, file: string) => Input> = {
  numbers: parseText,
  bytes: (words) => ({ words, warnings: [] }),
  binary: parseBinary,
};

/** Throws a `UsageError` for what cannot be read. */
export function parseInput(bytes: Uint8Array, { file, format, withLength }: InputOptions): Input {
  const { words, warnings } = PARSERS[format](bytes, file);
  if (!withLength) return { words, warnings };
  const counted = new Int32Array(words.length + 1);
  counted[0] = words.length;
  counted.set(words, 1);
  return { words: counted, warnings };
}
