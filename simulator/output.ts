export const outputModes = ['text', 'pendvm', '1997', 'words', 'bytes', 'binary'] as const;

export type OutputMode = (typeof outputModes)[number];

/** The header words of the output protocol. */
export const headers = { signed: 0, unsigned: 1, hex: 0x10, string: 0x100, lineBreak: 0xff00 } as const;

type Item = keyof typeof headers;

/** What the next word means. */
type Expected = 'header' | Exclude<Item, 'lineBreak'> | 'string-padding' | 'words' | 'bytes' | 'binary';

/** Base 16 (0x10) with the bit for unsigned (1). Hex is always shown unsigned. */
const UNSIGNED_HEX = 0x11;

const protocol = new Map<number, Item>([
  ...Object.entries(headers).map(([item, word]) => [word, item as Item] as const),
  [UNSIGNED_HEX, 'hex'],
]);
const protocolOf1997 = new Map<number, Item>([
  [0, 'signed'],
  [1, 'lineBreak'],
]);

const LINE_FEED = 10;
const SPACE = 32;
const MINUS = 45;
const DIGITS = Uint8Array.from('0123456789abcdef', (digit) => digit.charCodeAt(0));
/** The most that one word gives: a line break, a signed number and another line break. */
const MAX_BYTES_PER_WORD = 13;
const NO_BYTES = new Uint8Array(0);

/** Turns output words into bytes as they come. Splitting the words differently gives the same bytes. */
export class OutputDecoder {
  /** The word that was no header, after which the rest is shown as `words`. */
  unknownHeader: number | undefined;
  #expected: Expected;
  /** What the next word would mean in the stream of 1997, unless a word has shown that this is not one. */
  #expectedIn1997: 'header' | 'signed' | undefined = 'header';
  #afterNumber = false;
  #atLineStart = true;
  #bytes = NO_BYTES;
  #length = 0;

  constructor(readonly mode: OutputMode = 'text') {
    this.#expected = mode === 'words' || mode === 'bytes' || mode === 'binary' ? mode : 'header';
  }

  /** Whether the words so far are whole items of the first compiler's stream, and are not of the protocol. */
  get looksLike1997(): boolean {
    const usesProtocol = this.mode === 'text' || this.mode === 'pendvm';
    return usesProtocol && this.#expectedIn1997 === 'header' && this.#expected !== 'header';
  }

  /** The bytes that these further words add. */
  decode(words: ArrayLike<number>): Uint8Array {
    this.#bytes = new Uint8Array(words.length * MAX_BYTES_PER_WORD);
    this.#length = 0;
    for (let index = 0; index < words.length; index++) {
      if (this.#expectedIn1997) this.#followAs1997(words[index]! | 0);
      this.#take(words[index]! | 0);
    }
    const bytes = this.#bytes.slice(0, this.#length);
    this.#bytes = NO_BYTES;
    return bytes;
  }

  /** A decoder that goes on from the same place, for a reader that may have to come back to it. */
  clone(): OutputDecoder {
    const copy = new OutputDecoder(this.mode);
    copy.unknownHeader = this.unknownHeader;
    copy.#expected = this.#expected;
    copy.#expectedIn1997 = this.#expectedIn1997;
    copy.#afterNumber = this.#afterNumber;
    copy.#atLineStart = this.#atLineStart;
    return copy;
  }

  #followAs1997(word: number): void {
    if (this.#expectedIn1997 === 'signed') return void (this.#expectedIn1997 = 'header');
    const item = protocolOf1997.get(word);
    if (item !== 'lineBreak') this.#expectedIn1997 = item && 'signed';
  }

  #take(word: number): void {
    switch (this.#expected) {
      case 'header':
        return this.#header(word);
      case 'signed':
        return this.#number(word, 10);
      case 'unsigned':
        return this.#number(word >>> 0, 10);
      case 'hex':
        return this.#number(word >>> 0, 16);
      case 'string':
      case 'string-padding':
        return this.#string(word);
      case 'words':
        this.#digits(word, 10);
        return this.#byte(LINE_FEED);
      case 'bytes':
        return this.#byte(word);
      case 'binary':
        for (let shift = 0; shift < 32; shift += 8) this.#byte(word >> shift);
    }
  }

  #header(word: number): void {
    const item = (this.mode === '1997' ? protocolOf1997 : protocol).get(word);
    if (item === 'lineBreak' || item === 'string') this.#afterNumber = false;
    if (item === 'lineBreak') return this.#byte(LINE_FEED);
    this.#expected = item ?? 'words';
    if (item) return;
    this.unknownHeader = word;
    if (!this.#atLineStart) this.#byte(LINE_FEED);
    this.#take(word);
  }

  #number(value: number, base: number): void {
    if (this.#afterNumber && this.mode !== 'pendvm') this.#byte(SPACE);
    this.#digits(value, base);
    this.#afterNumber = true;
    this.#expected = 'header';
  }

  /** The text ends at its first zero byte; the item ends at the first word whose top byte is 0. */
  #string(word: number): void {
    for (let shift = 0; shift < 32 && this.#expected === 'string'; shift += 8) {
      const byte = (word >> shift) & 0xff;
      if (byte === 0) this.#expected = 'string-padding';
      else this.#byte(byte);
    }
    if (word >>> 24 === 0) this.#expected = 'header';
  }

  /** Making a string of each number would take longer than running the program that shows it. */
  #digits(value: number, base: number): void {
    const bytes = this.#bytes;
    if (value < 0) this.#byte(MINUS);
    const magnitude = Math.abs(value);
    const start = this.#length;
    let end = start + 1;
    for (let power = base; power <= magnitude; power *= base) end++;
    for (let at = end - 1, rest = magnitude >>> 0; at >= start; at--) {
      // V8 divides by a constant much faster.
      const higher = base === 10 ? (rest / 10) >>> 0 : rest >>> 4;
      bytes[at] = DIGITS[rest - higher * base]!;
      rest = higher;
    }
    this.#length = end;
    this.#atLineStart = false;
  }

  #byte(byte: number): void {
    this.#bytes[this.#length++] = byte;
    this.#atLineStart = byte === LINE_FEED;
  }
}

/** All of an output as text. Bytes that are not UTF-8 become U+FFFD. */
export function outputText(words: ArrayLike<number>, mode?: OutputMode): string {
  return new TextDecoder('utf-8', { ignoreBOM: true }).decode(new OutputDecoder(mode).decode(words));
}
