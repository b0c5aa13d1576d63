import type { NamedValue } from '../../debug/data/values.js';
import { wordText } from '../../debug/inspect/value-text.js';
import type { Stoppoint } from '../../debug/stoppoints/stoppoint-list.js';
import type { CursorView, Viewport } from '../state/cursor.js';
import type { UiView } from '../state/ui-view.js';
import { fit, type Line, lineWidth, type Segment, styled, trimEnd, type Size } from '../text/line.js';
import type { Scale } from '../text/plot.js';

/** What a click is on: an item of the pane's list, and whether it is where that item's stop is marked. */
export interface Hit {
  readonly index: number;
  readonly isGutter?: boolean;
}

export interface PaneContent {
  /** Follows the pane's name in its top rule. */
  readonly detail?: string;
  readonly lines: readonly Line[];
  readonly viewport?: Viewport;
  readonly scales?: readonly (readonly [name: string, scale: Scale])[];
  pick?(x: number, y: number): Hit | undefined;
}

export interface Area extends Size {
  readonly isFocused: boolean;
}

/** It changes nothing, and draws only the rows in view, so the cost of a frame does not grow with the program. */
export type Pane = (ui: UiView, area: Area) => PaneContent;

export const empty = (text: string): PaneContent => ({ lines: [[styled(` ${text}`, 'faint')]] });

/** The rows of code kept in view on each side of the cursor. */
export const marginFor = (height: number): number => Math.max(2, Math.floor(height / 3));

export function rowsFrom<Row>(
  first: number,
  length: number,
  height: number,
  row: (index: number) => Row,
): Row[] {
  return Array.from({ length: Math.max(0, Math.min(height, length - first)) }, (_, offset) =>
    row(first + offset),
  );
}

/** Picks from a list with one item to a row. */
export const pickRow =
  ({ top, length }: Viewport, gutter = 0) =>
  (x: number, y: number): Hit | undefined =>
    y >= 0 && top + y < length ? { index: top + y, isGutter: x < gutter } : undefined;

/** A value, highlighted if the last motion changed it. */
export function valueSegment({ view }: UiView, { value, formerly }: NamedValue): Segment {
  return styled(
    wordText(value, view.format),
    value === undefined ? 'faint' : formerly === undefined ? undefined : 'changed',
  );
}

/** The mark of a stop, or room for it. */
export function stopMark(stop: Stoppoint | undefined): Segment {
  if (!stop) return styled(' ');
  if (!stop.isEnabled) return styled('◌', 'faint');
  return styled(stop.isDormant ? '○' : stop.condition ? '◆' : '●', 'error');
}

export const watchMark = ({ session }: UiView, key: string): Segment =>
  stopMark(session.stoppoints.all.find((stop) => stop.key === key));

/** The cells near the cursor set the width of all. */
const CELLS_MEASURED = 256;

/** Cells in as many columns as fit, filled downward as `ls` does, with the cursor in view. */
export function grid(
  cursor: CursorView,
  length: number,
  { width, height }: Size,
  cell: (index: number) => Line,
): PaneContent {
  if (length === 0 || height < 1) return { lines: [] };
  const near = Math.max(0, Math.min(cursor.index, length - 1) - CELLS_MEASURED / 2);
  const cellWidth = Math.max(...rowsFrom(near, length, CELLS_MEASURED, cell).map(lineWidth));
  const columns = Math.max(1, Math.floor((width + 1) / (cellWidth + 1)));
  const viewport = cursor.columnViewport(length, height, columns);
  const columnWidth = Math.min(cellWidth + 4, Math.floor((width + 1) / columns));
  const lines = rowsFrom(viewport.top, length, height, (start) =>
    rowsFrom(0, Math.ceil((length - start) / height), columns, (column) =>
      fit(cell(start + column * height), columnWidth),
    ).flat(),
  ).map((line) => trimEnd(fit(line, width + 1)));
  function pick(x: number, y: number): Hit | undefined {
    const column = Math.floor(x / columnWidth);
    const index = viewport.top + column * height + y;
    return y >= 0 && column < columns && index < length
      ? { index, isGutter: x % columnWidth === 0 }
      : undefined;
  }
  return { lines, viewport, pick };
}

const HEAT_BARS = '▏▎▍▌▋▊▉█';

const HEAT_WIDTH = 6;

/** A share of the whole run, and a bar that is full at the hottest row. */
export function heatCell([cycles, hottest]: readonly [number, number], total: number): Segment {
  if (cycles === 0) return styled(' '.repeat(HEAT_WIDTH));
  const [percent, heat] = [(100 * cycles) / total, Math.min(1, cycles / (hottest || cycles))];
  const share = percent < 0.1 ? '<.1' : percent < 9.95 ? percent.toFixed(1) : percent.toFixed(0);
  const bar = HEAT_BARS[Math.ceil(heat * HEAT_BARS.length) - 1]!;
  return styled(`${share.padStart(3)}%${bar} `, heat > 0.6 ? 'hot' : heat > 0.2 ? 'warm' : 'cool');
}

/** The line without its first `count` characters. */
export function scrolled(line: Line, count: number): Line {
  let left = count;
  return line.map(({ text, style }) => {
    const characters = left > 0 ? [...text] : undefined;
    const kept = characters?.slice(left).join('') ?? text;
    left -= characters?.length ?? 0;
    return styled(kept, style);
  });
}
