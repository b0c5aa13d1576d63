import { formatWord } from '../../debug/data/numbers.js';
import { NOT_AVAILABLE, pointerText } from '../../debug/inspect/value-text.js';
import { shownValues, type ValueRow } from '../state/selection.js';
import type { UiView } from '../state/ui-view.js';
import { clip, type Line, lineWidth, padEnd, styled, widthOf } from '../text/line.js';
import { preview, sizeText } from './memory.js';
import { empty, type Pane, pickRow, valueSegment, watchMark } from './pane.js';

function remarks({ view, playback }: UiView, { pointsTo, formerly, alias }: ValueRow): string[] {
  return [
    ...(pointsTo ? [pointerText(pointsTo)] : []),
    ...(formerly === undefined || playback === 'playing' ? [] : [`was ${formatWord(formerly, view.format)}`]),
    ...(alias ? [`is ${alias}`] : []),
  ];
}

function valueCell(ui: UiView, row: ValueRow, width: number): Line {
  if (row.array) return preview(ui, row.array, width);
  if (row.value !== undefined) return [valueSegment(ui, row)];
  return [styled(row.isOutOfScope ? 'no value here' : NOT_AVAILABLE, 'faint')];
}

const labelOf = ({ name, array, isDisplay }: ValueRow): string =>
  name + (array && !isDisplay ? sizeText(array) : '');

export const variablesPane: Pane = (ui, { width, height, isFocused }) => {
  const { view, session } = ui;
  const values = shownValues(ui);
  const routine = session.inspect.frames(view.frame, 1)[0]?.routine;
  if (values.length === 0) return { ...empty('none here'), detail: routine };
  const viewport = view.cursors.variables.viewport(values.length, height);
  const visible = values.slice(viewport.top, viewport.top + height);
  const valueWidth = Math.max(
    0,
    ...visible.map((row) => (row.array ? 0 : lineWidth(valueCell(ui, row, width)))),
  );
  const nameWidth = Math.min(
    Math.max(6, Math.min(Math.max(16, width >> 1), width - valueWidth - 2)),
    Math.max(...visible.map((row) => widthOf(labelOf(row)))),
  );
  // Unless another pane of values has the focus, this pane's cursor is what `w` acts on.
  const isActive = view.focus !== 'memory' && view.focus !== 'registers';

  const lines = visible.map((row): Line => {
    const label = labelOf(row);
    const name = widthOf(label) > nameWidth ? `${clip(label, nameWidth - 1)}…` : label;
    const isSelected = isActive && row === values[viewport.index];
    const plain = row.isDisplay ? 'key' : undefined;
    const line = [
      watchMark(ui, row.key),
      styled(name, !isSelected ? plain : isFocused ? 'selected' : 'underlined'),
      styled(padEnd('', nameWidth + 1 - widthOf(name))),
      ...valueCell(ui, row, width - nameWidth - 2),
    ];
    for (const remark of remarks(ui, row)) {
      if (lineWidth(line) + widthOf(remark) + 2 <= width) line.push(styled(`  ${remark}`, 'faint'));
    }
    return line;
  });
  const detail = values.length > height ? `${viewport.index + 1}/${values.length}` : routine;
  return { detail, lines, viewport, pick: pickRow(viewport, 1) };
};
