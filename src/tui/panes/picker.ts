import type { Picker } from '../state/picker.js';
import { expandTabs } from '../text/highlight.js';
import { spread, styled } from '../text/line.js';
import { type Area, empty, type PaneContent, rowsFrom } from './pane.js';
import { highlighted } from './source.js';

export function choicesPane({ choices, cursor }: Picker, { width, height }: Area): PaneContent {
  if (choices.length === 0) return empty('no match: Enter opens it as a path');
  const lines = rowsFrom(cursor.scroll(choices.length, height, 2), choices.length, height, (index) => {
    const { label, isSample } = choices[index]!;
    const name = styled(` ${label} `, index === cursor.index ? 'selected' : undefined);
    return spread([name], [styled(isSample ? 'sample ' : '', 'faint')], width);
  });
  return { detail: `${cursor.index + 1}/${choices.length}`, lines };
}

export function previewPane({ preview }: Picker, { height }: Area): PaneContent {
  if (!preview) return { lines: [] };
  const lines = rowsFrom(1, preview.lineCount + 1, height, (line) => [
    styled(' '),
    ...expandTabs(highlighted(preview, line)),
  ]);
  return { lines };
}
