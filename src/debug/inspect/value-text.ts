import { formatWord, type NumberFormat } from '../data/numbers.js';
import { childCount, type NamedValue, type Region } from '../data/values.js';
import type { Inspector } from './inspector.js';

/** Stands for a value that is not available, where there is no room for words. */
export const UNKNOWN = '?';

export const wordText = (word: number | undefined, format: NumberFormat): string =>
  word === undefined ? UNKNOWN : formatWord(word, format);

export const NOT_AVAILABLE = 'not available';

/** As in `→ data + 6`. */
export function pointerText({ array, offset }: NonNullable<NamedValue['pointsTo']>): string {
  return `→ ${array.name}${offset === 0 ? '' : ` ${offset < 0 ? '-' : '+'} ${Math.abs(offset)}`}`;
}

/** A value where there is room for words: a number, with what it points to, or about `most` words of an array. */
export function valueText(
  inspect: Inspector,
  { value, array, pointsTo }: Pick<NamedValue, 'value' | 'array' | 'pointsTo'>,
  format: NumberFormat,
  most: number,
): string {
  if (array) return arrayText(inspect, array, format, most);
  if (value === undefined) return NOT_AVAILABLE;
  return pointsTo ? `${formatWord(value, format)} ${pointerText(pointsTo)}` : formatWord(value, format);
}

/** An argument in a list of calls. */
export function argumentText(
  { name, value, array, pointsTo }: Pick<NamedValue, 'name' | 'value' | 'array' | 'pointsTo'>,
  format: NumberFormat,
): string {
  if (array) return array.kind === 'stack' ? name : `${name}[]`;
  return pointsTo ? name + pointerText(pointsTo).replaceAll(' ', '') : `${name}=${wordText(value, format)}`;
}

function stringText(inspect: Inspector, array: Region, most: number): string {
  const words = inspect.words(array, 0, most);
  if (words.includes(undefined)) return UNKNOWN;
  const bytes = words.flatMap((word) => [0, 8, 16, 24].map((shift) => (word! >> shift) & 0xff));
  return JSON.stringify(new TextDecoder().decode(Uint8Array.from(bytes.slice(0, [...bytes, 0].indexOf(0)))));
}

/** About `most` words of an array. A stack is written as Janus prints it, top first. */
export function arrayText(inspect: Inspector, array: Region, format: NumberFormat, most: number): string {
  const { kind, length, dimensions } = array;
  if (kind === 'string') return stringText(inspect, array, most);
  const first = kind === 'stack' ? Math.max(0, length - most) : 0;
  const rowCount = Math.ceil((most * childCount(array)) / Math.max(1, length));
  const parts = dimensions
    ? inspect.elements(array, 0, rowCount).map((row) => arrayText(inspect, row.array!, format, most))
    : inspect.words(array, first, most).map((word) => wordText(word, format));
  const more = parts.length < childCount(array) ? ['…'] : [];
  const { open, separator, close } = inspect.listSyntax;
  if (kind !== 'stack') return length === 0 ? 'empty' : open + [...parts, ...more].join(separator) + close;
  return length === 0 ? 'nil' : `<${[...parts.reverse(), ...more].join(', ')}]`;
}
