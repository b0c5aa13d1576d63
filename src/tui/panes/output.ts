import { formatWord } from '../../debug/data/numbers.js';
import { grouped } from '../../text/counted.js';
import type { UiView } from '../state/ui-view.js';
import { expandTabs } from '../text/highlight.js';
import { type Line, styled, widthOf } from '../text/line.js';
import { timeStyle } from '../text/theme.js';
import { empty, type Pane, pickRow, rowsFrom, scrolled } from './pane.js';

const LONGEST_LINE = 4000;
const WORDS_ALREADY_READ = 3;

/** The input tape, with the next word to be read marked. */
function inputRow({ session, view, direction }: UiView, width: number): Line {
  const { input } = session;
  const next = session.machine.inputPosition;
  // Long words leave no room for those already read.
  const isShort = (index: number) => formatWord(input[index]! | 0, view.format).length < width / 8;
  let first = next;
  while (first > 0 && next - first < WORDS_ALREADY_READ && isShort(first - 1)) first--;
  const words = rowsFrom(first, input.length, width / 2, (index) => [
    styled(' '),
    styled(
      formatWord(input[index]! | 0, view.format),
      index < next ? 'faint' : index === next ? `${timeStyle(direction)}-mark` : undefined,
    ),
  ]);
  return [styled(` input, ${grouped(next)} of ${grouped(input.length)} read:`, 'label'), ...words.flat()];
}

/** A line that is still growing shows its end. */
function tailOf(text: string, width: number): string {
  const characters = [...text.slice(-2 * width)].slice(-width);
  while (characters.length > 0 && widthOf(characters.join('')) > width - 1) characters.shift();
  return `…${characters.join('')}`;
}

export const outputPane: Pane = (ui, { width, height, isFocused }) => {
  const { view, session } = ui;
  const input = session.input.length > 0 ? [inputRow(ui, width)] : [];
  const { count } = session.output;
  if (count === 0) return { lines: [...input, ...empty('nothing printed yet').lines] };
  const cursor = view.cursors.output;
  const room = Math.max(1, height - input.length);
  const viewport = cursor.viewport(count, room, 0, view.followsOutput ? count - 1 : cursor.index);
  const first = viewport.top;
  const lines = session.output.slice(first, Math.min(count, first + room)).map((text, offset): Line => {
    const index = first + offset;
    const showsEnd = index === count - 1 && view.column === 0 && text.length > width * 2;
    const shown = showsEnd ? tailOf(text, width - 1) : text.slice(0, LONGEST_LINE).replace(/\r$/, '');
    const mark = isFocused && index === viewport.index ? styled('›', 'key') : styled(' ');
    return [mark, ...scrolled(expandTabs([styled(shown)]), isFocused ? view.column : 0)];
  });
  const detail = count > room ? `line ${grouped(viewport.index + 1)} of ${grouped(count)}` : undefined;
  return {
    detail,
    lines: [...input, ...lines],
    viewport,
    pick: (x, y) => pickRow(viewport)(x, y - input.length),
  };
};
