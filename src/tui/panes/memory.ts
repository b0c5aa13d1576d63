import type { Region } from '../../debug/guide.js';
import { wordValue } from '../../debug/values.js';
import { counted } from '../../text/counted.js';
import { shownRegions } from '../actions/selection.js';
import type { Workbench } from '../state/workbench.js';
import { fit, type Line, type Segment, styled, widthOf } from '../text/line.js';
import { formatWord } from '../text/numbers.js';
import {
  type Area,
  empty,
  grid,
  type Pane,
  type PaneContent,
  rowsFrom,
  valueText,
  watchMark,
} from './pane.js';

function wordText({ run, view }: Workbench, region: Region, index: number): Segment {
  const word = run.session.machine.readMemory(region.address + index);
  return styled(formatWord(word, view.format), run.before.isChanged(region, index) ? 'changed' : undefined);
}

function stringText({ run }: Workbench, region: Region, width: number): Segment {
  const words = rowsFrom(0, region.length, width, (index) =>
    run.session.machine.readMemory(region.address + index),
  );
  const bytes = words.flatMap((word) => [word, word >> 8, word >> 16, word >> 24].map((byte) => byte & 0xff));
  const text = new TextDecoder().decode(Uint8Array.from(bytes.slice(0, [...bytes, 0].indexOf(0))));
  return styled(JSON.stringify(text), run.before.firstChange(region) < 0 ? 'string' : 'changed');
}

/** As many words as fit, from the first, or from the one that changed if that would be out of view. */
function preview(bench: Workbench, region: Region, width: number): Line {
  if (region.kind === 'string') return [stringText(bench, region, width)];
  const wordsFrom = (first: number) =>
    rowsFrom(first, region.length, Math.ceil(width / 2) + 1, (index) => wordText(bench, region, index));
  const changed = bench.run.before.firstChange(region);
  const before = wordsFrom(0)
    .slice(0, changed + 1)
    .reduce((sum, { text }) => sum + text.length + 1, 0);
  const first = before > width ? changed : 0;
  const words = wordsFrom(first).flatMap((word) => [styled(' '), word]);
  return first > 0 ? [styled(`[${first}]`, 'faint'), ...words] : words.slice(1);
}

function wordByWord(bench: Workbench, region: Region, area: Area): PaneContent {
  const cursor = bench.view.cursors.memory;
  const isNamed = !region.name.startsWith('(');
  const label = (index: number) => String(isNamed ? index : region.address + index);
  const labelWidth = Math.max(label(0).length, label(region.length - 1).length);
  const lines = grid(cursor, region.length, area, (index) => [
    watchMark(bench, `*${region.address + index}`),
    styled(
      label(index).padStart(labelWidth),
      index === cursor.index && area.isFocused ? 'selected' : 'faint',
    ),
    styled(' '),
    wordText(bench, region, index),
  ]);
  return { detail: `${region.name} · ${counted(region.length, 'word')} at ${region.address}`, lines };
}

export const memoryPane: Pane = (bench, area) => {
  const { view, run } = bench;
  if (view.opened) return wordByWord(bench, view.opened, area);
  const regions = shownRegions(bench);
  if (regions.length === 0) return empty('no static data');
  const cursor = view.cursors.memory;
  const visible = rowsFrom(
    cursor.scroll(regions.length, area.height),
    regions.length,
    area.height,
    (index) => regions[index]!,
  );
  const sizeOf = ({ kind, length }: Region) => (kind === 'array' ? `[${length}]` : '');
  const nameWidth = Math.min(
    area.width >> 1,
    Math.max(...visible.map((region) => widthOf(region.name + sizeOf(region)))),
  );
  const lines = visible.map((region): Line => {
    const isSelected = area.isFocused && region === regions[cursor.index];
    const word = region.kind === 'word' ? wordValue(run.session.guide, region.address) : undefined;
    return [
      watchMark(bench, word?.key ?? ''),
      ...fit(
        [styled(region.name, isSelected ? 'selected' : undefined), styled(sizeOf(region), 'faint')],
        nameWidth,
      ),
      styled(' '),
      ...(word ? [valueText(bench, word)] : preview(bench, region, area.width - nameWidth - 2)),
    ];
  });
  return {
    detail: regions.length > area.height ? `${cursor.index + 1}/${regions.length}` : undefined,
    lines,
  };
};
