/** Everything that changes only what is shown. */
import type { Region } from '../../debug/guide.js';
import { DebugError } from '../../debug/halt.js';
import { panesOf } from '../layout.js';
import type { Task } from '../state/runner.js';
import { measureLength } from '../state/survey.js';
import type { PaneName } from '../state/view.js';
import type { Workbench } from '../state/workbench.js';
import { clamp, NUMBER_FORMATS } from '../text/numbers.js';
import { unprint } from './moving.js';
import { selectedRegion } from './selection.js';

/** A plot's speed is chosen for the run's length, as far as that is found in a moment. */
const MOST_CYCLES_PACED = 2 ** 27;
const MOST_PLOTS = 4;

function after<Item>(items: readonly Item[], present: Item, step: number): Item {
  return items.at((Math.max(0, items.indexOf(present)) + step) % items.length)!;
}

export function focusPane(bench: Workbench, pane: PaneName): void {
  if (panesOf(bench).includes(pane)) bench.view.focus = pane;
}

export function focusNext(bench: Workbench, step: number): void {
  bench.view.focus = after(panesOf(bench), bench.view.focus, step);
}

export function selectFrame(bench: Workbench, index: number): void {
  bench.view.cursors.stack.index = clamp(index, 0, bench.run.session.callStack.frames.length - 1);
  bench.follow();
}

export function nextFormat({ view }: Workbench): void {
  view.format = after(NUMBER_FORMATS, view.format, 1);
}

export function nextFile(bench: Workbench, step: number): void {
  bench.view.show(after(bench.sources, bench.view.source!, step), 1);
}

export function nextDiagnostic(bench: Workbench): void {
  const { view, document } = bench;
  const { diagnostics } = document!;
  if (diagnostics.length === 0) return bench.tell('there are no errors or warnings');
  const here = diagnostics.findLastIndex(
    ({ file, line }) => file === view.source!.name && Math.max(1, line) === view.line,
  );
  const next = diagnostics[(here + 1) % diagnostics.length]!;
  bench.showDiagnostic(next);
  if (document!.isPal) view.cursors.assembly.index = next.line - 1;
  bench.tell(`${next.severity} ${diagnostics.indexOf(next) + 1} of ${diagnostics.length}: ${next.message}`);
}

/** Moves the cursor to the next line that holds `text`, or what was looked for last. */
export function find({ view, debugging }: Workbench, text: string): void {
  const wanted = (view.searched = text || view.searched).toLowerCase();
  if (wanted === '') throw new DebugError('say what to look for');
  const rows = view.focus === 'assembly' ? debugging?.assembly : undefined;
  const cursor = rows ? view.cursors.assembly : view.cursors.source;
  const length = rows?.length ?? view.source!.lineCount;
  for (let step = 1; step <= length; step++) {
    const row = (cursor.index + step) % length;
    if (!(rows?.text(row) ?? view.source!.lineText(row + 1)).toLowerCase().includes(wanted)) continue;
    cursor.index = row;
    if (!rows) view.focus = 'source';
    return;
  }
  throw new DebugError(`\`${view.searched}\` is not in this file`);
}

function* paceForPlot(bench: Workbench): Task {
  yield* measureLength(bench.run, MOST_CYCLES_PACED);
  bench.speed.suit(bench.run.horizon);
}

export function showPlots(bench: Workbench, regions: readonly Region[]): void {
  const { view } = bench;
  const isFirst = view.plots.length === 0 && regions.length > 0;
  view.plots = regions
    .slice(-MOST_PLOTS)
    .map(
      (region) => view.plots.find((plot) => plot.region === region) ?? { region, scale: { low: 0, high: 0 } },
    );
  if (regions.length === 0 && view.focus === 'plot') view.focus = panesOf(bench)[0]!;
  if (isFirst && !bench.speed.isChosen) bench.surveyor.add(paceForPlot(bench));
}

export function togglePlot(bench: Workbench): void {
  const shown = bench.view.plots.map(({ region }) => region);
  const region = selectedRegion(bench);
  if (!region || region.length < 2) {
    if (shown.length > 0) return showPlots(bench, []);
    throw new DebugError('no array is selected', 'select one in the memory pane, or type :plot NAME');
  }
  const others = shown.filter(({ name }) => name !== region.name);
  showPlots(bench, others.length < shown.length ? others : [...shown, region]);
}

export function openRegion({ view }: Workbench, region: Region, index = 0): void {
  [view.opened, view.focus, view.cursors.memory.index] = [region, 'memory', index];
}

export function closeRegion(bench: Workbench): void {
  const { view } = bench;
  view.cursors.memory.index = Math.max(0, bench.run.session.guide.regions.indexOf(view.opened!));
  view.opened = undefined;
}

/** What Enter does in each pane. */
export function activate(bench: Workbench): void {
  const { focus, opened } = bench.view;
  if (focus === 'output') return unprint(bench);
  if (focus === 'memory' && opened) return closeRegion(bench);
  const region = focus === 'memory' || focus === 'variables' ? selectedRegion(bench) : undefined;
  if (region && region.length > 1) openRegion(bench, region);
  else bench.follow();
}
