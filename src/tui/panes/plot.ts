import { formatWord } from '../../debug/data/numbers.js';
import { chosenArray } from '../state/selection.js';
import type { UiView } from '../state/ui-view.js';
import { fit, type Line, styled, type Size } from '../text/line.js';
import { barChart, columnsOf, type Scale } from '../text/plot.js';
import { timeStyle } from '../text/theme.js';
import type { Pane } from './pane.js';

function chart(ui: UiView, name: string, { width, height }: Size): { lines: Line[]; scale: Scale } {
  const array = chosenArray(ui, name);
  const known = ui.view.scales.get(name) ?? { low: 0, high: 0 };
  const read = (index: number) => ui.session.inspect.words(array!, index, 1)[0] ?? NaN;
  const columns = array?.length ? columnsOf(array.length, read, width - 1) : [];
  const values = columns.filter((value) => !Number.isNaN(value));
  const scale = { low: Math.min(known.low, ...values), high: Math.max(known.high, ...values) };
  const margin = ' '.repeat(Math.max(1, (width - columns.length) >> 1));
  const lines = barChart(columns, scale, height).map((row, index) =>
    fit(
      array || index > 0
        ? [styled(margin), styled(row.trimEnd(), timeStyle(ui.direction))]
        : [styled(` ${name} is not in scope`, 'faint')],
      width,
    ),
  );
  return { lines, scale };
}

export const plotPane: Pane = (ui, { width, height }) => {
  const { plots, format } = ui.view;
  const charts = plots.map((name) => chart(ui, name, { width: Math.floor(width / plots.length), height }));
  const scales = plots.map((name, index) => [name, charts[index]!.scale] as const);
  return {
    detail: scales
      .map(([name, { low, high }]) => `${name} ${formatWord(low, format)}…${formatWord(high, format)}`)
      .join(' · '),
    lines: charts[0]!.lines.map((_, row) => charts.flatMap(({ lines }) => lines[row]!)),
    scales,
  };
};
