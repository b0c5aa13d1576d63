import type { NamedValue } from '../../debug/values.js';
import type { Cursor } from '../state/cursor.js';
import type { Size } from '../state/options.js';
import type { Workbench } from '../state/workbench.js';
import { fit, type Line, lineWidth, type Segment, styled, trimEnd } from '../text/line.js';
import { formatWord } from '../text/numbers.js';

export interface PaneContent {
  /** Follows the pane's name in its top rule. */
  readonly detail?: string;
  readonly lines: readonly Line[];
}

export interface Area extends Size {
  readonly isFocused: boolean;
}

/** Draws only the rows that are in view, so the cost of a frame does not grow with the program. */
export type Pane = (bench: Workbench, area: Area) => PaneContent;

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

/** A value, highlighted if the last motion changed it. */
export function valueText({ run, view }: Workbench, value: NamedValue): Segment {
  return styled(
    formatWord(value.value, view.format),
    run.before.formerly(value) === undefined ? undefined : 'changed',
  );
}

/** The mark of a watchpoint, or room for it. */
export function watchMark({ run }: Workbench, key: string): Segment {
  const isWatched = run.session.stops.current.watchpoints.some(({ watch }) => watch.key === key);
  return styled(isWatched ? '●' : ' ', 'error');
}

/** Cells in as many columns as fit, filled downward as `ls` does, with the cursor in view. */
export function grid(
  cursor: Cursor,
  length: number,
  { width, height }: Size,
  cell: (index: number) => Line,
): Line[] {
  if (length === 0 || height < 1) return [];
  const near = Math.max(0, Math.min(cursor.index, length - 1) - 256);
  const cellWidth = Math.max(...rowsFrom(near, length, 512, cell).map(lineWidth));
  const columns = Math.max(1, Math.floor((width + 1) / (cellWidth + 1)));
  const first = cursor.scrollColumns(length, height, columns);
  const columnWidth = Math.min(cellWidth + 4, Math.floor((width + 1) / columns));
  return rowsFrom(first, length, height, (start) =>
    rowsFrom(0, Math.ceil((length - start) / height), columns, (column) =>
      fit(cell(start + column * height), columnWidth),
    ).flat(),
  )
    .map((line) => fit(line, width + 1))
    .map(trimEnd);
}

const HEAT_BARS = '▏▎▍▌▋▊▉█';

export const HEAT_WIDTH = 6;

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
