import { counted, grouped } from '../text/counted.js';
import { printable } from '../text/printable.js';
import type { Usage } from './meter.js';
import type { Sample, Space } from './space.js';

const ROWS = 10;
const EIGHTHS = ' ▁▂▃▄▅▆▇█';
const WIDEST = 80;
const NARROWEST = 10;

const PARTS: Record<keyof Usage, string> = {
  data: 'of data',
  callStack: 'on the call stack',
  localArrays: 'in local arrays',
  stacks: 'on stacks',
  garbage: 'of garbage',
};

/** Each column has the most of the samples that it covers, so no peak is lost. */
function columnsOf(samples: readonly Sample[], width: number): number[] {
  return Array.from({ length: width }, (_, column) => {
    const [from, to] = [column, column + 1].map((edge) => (edge * samples.length) / width);
    return Math.max(...samples.slice(Math.floor(from!), Math.ceil(to!)).map(({ words }) => words));
  });
}

function plot({ peak, samples }: Space, cycles: number, columns: number): string[] {
  const margin = grouped(peak).length;
  const width = Math.max(NARROWEST, Math.min(WIDEST, columns - margin - 2));
  const heights = columnsOf(samples, width).map((words) => Math.ceil((8 * ROWS * words) / peak));
  const rows = Array.from({ length: ROWS }, (_, row) => {
    const bars = heights.map((height) => EIGHTHS[Math.max(0, Math.min(8, height - 8 * (ROWS - 1 - row)))]);
    return `${row === 0 ? `${grouped(peak)} ┤` : `${' '.repeat(margin)} │`}${bars.join('')}`.trimEnd();
  });
  const axis = `${'0'.padStart(margin)} └${'─'.repeat(width)}`;
  return [...rows, axis, `${' '.repeat(margin)}  0${counted(cycles, 'cycle').padStart(width - 1)}`];
}

/** The words in use against time, and the peak, for a terminal of this many columns. */
export function spaceChart(space: Space, cycles: number, columns: number): string {
  const { peak, cycle, file, line, text, parts, first, last } = space;
  if (peak === 0 || cycles === 0)
    return `${counted(cycles, 'cycle')}, with ${counted(peak, 'word')} of memory in use\n`;
  const shares = (Object.keys(PARTS) as (keyof Usage)[]).filter((part) => parts[part] > 0);
  const lines = [
    'words of memory in use',
    ...plot(space, cycles, columns),
    '',
    `peak: ${counted(peak, 'word')} (${shares.map((part) => `${grouped(parts[part])} ${PARTS[part]}`).join(', ')})`,
    cycle === 0 ? '  as loaded' : `  at cycle ${grouped(cycle)}, ${file}:${line}: ${text}`,
    `at the start: ${grouped(first)}; at the end: ${grouped(last)}`,
  ];
  return `${lines.map(printable).join('\n')}\n`;
}
