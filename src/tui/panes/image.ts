import { pictureOf } from '../../debug/inspect/picture.js';
import { chosenArray } from '../state/selection.js';
import { IMAGE_SCALE } from '../state/view.js';
import { styled } from '../text/line.js';
import { shade } from '../text/shades.js';
import { timeStyle } from '../text/theme.js';
import { empty, type Pane } from './pane.js';

export const imagePane: Pane = (ui, { width, height }) => {
  const { image, scales } = ui.view;
  const { arrays: names, isBits } = image!;
  const arrays = names.flatMap((name) => chosenArray(ui, name) ?? []);
  if (arrays.length < names.length) return empty(`${names.join(' + ')} is not in scope`);
  const picture = pictureOf(ui.session.inspect, arrays, image!);
  const known = scales.get(IMAGE_SCALE) ?? { low: 0, high: isBits ? arrays.length : 0 };
  const area = { width: Math.max(1, width - 1), height: Math.max(1, height) };
  const { rows, scale, reduction } = shade(picture, area, known, isBits && arrays.length === 1);
  const margin = styled(' '.repeat(Math.max(1, (width - (rows[0]?.length ?? 0)) >> 1)));
  const size = `${picture.width}×${picture.height} ${isBits ? 'bits' : 'words'}`;
  return {
    detail: [names.join(' + '), size, `${scale.low}…${scale.high}`, reduction && 'reduced: z zooms']
      .filter(Boolean)
      .join(' · '),
    lines: rows.map((row) => [margin, styled(row, timeStyle(ui.direction))]),
    scales: [[IMAGE_SCALE, scale]],
  };
};
