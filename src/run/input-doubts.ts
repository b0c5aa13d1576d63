/**
 * Spellings that may mean something else than the numbers that we read in them. Each doubt is found once, at
 * its first place. It is an error where our reading is hardly a possible one, and else a warning.
 */
import { diagnosticAt, type Diagnostic } from '../text/diagnostic.js';
import { quote } from '../text/report.js';
import type { SourceFile } from '../text/source.js';

interface Doubt {
  readonly start: number;
  readonly end: number;
  readonly severity: Diagnostic['severity'];
  readonly message: string;
  readonly suggestion: string;
}

const NARROW_SPACES = '\\u00A0\\u2009\\u202F';

/** A whole number written in groups of three, or in the Indian groups of two and then three. */
const groupsOf = (mark: string) =>
  new RegExp(
    `(?<![\\w#.]|\\d${mark})[1-9]\\d{0,2}(?:${mark}\\d\\d(?=${mark})){0,4}(?:${mark}\\d{3}){1,4}(?!\\w|${mark}\\d)`,
    'g',
  );

const hasPaddedGroup = (text: string): boolean => /\D0\d\d(?!\d)/.test(text);

function groupsDoubt({ 0: text, index: start }: RegExpExecArray, isSure: boolean): Doubt {
  const numbers = text.split(/\D/).map(Number);
  return {
    start,
    end: start + text.length,
    severity: isSure ? 'error' : 'warning',
    message: isSure
      ? `${quote(text)} looks like one number in digit groups, which the input does not take`
      : `${quote(text)} is read as ${numbers.join(' and ')}, but may be one number in digit groups`,
    suggestion: `write ${text.replace(/\D/g, '')} for one number, or \`${numbers.join(', ')}\` for several`,
  };
}

/** Nobody pads only the later numbers of a list with zeros, so such a group settles it. */
function digitGroups(text: string, mark: string, isSuspect: (match: RegExpExecArray) => boolean): Doubt[] {
  const isPadded = /(?:^|[\n;\t"])0\d/.test(text);
  let suspect: RegExpExecArray | undefined;
  for (const match of text.matchAll(groupsOf(mark))) {
    if (!isPadded && hasPaddedGroup(match[0])) return [groupsDoubt(match, true)];
    if (!suspect && isSuspect(match)) suspect = match;
  }
  return suspect ? [groupsDoubt(suspect, false)] : [];
}

function commaGroups(text: string): Doubt[] {
  // A comma that cannot be marking a group shows that the others, too, only separate.
  const separates = /\d,(?:[+-]|\d(?!\d)|\d\d(?![\d,])|\d{4})|\d{4},\d/.test(text);
  return digitGroups(text, ',', () => !separates);
}

/** `3 100` is nearly always two numbers. It is in doubt only where spaces separate nothing else. */
function spaceGroups(text: string): Doubt[] {
  const separates = /\d +(?:[+-]|\d\d?(?!\d)|\d{4})|\d{4} +\d/.test(text);
  const hasOtherCells = /[,;\t]|^[+-]?\d{3}$/m.test(text);
  return digitGroups(text, ' ', () => !separates && hasOtherCells);
}

function decimalComma(text: string): Doubt[] {
  if (/\d,\d+,\d/.test(text)) return [];
  const besideAnotherCell = /(?<!\d)\d+,\d+(?= *[;\t]| +[+-]?\d)|(?<=[;\t] ?[+-]?|\d [+-]?)\d+,\d+/;
  const match = besideAnotherCell.exec(text) ?? /(?<!\d)(?:\d|\d{3,}),0\d(?!\d)/.exec(text);
  if (!match) return [];
  const { 0: found, index: start } = match;
  const message = `${quote(found)} is read as two numbers, but may be one with a decimal comma`;
  const suggestion = 'the input takes only integers; for two numbers, put a space after the comma';
  return [{ start, end: start + found.length, severity: 'warning', message, suggestion }];
}

/** Empty rows, and columns that are empty throughout, move no number. */
function emptyCell(text: string): Doubt[] {
  const delimiter = [';', ',', '\t'].find((each) => text.includes(each));
  if (!delimiter || !new RegExp(`(^|${delimiter}) *("")? *(${delimiter}|$)`, 'm').test(text)) return [];
  const emptyAt = new Map<string, number>();
  const filled = new Set<string>();
  let inside: number | undefined;
  for (const { 0: line, index } of text.matchAll(/[^\n]+/g)) {
    if (!/\d/.test(line)) continue;
    const cells = line.split(delimiter);
    const isEmpty = (cell: string) => /^\s*("")?\s*$/.test(cell);
    const [first, last] = [
      cells.findIndex((cell) => !isEmpty(cell)),
      cells.findLastIndex((cell) => !isEmpty(cell)),
    ];
    let start = index;
    cells.forEach((cell, column) => {
      const key = `${column} of ${cells.length}`;
      if (!isEmpty(cell)) filled.add(key);
      else if (!emptyAt.has(key)) emptyAt.set(key, start);
      // Several tabs in a row may only be lining the columns up.
      if (isEmpty(cell) && column > first && column < last && delimiter !== '\t') inside ??= start;
      start += cell.length + 1;
    });
  }
  const start = inside ?? [...emptyAt].find(([key]) => filled.has(key))?.[1];
  if (start === undefined) return [];
  const message = 'this empty cell is read as nothing, so the numbers after it move up';
  return [{ start, end: start, severity: 'warning', message, suggestion: 'write 0 in it, or take it out' }];
}

/** `from` is where the numbers start. */
export function findDoubts(source: SourceFile, from: number): Diagnostic[] {
  // A character such as `#\,` is no separator, and the typographic minus is a sign.
  const text = source.text
    .slice(from)
    .replace(/#\\[^\n]/g, '000')
    .replace(/[−–]/g, '-');
  const groups = [
    ...commaGroups(text),
    ...digitGroups(text, `[${NARROW_SPACES}]`, () => true),
    ...spaceGroups(text),
  ];
  const decimals = decimalComma(text).filter(({ start }) => !groups.some((each) => each.start === start));
  return [...groups, ...decimals, ...emptyCell(text)]
    .sort((a, b) => a.start - b.start)
    .map(({ start, end, message, ...details }) =>
      diagnosticAt({ source, start: from + start, end: from + end }, 'bad-input', message, details),
    );
}
