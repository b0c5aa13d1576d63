import { basename } from 'node:path';
import { grouped } from '../../text/counted.js';
import { spanLine } from '../../text/source.js';
import { type Line, lineWidth, spread, styled, widthOf } from '../text/line.js';
import { empty, type Pane, rowsFrom } from './pane.js';

export const stackPane: Pane = ({ run, view, document }, { width, height, isFocused }) => {
  const { frames, omitted } = run.session.callStack;
  if (frames.length === 0) return empty('outside any routine');
  const first = view.cursors.stack.scroll(frames.length, height);
  const lines = rowsFrom(first, frames.length + Number(omitted > 0), height, (index): Line => {
    const frame = frames[index];
    if (!frame) return [styled(` … ${grouped(omitted)} more`, 'faint')];
    const { routine, reversed, span } = frame;
    const isSelected = index === view.frame;
    const name = [
      styled(isSelected ? '›' : ' ', 'key'),
      styled(routine.name, isSelected ? (isFocused ? 'selected' : 'strong') : undefined),
      styled(reversed ? ' ◄ reverse' : '', 'backward'),
    ];
    const place = ` ${basename(span.source.name)}:${spanLine(span)}`;
    const namesFile = span.source !== document!.sources[0] || width >= 36;
    const fits = lineWidth(name) + widthOf(place) < width;
    return spread(name, [styled(`${namesFile && fits ? place : ` :${spanLine(span)}`} `, 'faint')], width);
  });
  const depth = frames.length + omitted;
  return { detail: depth > height ? `${grouped(depth)} deep` : undefined, lines };
};
