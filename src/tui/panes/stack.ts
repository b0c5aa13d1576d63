import { basename } from 'node:path';
import { argumentText } from '../../debug/inspect/value-text.js';
import { grouped } from '../../text/counted.js';
import { type Line, lineWidth, spread, styled, widthOf } from '../text/line.js';
import { empty, type Pane, pickRow } from './pane.js';

/** In a narrower pane the root file goes without saying. */
const WIDTH_FOR_FILES = 48;

export const stackPane: Pane = ({ session: { inspect }, view, document }, { width, height, isFocused }) => {
  const { depth } = inspect;
  if (depth === 0) return empty('outside any routine');
  const viewport = view.cursors.stack.viewport(depth, height);
  const lines = inspect.frames(viewport.top, height).map(({ index, routine, reversed, file, line }): Line => {
    const isSelected = index === viewport.index;
    const name = [
      styled(isSelected ? '›' : ' ', 'key'),
      styled(routine, isSelected ? (isFocused ? 'selected' : 'strong') : undefined),
      styled(reversed ? ' ◄ reverse' : '', 'backward'),
    ];
    const args = inspect.argumentsOf(index).map((each) => styled(` ${argumentText(each, view.format)}`));
    const place = ` ${basename(file)}:${line}`;
    const namesFile =
      (file !== document!.file || width >= WIDTH_FOR_FILES) && lineWidth(name) + widthOf(place) < width;
    return spread([...name, ...args], [styled(`${namesFile ? place : ` :${line}`} `, 'faint')], width);
  });
  const detail =
    depth > height
      ? `${viewport.index > 0 ? `frame ${grouped(viewport.index)}, ` : ''}${grouped(depth)} deep`
      : undefined;
  return { detail, lines, viewport, pick: pickRow(viewport) };
};
