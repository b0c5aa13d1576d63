/** The values of number and string tokens. */
import { integerValue, parseInteger } from '../../../text/integer.js';
import { quote, type Report } from '../../../text/report.js';
import type { Span } from '../../../text/source.js';

const FRACTION = /^([+-]?)(\d+)\.(\d+)$/;

/** Halfway between two words has 32 decimal places, so later digits cannot change which is nearest. */
const DECIDING_DIGITS = 32;

const ESCAPES: Readonly<Record<string, string>> = { '"': '"', '\\': '\\', n: '\n', t: '\t' };

/** The nearest word to f·2^31, worked out exactly; undefined outside [−1, 1). */
function fractionValue(negative: boolean, whole: number, digits: string): number | undefined {
  if (whole > 0) return negative && whole === 1 && !/[1-9]/.test(digits) ? -(2 ** 31) : undefined;
  const deciding = digits.slice(0, DECIDING_DIGITS);
  const halves = (BigInt(deciding) << 32n) / 10n ** BigInt(deciding.length);
  const magnitude = Number((halves + 1n) / 2n);
  return negative ? -magnitude | 0 : Math.min(magnitude, 2 ** 31 - 1);
}

/** Undefined if the text is not spelt like a number. One out of range is reported, and counts as 0. */
export function numberValue(text: string, span: Span, report: Report): number | undefined {
  const word = parseInteger(text);
  if (word !== undefined) return word;
  if (integerValue(text) !== undefined) {
    report.error(span, 'range', `${quote(text)} does not fit in a 32-bit word`, {
      notes: ['integers go from -2147483648 to 4294967295'],
    });
    return 0;
  }
  const [, sign, whole, digits] = FRACTION.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const fraction = fractionValue(sign === '-', Number(whole), digits);
  if (fraction === undefined) {
    report.error(
      span,
      'range',
      `a fraction must be at least -1.0 and less than 1.0, but this is ${quote(text)}`,
      {
        suggestion: 'write an integer, or multiply by the whole part with `*` and by the rest with `*/`',
      },
    );
  }
  return fraction ?? 0;
}

/** `text` has its quotes. */
export function stringValue(text: string, { source, start }: Span, report: Report): string {
  return text
    .slice(1, -1)
    .replace(/\\(.)|\0/gsu, (found: string, letter: string | undefined, offset: number) => {
      const character = letter && ESCAPES[letter];
      if (character) return character;
      const span = { source, start: start + 1 + offset, end: start + 1 + offset + found.length };
      if (letter === undefined)
        report.error(span, 'syntax', 'a string cannot hold a zero byte, which would end it');
      else {
        report.error(span, 'syntax', `${quote(found)} is not an escape`, {
          suggestion: 'the escapes are `\\"`, `\\\\`, `\\n` and `\\t`; write `\\\\` for a backslash',
        });
      }
      return '';
    });
}
