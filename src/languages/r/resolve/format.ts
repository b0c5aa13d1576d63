/** Reads the format of a `printf`. */
import { quote } from '../../../text/report.js';
import { MAX_FIELD_WIDTH } from '../../../model/limits.js';
import type { Padding } from '../../../model/tree.js';

export interface Conversion {
  /** As it was written. */
  readonly text: string;
  readonly letter: 'd' | 'u' | 'x' | 'b' | 'c' | 's' | 'f';
  /** Which argument it shows, from 0. */
  readonly argument: number;
  readonly padding: Padding;
  readonly places: number;
}

export type Format =
  | { readonly pieces: readonly (string | Conversion)[] }
  | { readonly error: string; readonly suggestion?: string };

const DEFAULT_PLACES = 6;

const PIECE = /[^%]+|%%|%(?:(\d+)\$)?([-0]*)(\d*)(?:\.(\d*))?([^]?)/gu;

const isLetter = (letter: string): letter is Conversion['letter'] => /^[duxbcsf]$/.test(letter);

export function parseFormat(format: string): Format {
  const pieces: (string | Conversion)[] = [];
  let nextArgument = 0;
  for (const [text, position, flags = '', width, places, letter] of format.matchAll(PIECE)) {
    if (letter === undefined) {
      const literal = text === '%%' ? '%' : text;
      pieces.push(typeof pieces.at(-1) === 'string' ? `${pieces.pop() as string}${literal}` : literal);
      continue;
    }
    if (!isLetter(letter)) {
      const suggestion =
        'the conversions are `%d` `%u` `%x` `%b` `%c` `%s` `%f`; write `%%` for a percent sign';
      return { error: `${quote(text)} is not a conversion`, suggestion };
    }
    if (places === '') return { error: `${quote(text)} needs a number of places after its point` };
    if (places && letter !== 'f')
      return { error: `only \`%f\` takes a number of places, not ${quote(text)}` };
    if (Math.max(Number(width), Number(places ?? 0)) > MAX_FIELD_WIDTH) {
      return { error: `${quote(text)} is wider than ${MAX_FIELD_WIDTH} characters` };
    }
    if (Number(position) === 0) return { error: `arguments count from 1, so ${quote(text)} names none` };
    const style = flags.includes('-') ? 'spaces-after' : flags ? 'zeros' : 'spaces-before';
    if (style === 'zeros' && (letter === 's' || letter === 'c')) {
      return { error: `only a number can be padded with zeros, not ${quote(text)}` };
    }
    pieces.push({
      text,
      letter,
      argument: position ? Number(position) - 1 : nextArgument++,
      padding: { width: Number(width), style },
      places: Number(places ?? DEFAULT_PLACES),
    });
  }
  return { pieces: pieces.length > 0 ? pieces : [''] };
}
