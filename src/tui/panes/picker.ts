import type { Picker } from '../state/picker.js';
import { expandTabs, highlight } from '../text/highlight.js';
import { spread, styled } from '../text/line.js';
import { type Area, empty, type PaneContent, pickRow, rowsFrom } from './pane.js';

export function choicesPane({ choices, cursor }: Picker, { width, height }: Area): PaneContent {
  if (choices.length === 0) return empty('no match: Enter opens it as a path');
  const viewport = cursor.viewport(choices.length, height, 2);
  const lines = rowsFrom(viewport.top, choices.length, height, (index) => {
    const { label, isSample } = choices[index]!;
    const name = styled(` ${label} `, index === viewport.index ? 'selected' : undefined);
    return spread([name], [styled(isSample ? 'sample ' : '', 'faint')], width);
  });
  return { detail: `${viewport.index + 1}/${choices.length}`, lines, viewport, pick: pickRow(viewport) };
}

export function previewPane({ preview }: Picker, { height }: Area): PaneContent {
  if (!preview) return { lines: [] };
  const lines = rowsFrom(1, preview.lineCount + 1, height, (line) => [
    styled(' '),
    ...expandTabs(highlight(preview, line)),
  ]);
  return { lines };
}
