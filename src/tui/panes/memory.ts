import type { NamedValue, Region } from '../../debug/data/values.js';
import { arrayText } from '../../debug/inspect/value-text.js';
import { counted } from '../../text/counted.js';
import { chosenArray, memoryRowCount, memoryRows } from '../state/selection.js';
import type { UiView } from '../state/ui-view.js';
import { fit, type Line, styled, widthOf } from '../text/line.js';
import {
  type Area,
  empty,
  grid,
  type Pane,
  type PaneContent,
  pickRow,
  rowsFrom,
  valueSegment,
  watchMark,
} from './pane.js';

/** It follows a value that is in a register just now, while its word holds 0. */
const LENT = '*';

function wordCell(ui: UiView, word: NamedValue): Line {
  return [valueSegment(ui, word), ...(word.isLent ? [styled(LENT, 'warning')] : [])];
}

/** As many words as fit, from the first, or from the one that changed if that would be out of view. */
export function preview(ui: UiView, array: Region, width: number): Line {
  const { inspect } = ui.session;
  const changed = inspect.firstChange(array);
  const most = Math.max(1, Math.ceil(width / 2) + 1);
  if (array.kind !== 'array' || array.length === 0) {
    const style = changed >= 0 ? 'changed' : array.kind === 'string' ? 'string' : undefined;
    return [styled(arrayText(inspect, array, ui.view.format, most), style)];
  }
  const { open, separator, close } = inspect.listSyntax;
  const { dimensions = [array.length] } = array;
  const sizes = dimensions.map((_, at) => dimensions.slice(at).reduce((product, size) => product * size));
  const listsAt = (index: number) => sizes.filter((size) => index % size === 0).length;
  const wordsFrom = (first: number) =>
    rowsFrom(first, array.length, most, (index): Line => [
      styled(open.repeat(listsAt(index)), 'faint'),
      ...wordCell(ui, inspect.word(array.address + index, '')),
      styled(close.repeat(listsAt(index + 1)) + (index + 1 < array.length ? separator : ''), 'faint'),
    ]);
  const before = wordsFrom(0)
    .slice(0, changed + 1)
    .flat();
  const first =
    changed >= most || before.reduce((sum, { text }) => sum + text.length, 0) > width ? changed : 0;
  return first > 0 ? [styled(`[${first}] `, 'faint'), ...wordsFrom(first).flat()] : wordsFrom(0).flat();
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

function wordByWord(ui: UiView, array: Region, area: Area): PaneContent {
  const cursor = ui.view.cursors.memory;
  const labelWidth = Math.max(indexText(array, 0).length, indexText(array, array.length - 1).length);
  const content = grid(cursor, array.length, area, (index) => {
    const word = ui.session.inspect.word(array.address + index, '');
    const style = index === cursor.index && area.isFocused ? 'selected' : 'faint';
    return [
      watchMark(ui, word.key),
      styled(indexText(array, index).padStart(labelWidth), style),
      styled(' '),
      ...wordCell(ui, word),
    ];
  });
  return { ...content, detail: `${array.name} · ${counted(array.length, 'word')} at ${array.address}` };
}

function list(ui: UiView, { width, height, isFocused }: Area): PaneContent {
  const count = memoryRowCount(ui);
  if (count === 0) return empty('no static data');
  const viewport = ui.view.cursors.memory.viewport(count, height);
  const visible = memoryRows(ui, viewport.top, height);
  const sizeOf = ({ array }: NamedValue) => (array ? sizeText(array) : '');
  const nameWidth = Math.min(width >> 1, Math.max(...visible.map((row) => widthOf(row.name + sizeOf(row)))));
  const lines = visible.map((row, offset): Line => {
    const isSelected = isFocused && viewport.top + offset === viewport.index;
    return [
      watchMark(ui, row.key),
      ...fit(
        [styled(row.name, isSelected ? 'selected' : undefined), styled(sizeOf(row), 'faint')],
        nameWidth,
      ),
      styled(' '),
      ...(row.array ? preview(ui, row.array, width - nameWidth - 2) : wordCell(ui, row)),
    ];
  });
  return {
    detail: count > height ? `${viewport.index + 1}/${count}` : undefined,
    lines,
    viewport,
    pick: pickRow(viewport, 1),
  };
}

export const memoryPane: Pane = (ui, area) => {
  const { opened } = ui.view;
  const array = opened && chosenArray(ui, opened);
  if (opened && !array) return empty(`${String(opened)} is not in scope: Esc closes it`);
  const content = array ? wordByWord(ui, array, area) : list(ui, area);
  const showsLent = content.lines.some((line) =>
    line.some(({ text, style }) => text === LENT && style === 'warning'),
  );
  return showsLent
    ? { ...content, detail: [content.detail, `${LENT} lent`].filter(Boolean).join(' · ') }
    : content;
};
