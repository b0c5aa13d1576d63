import type { Size } from '../state/options.js';
import type { Plot } from '../state/view.js';
import type { Workbench } from '../state/workbench.js';
import { fit, type Line, styled } from '../text/line.js';
import { formatWord } from '../text/numbers.js';
import { barChart, columnsOf } from '../text/plot.js';
import { timeStyle } from '../text/theme.js';
import type { Pane } from './pane.js';

function chart({ run }: Workbench, plot: Plot, { width, height }: Size): Line[] {
  const { address, length } = plot.region;
  const columns = columnsOf(length, (index) => run.session.machine.readMemory(address + index), width - 1);
  plot.scale = { low: Math.min(plot.scale.low, ...columns), high: Math.max(plot.scale.high, ...columns) };
  const margin = ' '.repeat(Math.max(1, (width - columns.length) >> 1));
  return barChart(columns, plot.scale, height).map((row) =>
    fit([styled(margin), styled(row.trimEnd(), timeStyle(run.direction))], width),
  );
}

export const plotPane: Pane = (bench, { width, height }) => {
  const { plots, format } = bench.view;
  const charts = plots.map((plot) => chart(bench, plot, { width: Math.floor(width / plots.length), height }));
  const ranges = plots.map(
    ({ region, scale }) =>
      `${region.name} ${formatWord(scale.low, format)}…${formatWord(scale.high, format)}`,
  );
  return {
    detail: ranges.join(' · '),
    lines: charts[0]!.map((_, row) => charts.flatMap((lines) => lines[row]!)),
  };
};
