import { formatWord } from '../../debug/numbers.js';
import { shownValues, type ValueRow } from '../actions/selection.js';
import type { Workbench } from '../state/workbench.js';
import { clip, type Line, lineWidth, padEnd, styled, widthOf } from '../text/line.js';
import { preview, sizeText } from './memory.js';
import { empty, type Pane, pickRow, valueText, watchMark } from './pane.js';

function remarks({ view, playback }: Workbench, { pointsTo, formerly, alias }: ValueRow): string[] {
  return [
    ...(pointsTo ? [`→ ${pointsTo.array.name}${pointsTo.offset ? ` + ${pointsTo.offset}` : ''}`] : []),
    ...(formerly === undefined || playback === 'playing' ? [] : [`was ${formatWord(formerly, view.format)}`]),
    ...(alias ? [`is ${alias}`] : []),
  ];
}

function valueCell(bench: Workbench, row: ValueRow, width: number): Line {
  if (row.array) return preview(bench, row.array, width);
  if (row.value !== undefined) return [valueText(bench, row)];
  return [styled(row.isOutOfScope ? 'no value here' : 'not available', 'faint')];
}

const labelOf = ({ name, array, isDisplay }: ValueRow): string =>
  name + (array && !isDisplay ? sizeText(array) : '');

export const variablesPane: Pane = (bench, { width, height, isFocused }) => {
  const { view, run } = bench;
  const values = shownValues(bench);
  const routine = run.inspect.frames(view.frame, 1)[0]?.routine;
  if (values.length === 0) return { ...empty('none here'), detail: routine };
  const viewport = view.cursors.variables.viewport(values.length, height);
  const visible = values.slice(viewport.top, viewport.top + height);
  const valueWidth = Math.max(
    0,
    ...visible.map((row) => (row.array ? 0 : lineWidth(valueCell(bench, row, width)))),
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
      watchMark(bench, row.key),
      styled(name, !isSelected ? plain : isFocused ? 'selected' : 'underlined'),
      styled(padEnd('', nameWidth + 1 - widthOf(name))),
      ...valueCell(bench, row, width - nameWidth - 2),
    ];
    for (const remark of remarks(bench, row)) {
      if (lineWidth(line) + widthOf(remark) + 2 <= width) line.push(styled(`  ${remark}`, 'faint'));
    }
    return line;
  });
  const detail = values.length > height ? `${viewport.index + 1}/${values.length}` : routine;
  return { detail, lines, viewport, pick: pickRow(viewport, 1) };
};
