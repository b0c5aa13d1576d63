/** A picture in characters. Shades of the text's own colour look right on any background. */
import type { Picture } from '../../debug/inspect/picture.js';
import type { Size } from './line.js';
import type { Scale } from './plot.js';

const SHADES = ' ░▒▓█';
/** By which of a character's two halves are set: the upper counts 1. */
const HALVES = ' ▀▄█';
const NOT_AVAILABLE = '?';

/** Where a character stands for many cells, it shows a sample of them. */
const SAMPLES_PER_SIDE = 3;

export interface Shaded {
  readonly rows: readonly string[];
  readonly scale: Scale;
  /** How many cells across a character stands for, if that is more than one. */
  readonly reduction?: number;
}

/** The mean of a block's cells, or NaN if one is not available. */
function meanOf(picture: Picture, left: number, top: number, width: number, height: number): number {
  let [sum, count] = [0, 0];
  for (let y = top; y < Math.min(picture.height, top + height); y += Math.ceil(height / SAMPLES_PER_SIDE))
    for (let x = left; x < Math.min(picture.width, left + width); x += Math.ceil(width / SAMPLES_PER_SIDE))
      [sum, count] = [sum + (picture.cell(x, y) ?? NaN), count + 1];
  return count === 0 ? 0 : sum / count;
}

/** A character is twice as tall as it is wide, so a cell takes two of them, or half of one. */
export function shade(picture: Picture, area: Size, known: Scale, isBinary: boolean): Shaded {
  const isRoomy = picture.width * 2 <= area.width && picture.height <= area.height;
  const across = Math.max(
    1,
    Math.ceil(picture.width / area.width),
    Math.ceil(picture.height / (2 * area.height)),
  );
  const isHalved = !isRoomy && isBinary && across === 1;
  const down = isHalved || (across === 1 && picture.height <= area.height) ? 1 : 2 * across;
  const means = Array.from({ length: Math.ceil(picture.height / down) }, (_, row) =>
    Array.from({ length: Math.ceil(picture.width / across) }, (_, column) =>
      meanOf(picture, column * across, row * down, across, down),
    ),
  );
  const scale = means.flat().reduce(
    ({ low, high }, mean) => ({
      low: mean < low ? Math.floor(mean) : low,
      high: mean > high ? Math.ceil(mean) : high,
    }),
    known,
  );

  function character(mean: number): string {
    if (Number.isNaN(mean)) return NOT_AVAILABLE;
    // Only the least value is blank, so that nothing is lost in the background.
    return SHADES[Math.ceil(((mean - scale.low) / (scale.high - scale.low || 1)) * (SHADES.length - 1))]!;
  }
  const halves = (row: number) =>
    means[row]!.map((upper, column) => HALVES[upper + 2 * (means[row + 1]?.[column] ?? 0)] ?? NOT_AVAILABLE);
  const rows = isHalved
    ? means.flatMap((_, row) => (row % 2 === 0 ? [halves(row).join('')] : []))
    : means.map((row) => row.map((mean) => character(mean).repeat(isRoomy ? 2 : 1)).join(''));
  return { rows, scale, reduction: down > 1 ? across : undefined };
}
