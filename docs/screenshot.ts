// Makes debugger.svg from the real UI in a pseudo-terminal: `npm run build && npx tsx docs/screenshot.ts`.
import { writeFileSync } from 'node:fs';
import type { IBufferCell } from '@xterm/headless';
import { inTerminal } from '../test/tui/terminal.js';

const [COLUMNS, ROWS] = [150, 44];
const [CELL_WIDTH, CELL_HEIGHT, PADDING] = [8, 17, 14];
const [BACKGROUND, FOREGROUND] = ['#16181d', '#d5d9e0'];
const PALETTE = (
  '#16181d #e06c75 #8fc979 #e5c07b #5b9cf0 #c678dd #56b6c2 #d5d9e0 ' +
  '#7b8494 #ff7b86 #a9e08f #ffd866 #78b4ff #de9cf5 #6fd3df #ffffff'
).split(' ');

/** Fonts leave gaps between these, so they are drawn as rectangles: x, y, width and height within a cell. */
const [THIN, THICK] = [1 / CELL_HEIGHT, 2 / CELL_HEIGHT];
const SHAPES: Record<string, number[][]> = {
  '─': [[0, 8 * THIN, 1, THIN]],
  '━': [[0, 8 * THIN, 1, THICK]],
  '│': [[0.5, 0, 1 / CELL_WIDTH, 1]],
  '┬': [
    [0, 8 * THIN, 1, THIN],
    [0.5, 8 * THIN, 1 / CELL_WIDTH, 9 * THIN],
  ],
  '├': [
    [0.5, 0, 1 / CELL_WIDTH, 1],
    [0.5, 8 * THIN, 0.5, THIN],
  ],
  '▔': [[0, 0, 1, 1 / 8]],
  '▀': [[0, 0, 1, 1 / 2]],
  ...Object.fromEntries([...'▏▎▍▌▋▊▉'].map((bar, index) => [bar, [[0, 0, (index + 1) / 8, 1]]])),
  ...Object.fromEntries(
    [...'▁▂▃▄▅▆▇█'].map((bar, index) => [bar, [[0, (7 - index) / 8, 1, (index + 1) / 8]]]),
  ),
};

function lookOf(cell: IBufferCell) {
  const ink = cell.isFgDefault() ? FOREGROUND : PALETTE[cell.getFgColor()];
  const paper = cell.isBgDefault() ? BACKGROUND : PALETTE[cell.getBgColor()];
  const attributes = [
    `fill="${cell.isInverse() ? paper : ink}"`,
    cell.isDim() && 'opacity=".55"',
    cell.isBold() && 'font-weight="bold"',
    cell.isUnderline() && 'text-decoration="underline"',
  ];
  return { attributes: attributes.filter(Boolean).join(' '), paper: cell.isInverse() ? ink : paper };
}

const rounded = (value: number) => Math.round(value * 100) / 100;

function rectangle(column: number, row: number, [x, y, width, height]: number[]): string {
  const [left, top] = [(column + x) * CELL_WIDTH, (row + y) * CELL_HEIGHT].map(rounded);
  return `M${left} ${top}h${rounded(width * CELL_WIDTH)}v${rounded(height * CELL_HEIGHT)}H${left}z`;
}

function toSvg(cells: IBufferCell[][]): string {
  const paths = new Map<string, string>();
  const paint = (attributes: string, path: string) =>
    paths.set(attributes, (paths.get(attributes) ?? '') + path);
  const texts = cells.flatMap((line, row) => {
    const runs: { attributes: string; column: number; text: string }[] = [];
    line.forEach((cell, column) => {
      const [character, { attributes, paper }, last] = [cell.getChars().trim(), lookOf(cell), runs.at(-1)];
      if (paper !== BACKGROUND) paint(`fill="${paper}"`, rectangle(column, row, [0, 0, 1, 1]));
      if (SHAPES[character])
        for (const shape of SHAPES[character]) paint(attributes, rectangle(column, row, shape));
      else if (character && last?.attributes === attributes && last.column + last.text.length === column)
        last.text += character;
      else if (character) runs.push({ attributes, column, text: character });
    });
    return runs.map(({ attributes, column, text }) => {
      const places = [...text].map((_, index) => (column + index) * CELL_WIDTH).join(' ');
      const escaped = text.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
      return `<text x="${places}" y="${row * CELL_HEIGHT + 13}" ${attributes}>${escaped}</text>`;
    });
  });
  const [width, height] = [
    cells[0].length * CELL_WIDTH + 2 * PADDING,
    cells.length * CELL_HEIGHT + 2 * PADDING,
  ];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}">`,
    '<title>The debugger, stepping backward through the Schrödinger sample</title>',
    `<rect width="100%" height="100%" rx="8" fill="${BACKGROUND}"/>`,
    `<g transform="translate(${PADDING} ${PADDING})" font-family="Menlo,Consolas,'DejaVu Sans Mono',monospace" font-size="13">`,
    ...[...paths].map(([attributes, path]) => `<path ${attributes} d="${path}"/>`),
    ...texts,
    '</g></svg>\n',
  ].join('\n');
}

const terminal = inTerminal(['samples/schroedinger.r'], { columns: COLUMNS, rows: ROWS });
await terminal.type('', 'at the start');
await terminal.type(':plot density real\r', /cycles\/s/);
await terminal.type(':goto end\r', 'finished');
await terminal.type(':break show if time = 100\rC', 'breakpoint 1');
await terminal.type(':delete\r:find (with\r:break if i = 36\r:rc 2\r', /breakpoint \d at .* if i = 36/);
const { active } = terminal.emulator.buffer;
const cells = Array.from({ length: ROWS }, (_, row) =>
  Array.from({ length: COLUMNS }, (_, column) => active.getLine(row)!.getCell(column)!),
);
writeFileSync(new URL('debugger.svg', import.meta.url), toSvg(cells));
await terminal.end({ keys: 'q' });
