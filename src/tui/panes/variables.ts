import type { NamedValue } from '../../debug/values.js';
import { shownValues } from '../actions/selection.js';
import type { Workbench } from '../state/workbench.js';
import { clip, type Line, lineWidth, padEnd, styled, widthOf } from '../text/line.js';
import { formatWord } from '../text/numbers.js';
import { empty, type Pane, rowsFrom, valueText, watchMark } from './pane.js';

function remarks({ run, view, isPlaying }: Workbench, value: NamedValue): string[] {
  const before = run.before.formerly(value);
  return [
    ...(value.target ? [`→ ${value.target.name}`] : []),
    ...(before === undefined || isPlaying ? [] : [`was ${formatWord(before, view.format)}`]),
    ...(value.alias ? [`is ${value.alias}`] : []),
  ];
}

export const variablesPane: Pane = (bench, { width, height, isFocused }) => {
  const { view, run } = bench;
  const values = shownValues(bench);
  const detail = run.session.frame(view.frame)?.routine.name;
  if (values.length === 0) return { ...empty('none here'), detail };
  const cursor = view.cursors.variables;
  const visible = rowsFrom(
    cursor.scroll(values.length, height),
    values.length,
    height,
    (index) => values[index]!,
  );
  const valueWidth = Math.max(...visible.map((value) => valueText(bench, value).text.length));
  const nameWidth = Math.min(
    Math.max(6, Math.min(Math.max(16, width >> 1), width - valueWidth - 2)),
    Math.max(...visible.map(({ name }) => widthOf(name))),
  );
  // Unless another pane of values has the focus, this pane's cursor is what `w` acts on.
  const isActive = view.focus !== 'memory' && view.focus !== 'registers';

  const lines = visible.map((value): Line => {
    const name = widthOf(value.name) > nameWidth ? `${clip(value.name, nameWidth - 1)}…` : value.name;
    const isSelected = isActive && value === values[cursor.index];
    const line = [
      watchMark(bench, value.key),
      styled(name, !isSelected ? undefined : isFocused ? 'selected' : 'underlined'),
      styled(padEnd('', nameWidth + 1 - widthOf(name))),
      valueText(bench, value),
    ];
    for (const remark of remarks(bench, value)) {
      if (lineWidth(line) + widthOf(remark) + 2 <= width) line.push(styled(`  ${remark}`, 'faint'));
    }
    return line;
  });
  return { detail: values.length > height ? `${cursor.index + 1}/${values.length}` : detail, lines };
};
