/** Turns a changed text back into bytes, in the manner of the file that it came from. */
import { decodeText } from '../text/decode.js';

type Encoder = (text: string) => Buffer;

const BYTE_ORDER_MARK = '\uFEFF';

function windows1252(text: string): Buffer {
  const upperHalf = decodeText(Uint8Array.from({ length: 128 }, (_, index) => 128 + index));
  const asBytes = text.replace(/[^\0-\x7F]/g, (character) =>
    String.fromCharCode(128 + upperHalf.indexOf(character)),
  );
  return Buffer.from(asBytes, 'latin1');
}

const UNICODE: readonly Encoder[] = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(text, 'utf16le'),
  (text) => Buffer.from(text, 'utf16le').swap16(),
];

const ENCODERS: readonly Encoder[] = [
  ...UNICODE,
  ...UNICODE.map((encode) => (text: string) => encode(BYTE_ORDER_MARK + text)),
  windows1252,
];

function commonestLineEnd(text: string): string {
  const counts = new Map([['\n', 0]]);
  for (const [end] of text.matchAll(/\r\n?|\n/g)) counts.set(end, (counts.get(end) ?? 0) + 1);
  return [...counts].reduce((most, each) => (each[1] > most[1] ? each : most))[0];
}

/**
 * `text`, whose lines end in `\n`, with the encoding, byte-order mark and line ends of `original`.
 * Undefined if `original` has damaged bytes, which decoding has lost.
 */
export function encodeLike(original: Uint8Array, text: string): Uint8Array | undefined {
  const decoded = decodeText(original);
  const encode = ENCODERS.find((each) => each(decoded).equals(original));
  return encode?.(text.replaceAll('\n', commonestLineEnd(decoded)));
}
