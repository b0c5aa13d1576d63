/** What the cursors point at. */
import type { Region } from '../../debug/guide.js';
import { DebugError } from '../../debug/halt.js';
import { type NamedValue, registerValue, valuesIn, wordValue } from '../../debug/values.js';
import { STACK_LIMIT } from '../../../simulator/limits.js';
import type { Workbench } from '../state/workbench.js';

const STACK_POINTER = 1;

/** The rows of the variables pane. */
export function shownValues({ debugging, view }: Workbench): NamedValue[] {
  const frame = debugging?.session.frame(view.frame);
  return frame ? valuesIn(debugging!.session.guide, frame) : [];
}

/** The rows of the memory pane: the static data, then the stack if it is in use. */
export function shownRegions({ run: { session } }: Workbench): readonly Region[] {
  const top = session.machine.registers[STACK_POINTER]!;
  if (top >= 0 || top < -STACK_LIMIT) return session.guide.regions;
  return [...session.guide.regions, { name: '(stack)', kind: 'array', address: top, length: -top }];
}

/** The array that is selected, or that the selected variable points to. */
export function selectedRegion(bench: Workbench): Region | undefined {
  const { focus, opened, cursors } = bench.view;
  return focus === 'memory'
    ? (opened ?? shownRegions(bench)[cursors.memory.index])
    : selection(bench)?.target;
}

/** The value under the cursor of the pane in focus, or else under that of the variables. */
export function selection(bench: Workbench): NamedValue | undefined {
  const { session, registers } = bench.run;
  const { focus, cursors, opened } = bench.view;
  if (focus === 'memory') {
    if (opened) return wordValue(session.guide, opened.address + cursors.memory.index);
    const region = selectedRegion(bench);
    return region?.length === 1 ? wordValue(session.guide, region.address) : undefined;
  }
  if (focus === 'registers' || bench.document!.isPal) {
    const index = registers[cursors.registers.index];
    return index === undefined ? undefined : registerValue(session.guide, index);
  }
  const values = shownValues(bench);
  return values[cursors.variables.index] ?? values.at(-1);
}

export function requireSelection(bench: Workbench): NamedValue {
  const value = selection(bench);
  if (value) return value;
  const advice = bench.view.focus === 'memory' ? 'Enter opens an array' : 'Tab and the arrows select one';
  throw new DebugError('no value is selected', advice);
}

/** The line or the instruction at the cursor, as `break` would be told it. */
export function cursorLocation({ run, view, document }: Workbench): string {
  if (document!.isPal) return String(view.cursors.assembly.index + 1);
  if (view.focus !== 'assembly') return `${view.source!.name}:${view.line}`;
  let row = view.cursors.assembly.index;
  while (row < run.assembly.length - 1 && run.assembly.address(row) === undefined) row++;
  return `*${run.assembly.address(row)}`;
}

function select(bench: Workbench, names: readonly string[]): void {
  const values = shownValues(bench);
  const found = names.map((name) => values.findIndex((value) => value.name === name || value.alias === name));
  bench.view.cursors.variables.index =
    found.find((index) => index >= 0) ?? bench.view.cursors.variables.index;
}

/** Selects the value that a violation's message names first, so that one key goes to its last change. */
export function selectCulprit(bench: Workbench): void {
  const { code, message } = bench.run.failure!;
  const quoted = message.split('`').filter((_, index) => index % 2 === 1);
  const namesIn = (text: string) => text.split(/[\s()]+/);
  // The word beyond an array is of no interest, but the index is.
  const indices = code === 'out-of-bounds' ? quoted.flatMap((text) => namesIn(text).reverse()) : [];
  select(bench, [...indices, ...quoted.flatMap((text) => [text, ...namesIn(text)])]);
}

/** Keeps a watched value selected, and scrolls the memory pane to what has changed unless it is in use. */
export function revealChange(bench: Workbench): void {
  const { before, halt, session } = bench.run;
  const { focus, opened, cursors } = bench.view;
  if (halt?.reason === 'change') select(bench, [halt.change.name]);
  if (focus === 'memory') return;
  const index = opened
    ? before.firstChange(opened)
    : session.guide.regions.findIndex((each) => before.firstChange(each) >= 0);
  if (index >= 0) cursors.memory.index = index;
}
