import type { Inspector } from '../../debug/inspect/inspector.js';
import { pictureOf, pictureShape, type PictureShape } from '../../debug/inspect/picture.js';
import type { Region } from '../../debug/data/values.js';
import type { Figure } from '../protocol.js';
import type { ArrayChoice } from '../stored/document.js';

/** No screen shows more, and each cell is read for each frame. */
const MOST_POINTS = 4096;
const MOST_CELLS = 256 * 256;

function shapeOf(array: Region, { style, width }: ArrayChoice): PictureShape {
  switch (style) {
    case 'plot':
      return { width: Math.max(1, Math.min(array.length, MOST_POINTS)), isBits: false };
    case 'bits':
      return pictureShape(array, Math.min(width, MOST_POINTS) || undefined, true);
    case 'words': {
      const natural = array.dimensions?.at(-1) ?? Math.ceil(Math.sqrt(array.length));
      return pictureShape(array, Math.min(width || natural || 1, MOST_POINTS), false);
    }
  }
}

/** Undefined while the arrays do not exist. */
export function figureOf(inspect: Inspector, choice: ArrayChoice, frame: number): Figure | undefined {
  const arrays = choice.names.flatMap((name) => inspect.arrayNamed(name, frame) ?? []);
  if (arrays.length < choice.names.length) return undefined;
  const { width, height, cell } = pictureOf(inspect, arrays, shapeOf(arrays[0]!, choice));
  const rows = Math.min(height, choice.style === 'plot' ? 1 : Math.floor(MOST_CELLS / width));
  const cells = new Float64Array(width * rows).map(
    (_, at) => cell(at % width, Math.floor(at / width)) ?? NaN,
  );
  return { choice, width, cells, isCut: rows < height };
}
