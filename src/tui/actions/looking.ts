/** Everything that changes only what is shown. */
import { DebugError } from '../../debug/data/errors.js';
import { clamp, NUMBER_FORMATS } from '../../debug/data/numbers.js';
import { memoryRowCount, memoryRows, panesOf, selectedArray } from '../state/selection.js';
import type { UiTask } from '../state/task-runner.js';
import type { UiState } from '../state/ui-state.js';
import type { ArrayChoice, PaneName } from '../state/view.js';
import { unprint } from './moving.js';

/** A plot's speed is chosen for the run's length, as far as that is found in a moment. */
const MOST_CYCLES_PACED = 2 ** 27;
const MOST_PLOTS = 4;

function after<Item>(items: readonly Item[], present: Item, step: number): Item {
  return items.at((Math.max(0, items.indexOf(present)) + step) % items.length)!;
}

export function focusPane(ui: UiState, pane: PaneName): void {
  if (panesOf(ui).includes(pane)) ui.view.focus = pane;
}

export function focusNext(ui: UiState, step: number): void {
  ui.view.focus = after(panesOf(ui), ui.view.focus, step);
}

export function selectFrame(ui: UiState, index: number): void {
  ui.view.cursors.stack.index = clamp(index, 0, ui.session.inspect.depth - 1);
  ui.follow();
}

/** What follows from a move of a pane's cursor. */
export function cursorMoved(ui: UiState, pane: PaneName): void {
  const { view } = ui;
  if (pane === 'stack') selectFrame(ui, view.frame);
  if (pane === 'output') view.followsOutput = view.cursors.output.index >= ui.session.output.count - 1;
}

/** Keeps the focus on a pane that is still there. */
export function keepFocus(ui: UiState): void {
  if (!panesOf(ui).includes(ui.view.focus)) ui.view.focus = panesOf(ui)[0]!;
}

export function nextFormat({ view }: UiState): void {
  view.format = after(NUMBER_FORMATS, view.format, 1);
}

export function nextFile(ui: UiState, step: number): void {
  ui.view.show(after(ui.sources, ui.view.source!, step), 1);
}

export function nextDiagnostic(ui: UiState): void {
  const { view, document } = ui;
  const { diagnostics } = document!;
  if (diagnostics.length === 0) return ui.tell('there are no errors or warnings');
  const here = diagnostics.findLastIndex(
    ({ file, line }) => file === view.source!.name && Math.max(1, line) === view.line,
  );
  const next = diagnostics[(here + 1) % diagnostics.length]!;
  ui.showLine(next);
  if (document!.isPal) view.cursors.assembly.index = next.line - 1;
  ui.tell(`${next.severity} ${diagnostics.indexOf(next) + 1} of ${diagnostics.length}: ${next.message}`);
}

/** Moves the cursor to the next line that holds `text`, or what was looked for last. */
export function find({ view, sessionIfAny: session }: UiState, text: string): void {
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
export function suitSpeed(ui: UiState): void {
  const { session, speed, heat } = ui;
  function* task(): UiTask {
    if (!session.timeline.isWhole) yield* session.measureLength(MOST_CYCLES_PACED);
    speed.suit(session.timeline.last);
    if (heat && !heat.isWhole) yield* heat.measure();
  }
  if (!speed.isChosen) ui.background.start(task());
}

export function showPlots(ui: UiState, names: readonly string[]): void {
  const { view } = ui;
  if (view.plots.length === 0 && names.length > 0) suitSpeed(ui);
  for (const name of view.plots) if (!names.includes(name)) view.scales.delete(name);
  view.plots = names.slice(-MOST_PLOTS);
  keepFocus(ui);
}

export function togglePlot(ui: UiState): void {
  const { plots } = ui.view;
  const name = selectedArray(ui)?.name;
  if (name === undefined) {
    if (plots.length > 0) return showPlots(ui, []);
    throw new DebugError('no array is selected', 'select one in the memory pane, or type :plot NAME');
  }
  showPlots(ui, plots.includes(name) ? plots.filter((each) => each !== name) : [...plots, name]);
}

export function openArray({ view }: UiState, array: ArrayChoice, index = 0): void {
  [view.opened, view.focus, view.cursors.memory.index] = [array, 'memory', index];
}

export function closeArray(ui: UiState): void {
  const { view } = ui;
  const rows = ui.sessionIfAny ? memoryRows(ui, 0, memoryRowCount(ui)) : [];
  view.cursors.memory.index = Math.max(
    0,
    rows.findIndex(({ name }) => name === view.opened),
  );
  view.opened = undefined;
}

/** What Enter does in each pane. */
export function activate(ui: UiState): void {
  const { focus, opened } = ui.view;
  if (focus === 'output') return unprint(ui);
  if (focus === 'memory' && opened) return closeArray(ui);
  const array = focus === 'memory' || focus === 'variables' ? selectedArray(ui) : undefined;
  if (array && array.kind !== 'word') openArray(ui, array.name);
  else ui.follow();
}
