import type { NamedValue, Region } from '../../debug/values.js';
import { counted } from '../../text/counted.js';
import { chosenArray, memoryRowCount, memoryRows } from '../actions/selection.js';
import type { Workbench } from '../state/workbench.js';
import { fit, type Line, styled, widthOf } from '../text/line.js';
import { arrayText } from '../../debug/value-text.js';
import {
  type Area,
  empty,
  grid,
  type Pane,
  type PaneContent,
  pickRow,
  rowsFrom,
  valueText,
  watchMark,
} from './pane.js';

/** It follows a value that is in a register just now, while its word holds 0. */
const LENT = '*';

function wordCell(bench: Workbench, word: NamedValue): Line {
  return [valueText(bench, word), ...(word.isLent ? [styled(LENT, 'warning')] : [])];
}

/** As many words as fit, from the first, or from the one that changed if that would be out of view. */
export function preview(bench: Workbench, array: Region, width: number): Line {
  const { inspect } = bench.run;
  const changed = inspect.firstChange(array);
  const most = Math.max(1, Math.ceil(width / 2) + 1);
  if (array.kind !== 'array' || array.length === 0) {
    const style = changed >= 0 ? 'changed' : array.kind === 'string' ? 'string' : undefined;
    return [styled(arrayText(inspect, array, bench.view.format, most), style)];
  }
  const rowLength = array.dimensions?.at(-1) ?? Infinity;
  const wordsFrom = (first: number) =>
    rowsFrom(first, array.length, most, (index): Line => [
      styled(index % rowLength === 0 && index > first ? ' / ' : ' ', 'faint'),
      ...wordCell(bench, inspect.word(array.address + index, '')),
    ]);
  const before = wordsFrom(0)
    .slice(0, changed + 1)
    .flat();
  const first =
    changed >= most || before.reduce((sum, { text }) => sum + text.length, 0) > width ? changed : 0;
  return first > 0
    ? [styled(`[${first}]`, 'faint'), ...wordsFrom(first).flat()]
    : wordsFrom(0).flat().slice(1);
}

export const sizeText = ({ kind, length, dimensions = [length] }: Region): string =>
  kind === 'array' ? dimensions.map((size) => `[${size}]`).join('') : '';

function indexText({ name, address, dimensions, partOf }: Region, offset: number): string {
  if (name.startsWith('(')) return String(address + offset);
  const strides = (dimensions ?? [1]).map((_, at, sizes) => sizes.slice(at + 1).reduce((a, b) => a * b, 1));
  return strides
    .map((stride, at) =>
      at === 0
        ? Math.floor(offset / stride) + (partOf?.first ?? 0)
        : Math.floor(offset / stride) % dimensions![at]!,
    )
    .join(',');
}

function wordByWord(bench: Workbench, array: Region, area: Area): PaneContent {
  const cursor = bench.view.cursors.memory;
  const labelWidth = Math.max(indexText(array, 0).length, indexText(array, array.length - 1).length);
  const content = grid(cursor, array.length, area, (index) => {
    const word = bench.run.inspect.word(array.address + index, '');
    const style = index === cursor.index && area.isFocused ? 'selected' : 'faint';
    return [
      watchMark(bench, word.key),
      styled(indexText(array, index).padStart(labelWidth), style),
      styled(' '),
      ...wordCell(bench, word),
    ];
  });
  return { ...content, detail: `${array.name} · ${counted(array.length, 'word')} at ${array.address}` };
}

function list(bench: Workbench, { width, height, isFocused }: Area): PaneContent {
  const count = memoryRowCount(bench);
  if (count === 0) return empty('no static data');
  const viewport = bench.view.cursors.memory.viewport(count, height);
  const visible = memoryRows(bench, viewport.top, height);
  const sizeOf = ({ array }: NamedValue) => (array ? sizeText(array) : '');
  const nameWidth = Math.min(width >> 1, Math.max(...visible.map((row) => widthOf(row.name + sizeOf(row)))));
  const lines = visible.map((row, offset): Line => {
    const isSelected = isFocused && viewport.top + offset === viewport.index;
    return [
      watchMark(bench, row.key),
      ...fit(
        [styled(row.name, isSelected ? 'selected' : undefined), styled(sizeOf(row), 'faint')],
        nameWidth,
      ),
      styled(' '),
      ...(row.array ? preview(bench, row.array, width - nameWidth - 2) : wordCell(bench, row)),
    ];
  });
  return {
    detail: count > height ? `${viewport.index + 1}/${count}` : undefined,
    lines,
    viewport,
    pick: pickRow(viewport, 1),
  };
}

export const memoryPane: Pane = (bench, area) => {
  const { opened } = bench.view;
  const array = opened && chosenArray(bench, opened);
  if (opened && !array) return empty(`${String(opened)} is not in scope: Esc closes it`);
  const content = array ? wordByWord(bench, array, area) : list(bench, area);
  const showsLent = content.lines.some((line) =>
    line.some(({ text, style }) => text === LENT && style === 'warning'),
  );
  return showsLent
    ? { ...content, detail: [content.detail, `${LENT} lent`].filter(Boolean).join(' · ') }
    : content;
};
