import { formatWord } from '../../debug/numbers.js';
import { chosenArray } from '../actions/selection.js';
import type { Size } from '../state/options.js';
import type { Workbench } from '../state/workbench.js';
import { fit, type Line, styled } from '../text/line.js';
import { barChart, columnsOf, type Scale } from '../text/plot.js';
import { timeStyle } from '../text/theme.js';
import type { Pane } from './pane.js';

function chart(bench: Workbench, name: string, { width, height }: Size): { lines: Line[]; scale: Scale } {
  const array = chosenArray(bench, name);
  const known = bench.view.scales.get(name) ?? { low: 0, high: 0 };
  const read = (index: number) => bench.run.inspect.words(array!, index, 1)[0] ?? NaN;
  const columns = array?.length ? columnsOf(array.length, read, width - 1) : [];
  const values = columns.filter((value) => !Number.isNaN(value));
  const scale = { low: Math.min(known.low, ...values), high: Math.max(known.high, ...values) };
  const margin = ' '.repeat(Math.max(1, (width - columns.length) >> 1));
  const lines = barChart(columns, scale, height).map((row, index) =>
    fit(
      array || index > 0
        ? [styled(margin), styled(row.trimEnd(), timeStyle(bench.direction))]
        : [styled(` ${name} is not in scope`, 'faint')],
      width,
    ),
  );
  return { lines, scale };
}

export const plotPane: Pane = (bench, { width, height }) => {
  const { plots, format } = bench.view;
  const charts = plots.map((name) => chart(bench, name, { width: Math.floor(width / plots.length), height }));
  const scales = plots.map((name, index) => [name, charts[index]!.scale] as const);
  return {
    detail: scales
      .map(([name, { low, high }]) => `${name} ${formatWord(low, format)}…${formatWord(high, format)}`)
      .join(' · '),
    lines: charts[0]!.lines.map((_, row) => charts.flatMap(({ lines }) => lines[row]!)),
    scales,
  };
};
