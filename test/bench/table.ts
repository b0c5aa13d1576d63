export const geometricMean = (numbers) =>
  Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length);

export const times = (ratio) => `${ratio.toFixed(2)}×`;

export const whole = (number) => Math.round(number).toLocaleString('en-US');

/** Prints a Markdown table, with all but the first column aligned right. */
export function printTable(title, header, rows) {
  const cells = [header, ...rows].map((row) => header.map((_, column) => String(row[column] ?? '')));
  const widths = header.map((_, column) => Math.max(3, ...cells.map((row) => row[column].length)));
  const line = (row) =>
    `| ${row.map((cell, column) => (column ? cell.padStart(widths[column]) : cell.padEnd(widths[0]))).join(' | ')} |`;
  const rule = widths.map((width, column) => (column ? `${'-'.repeat(width - 1)}:` : '-'.repeat(width)));
  console.log([`\n## ${title}\n`, line(cells[0]), line(rule), ...cells.slice(1).map(line)].join('\n'));
}

/**
 * Prints a row for each result, then the geometric means and the worst of each ratio. A column has a `figure`,
 * or a ratio that is a `gain` or a `cost`. One that could not be measured is left out.
 */
export function printComparison(title, results, columns, means = { 'geometric mean': results }) {
  const shown = columns.filter(({ figure, gain, cost }) => (figure ?? gain ?? cost)(results[0]));
  const ratios = ({ gain, cost }, some) => some.map(gain ?? cost);
  const summary = (label, of) => [label, ...shown.map((column) => (column.figure ? '' : times(of(column))))];
  printTable(
    title,
    ['Program', ...shown.map(({ heading }) => heading)],
    [
      ...results.map((result) => [
        result.name,
        ...shown.map((column) => column.figure?.(result) ?? times(ratios(column, [result])[0])),
      ]),
      ...Object.entries(means)
        .filter(([, some]) => some.length > 0)
        .map(([label, some]) => summary(label, (column) => geometricMean(ratios(column, some)))),
      summary('worst', (column) => (column.gain ? Math.min : Math.max)(...ratios(column, results))),
    ],
  );
}
