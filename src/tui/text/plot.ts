const RISING = ' ▁▂▃▄▅▆▇█';
/** Unicode has only these blocks that hang from the top of a cell. */
const HANGING = ' ▔▔▀▀▀▀██';

export interface Scale {
  /** At most 0. */
  readonly low: number;
  /** At least 0. */
  readonly high: number;
}

/** Past this many words to a column, a column shows a sample of them. */
const SAMPLES_PER_COLUMN = 16;

/** One value for each of at most `width` columns: the words widened, or the extreme of each group. */
export function columnsOf(length: number, read: (index: number) => number, width: number): number[] {
  if (length <= width) {
    const cells = Math.floor(width / length);
    // Wide bars get a gap, so that equal neighbours can be counted.
    const isGap = (column: number) => cells > 2 && column % cells === cells - 1;
    return Array.from({ length: length * cells }, (_, column) =>
      isGap(column) ? 0 : read(Math.floor(column / cells)),
    );
  }
  return Array.from({ length: width }, (_, column) => {
    const [from, to] = [Math.floor((column * length) / width), Math.floor(((column + 1) * length) / width)];
    let extreme = 0;
    for (let index = from; index < to; index += Math.ceil((to - from) / SAMPLES_PER_COLUMN)) {
      const value = read(index);
      if (Number.isNaN(value) || Math.abs(value) > Math.abs(extreme)) extreme = value;
    }
    return extreme;
  });
}

/** Rows of bars, top first, that rise and hang from the line of 0. A value that is not available is NaN. */
export function barChart(columns: readonly number[], { low, high }: Scale, height: number): string[] {
  const share = Math.round((height * high) / (high - low || 1));
  const above = low === 0 ? height : Math.min(height - 1, Math.max(Number(high > 0), share));
  const perRow = Math.max(above ? high / above : 0, above < height ? -low / (height - above) : 0) || 1;
  const cell = (blocks: string, rows: number) => blocks[Math.max(0, Math.min(8, Math.round(rows * 8)))]!;
  return Array.from({ length: height }, (_, row) =>
    columns
      .map((value) =>
        Number.isNaN(value)
          ? row === Math.max(0, above - 1)
            ? '?'
            : ' '
          : row < above
            ? cell(RISING, value / perRow - (above - 1 - row))
            : cell(HANGING, -value / perRow - (row - above)),
      )
      .join(''),
  );
}
