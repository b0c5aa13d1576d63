/** Styled text, measured in terminal cells. All text passes through `fit` on its way to the screen. */
import stringWidth from 'string-width';
import { printable } from '../../text/printable.js';
import type { Style } from './theme.js';

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Segment {
  readonly text: string;
  readonly style?: Style;
}

export type Line = readonly Segment[];

export const styled = (text: string, style?: Style): Segment => ({ text, style });

const graphemes = new Intl.Segmenter();

/** Where every character is one cell wide: Latin, arrows, box drawing and blocks. */
const NARROW = /^[ -~·…×←-↓─-▟]*$/;

export const widthOf = (text: string): number => (NARROW.test(text) ? text.length : stringWidth(text));

export const lineWidth = (line: Line): number => line.reduce((sum, { text }) => sum + widthOf(text), 0);

export const plainText = (line: Line): string => line.map(({ text }) => text).join('');

/** The longest start of `text` that fits in `width` cells. */
export function clip(text: string, width: number): string {
  if (width <= 0) return '';
  if (NARROW.test(text.slice(0, width + 1))) return text.slice(0, width);
  let [end, used] = [0, 0];
  // A cell can hold a pile of combining marks, but not an endless one.
  for (const { segment } of graphemes.segment(text.slice(0, width * 16))) {
    used += widthOf(segment);
    if (used > width) break;
    end += segment.length;
  }
  return text.slice(0, end);
}

/** Makes a line harmless and exactly `width` cells wide. An ellipsis marks a cut. */
export function fit(line: Line, width: number): Line {
  const kept: Segment[] = [];
  let room = width;
  for (const { text, style } of line) {
    const safe = printable(text.slice(0, (width + 1) * 16));
    const part = clip(safe, room);
    if (part) kept.push({ text: part, style });
    room -= widthOf(part);
    if (part.length < safe.length) return withEllipsis(kept, room);
  }
  return room > 0 ? [...kept, styled(' '.repeat(room))] : kept;
}

function withEllipsis(kept: Segment[], room: number): Line {
  const last = room > 0 ? undefined : kept.pop();
  if (room <= 0 && !last) return kept;
  if (last) {
    const text = clip(last.text, widthOf(last.text) - 1);
    kept.push({ text, style: last.style });
    room = widthOf(last.text) - widthOf(text);
  }
  return [...kept, styled('…'.padEnd(room), 'faint')];
}

/** Drops the plain blanks that end a line. */
export function trimEnd(line: Line): Line {
  return line.slice(
    0,
    line.findLastIndex(({ text, style }) => style !== undefined || text.trim() !== '') + 1,
  );
}

/** `left` and `right` at the two ends of `width` cells. `left` gives way. */
export function spread(left: Line, right: Line, width: number): Line {
  return [...fit(left, Math.max(0, width - lineWidth(right))), ...right];
}

export const padEnd = (text: string, width: number): string =>
  text + ' '.repeat(Math.max(0, width - widthOf(text)));

/** Gives the characters from `start` to `end` another style. */
export function restyle(line: Line, start: number, end: number, style: Style): Line {
  let offset = 0;
  return line.flatMap((segment) => {
    const [from, to] = [Math.max(0, start - offset), Math.max(0, end - offset)];
    const { text } = segment;
    offset += text.length;
    const parts = [
      styled(text.slice(0, from), segment.style),
      styled(text.slice(from, to), style),
      styled(text.slice(Math.max(from, to)), segment.style),
    ];
    return parts.filter((part) => part.text !== '');
  });
}

/** Breaks text into rows of at most `width` cells, at spaces where it can. */
export function wrap(text: string, width: number, maxRows = Infinity): string[] {
  const rows: string[] = [];
  let rest = printable(text);
  while (rows.length < maxRows - 1) {
    const head = clip(rest, width);
    if (head === '' || head.length === rest.length) break;
    const space = rest.lastIndexOf(' ', head.length);
    rows.push(space > 0 ? rest.slice(0, space) : head);
    rest = rest.slice(space > 0 ? space + 1 : head.length);
  }
  return [...rows, rest];
}
