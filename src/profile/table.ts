import { counted, grouped } from '../text/counted.js';
import { printable } from '../text/printable.js';
import type { Profile } from '../run/costs.js';

const BAR_WIDTH = 12;
const EIGHTHS = ['', '▏', '▎', '▍', '▌', '▋', '▊', '▉'];
const ROWS = 20;
const LEAST_LABEL_WIDTH = 30;

function bar(share: number): string {
  const eighths = Math.round(share * BAR_WIDTH * 8);
  return ('█'.repeat(eighths >> 3) + EIGHTHS[eighths & 7]).padEnd(BAR_WIDTH);
}

function cut(text: string, width: number): string {
  const characters = [...text];
  return characters.length > width ? `${characters.slice(0, width - 1).join('')}…` : text;
}

interface Row {
  readonly cycles: number;
  readonly name: string;
  readonly detail: string;
}

function table(title: string, rows: readonly Row[], total: number, columns: number): string {
  const shown = rows.slice(0, ROWS);
  const nameWidth = Math.max(...shown.map(({ name }) => name.length));
  const cyclesWidth = Math.max('cycles'.length, grouped(total).length);
  const line = (cycles: number, name: string, detail = '') => {
    const percent = `${((100 * cycles) / total).toFixed(1)}%`.padStart(6);
    const start = `${grouped(cycles).padStart(cyclesWidth)} ${percent} ${bar(cycles / total)} ${name.padEnd(nameWidth)}  `;
    return printable(start + cut(detail, Math.max(LEAST_LABEL_WIDTH, columns - start.length))).trimEnd();
  };
  const lines = shown.map(({ cycles, name, detail }) => line(cycles, name, detail));
  if (rows.length > ROWS) {
    const rest = rows.slice(ROWS).reduce((sum, { cycles }) => sum + cycles, 0);
    lines.push(line(rest, counted(rows.length - ROWS, `more ${title}`)));
  }
  return [`${'cycles'.padStart(cyclesWidth)}  share ${' '.repeat(BAR_WIDTH)} ${title}`, ...lines, ''].join(
    '\n',
  );
}

/** The dearest routines and lines, with bars, for a terminal of this many columns. */
export function profileTables({ routines, lines }: Profile, total: number, columns: number): string {
  const byRoutine = routines.map(({ cycles, name, file, line }) => ({
    cycles,
    name,
    detail: `${file}:${line}`,
  }));
  const byLine = lines.map(({ cycles, file, line, text }) => ({
    cycles,
    name: `${file}:${line}`,
    detail: text,
  }));
  const tables =
    total > 0 ? [table('routine', byRoutine, total, columns), table('line', byLine, total, columns)] : [];
  return [`${counted(total, 'cycle')}\n`, ...tables].join('\n');
}
