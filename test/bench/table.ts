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
