/** Everything that changes only what is shown. */
import { DebugError } from '../../debug/halt.js';
import { clamp, NUMBER_FORMATS } from '../../debug/numbers.js';
import { panesOf } from '../layout.js';
import type { Task } from '../state/runner.js';
import type { ArrayChoice, PaneName } from '../state/view.js';
import type { Workbench } from '../state/workbench.js';
import { unprint } from './moving.js';
import { memoryRowCount, memoryRows, selectedArray } from './selection.js';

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
  bench.view.cursors.stack.index = clamp(index, 0, bench.run.inspect.depth - 1);
  bench.follow();
}

/** What follows from a move of a pane's cursor. */
export function cursorMoved(bench: Workbench, pane: PaneName): void {
  const { view } = bench;
  if (pane === 'stack') selectFrame(bench, view.frame);
  if (pane === 'output') view.followsOutput = view.cursors.output.index >= bench.run.output.count - 1;
}

/** Keeps the focus on a pane that is still there. */
export function keepFocus(bench: Workbench): void {
  if (!panesOf(bench).includes(bench.view.focus)) bench.view.focus = panesOf(bench)[0]!;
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
  bench.showLine(next);
  if (document!.isPal) view.cursors.assembly.index = next.line - 1;
  bench.tell(`${next.severity} ${diagnostics.indexOf(next) + 1} of ${diagnostics.length}: ${next.message}`);
}

/** Moves the cursor to the next line that holds `text`, or what was looked for last. */
export function find({ view, session }: Workbench, text: string): void {
  const wanted = (view.searched = text || view.searched).toLowerCase();
  if (wanted === '') throw new DebugError('say what to look for');
  const rows = view.focus === 'assembly' ? session?.assembly : undefined;
  const cursor = rows ? view.cursors.assembly : view.cursors.source;
  const length = rows?.length ?? view.source!.lineCount;
  for (let step = 1; step <= length; step++) {
    const row = (cursor.index + step) % length;
    if (!(rows?.row(row).text ?? view.source!.lineText(row + 1)).toLowerCase().includes(wanted)) continue;
    cursor.index = row;
    if (!rows) view.focus = 'source';
    return;
  }
  throw new DebugError(`\`${view.searched}\` is not in this file`);
}

/** Sets a speed at which the whole run is worth watching, unless the person has set one. */
export function suitSpeed(bench: Workbench): void {
  const { run: session, speed, heat } = bench;
  function* task(): Task {
    if (!session.timeline.isWhole) yield* session.measureLength(MOST_CYCLES_PACED);
    speed.suit(session.timeline.last);
    if (heat && !heat.isWhole) yield* heat.measure();
  }
  if (!speed.isChosen) bench.background.start(task());
}

export function showPlots(bench: Workbench, names: readonly string[]): void {
  const { view } = bench;
  if (view.plots.length === 0 && names.length > 0) suitSpeed(bench);
  for (const name of view.plots) if (!names.includes(name)) view.scales.delete(name);
  view.plots = names.slice(-MOST_PLOTS);
  keepFocus(bench);
}

export function togglePlot(bench: Workbench): void {
  const { plots } = bench.view;
  const name = selectedArray(bench)?.name;
  if (name === undefined) {
    if (plots.length > 0) return showPlots(bench, []);
    throw new DebugError('no array is selected', 'select one in the memory pane, or type :plot NAME');
  }
  showPlots(bench, plots.includes(name) ? plots.filter((each) => each !== name) : [...plots, name]);
}

export function openArray({ view }: Workbench, array: ArrayChoice, index = 0): void {
  [view.opened, view.focus, view.cursors.memory.index] = [array, 'memory', index];
}

export function closeArray(bench: Workbench): void {
  const { view } = bench;
  const rows = bench.session ? memoryRows(bench, 0, memoryRowCount(bench)) : [];
  view.cursors.memory.index = Math.max(
    0,
    rows.findIndex(({ name }) => name === view.opened),
  );
  view.opened = undefined;
}

/** What Enter does in each pane. */
export function activate(bench: Workbench): void {
  const { focus, opened } = bench.view;
  if (focus === 'output') return unprint(bench);
  if (focus === 'memory' && opened) return closeArray(bench);
  const array = focus === 'memory' || focus === 'variables' ? selectedArray(bench) : undefined;
  if (array && array.kind !== 'word') openArray(bench, array.name);
  else bench.follow();
}
