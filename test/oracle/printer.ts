import { Malformed } from './reader.js';

/** A string value is its bytes. */
export type Value = number | Buffer;

const CONVERSION = /(%(?:\d+\$)?[-0]*\d*(?:\.\d+)?.)/;
const CONVERSION_PARTS = /^%(?:(\d+)\$)?([-0]*)(\d*)(?:\.(\d+))?(.)$/;

/** Builds what the `text` output mode shows. */
export class Printer {
  private readonly chunks: Buffer[] = [];
  private afterNumber = false;

  get text(): string {
    return Buffer.concat(this.chunks).toString();
  }

  printNumber(format: string, value: number, ending: string): void {
    this.print(`${this.afterNumber ? ' ' : ''}${format}${ending}`, [value]);
    this.afterNumber = ending === '';
  }

  print(format: string, values: readonly Value[]): void {
    this.afterNumber = false;
    let next = 0;
    for (const piece of format.split(CONVERSION)) {
      const [, position, flags = '', width, places = '6', letter] = CONVERSION_PARTS.exec(piece) ?? [];
      if (letter === undefined || letter === '%') {
        this.chunks.push(Buffer.from(letter ?? piece));
        continue;
      }
      const value = values[position ? Number(position) - 1 : next++];
      if (value === undefined) throw new Malformed(`nothing to print for ${piece}`);
      const text = converted(letter, value, Number(places));
      // A zero byte cannot be sent, but it takes up its place in the field.
      const unsent = Number(letter === 'c' && text.length === 0);
      this.chunks.push(...padded(text, flags, Number(width) - unsent));
    }
  }
}

function converted(letter: string, value: Value, places: number): Buffer {
  if (typeof value !== 'number') return value;
  if (letter === 'c') return Buffer.from(value & 0xff ? [value & 0xff] : []);
  if (letter === 'f') return Buffer.from(fraction(value, places));
  if (letter === 'd') return Buffer.from(String(value));
  return Buffer.from((value >>> 0).toString({ x: 16, b: 2 }[letter] ?? 10));
}

function fraction(value: number, places: number): string {
  const scaled = (BigInt(Math.abs(value)) * 10n ** BigInt(places)) >> 31n;
  const digits = String(scaled).padStart(places + 1, '0');
  return `${value < 0 ? '-' : ''}${digits[0]}${places > 0 ? '.' : ''}${digits.slice(1)}`;
}

function padded(bytes: Buffer, flags: string, width: number): Buffer[] {
  const missing = Math.max(0, width - [...bytes.toString()].length);
  if (flags.includes('-')) return [bytes, Buffer.alloc(missing, ' ')];
  if (!flags.includes('0')) return [Buffer.alloc(missing, ' '), bytes];
  const signLength = bytes.toString().startsWith('-') ? 1 : 0;
  return [bytes.subarray(0, signLength), Buffer.alloc(missing, '0'), bytes.subarray(signLength)];
}
