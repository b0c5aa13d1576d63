/** What the cursors point at. Nothing here changes anything. */
import { STACK_POINTER } from '../../../simulator/instructions.js';
import { STACK_LIMIT } from '../../../simulator/limits.js';
import { DebugError, orRefusal } from '../../debug/data/errors.js';
import type { NamedValue, Region } from '../../debug/data/values.js';
import type { UiView } from './ui-view.js';
import { type ArrayChoice, type PaneName, PANES } from './view.js';

/** The panes that there are to focus on. */
export function panesOf({ sessionIfAny: session, document, view }: UiView): PaneName[] {
  if (!session) return ['source'];
  const isAbsent: Partial<Record<PaneName, boolean>> = {
    source: document!.isPal,
    variables: document!.isPal && view.displays.length === 0,
    plot: view.plots.length === 0,
    image: !view.image,
  };
  return PANES.filter((name) => !isAbsent[name]);
}

/** A row of the variables pane. */
export interface ValueRow extends NamedValue {
  /** Set for a `:display` that means nothing in this frame. */
  readonly isOutOfScope?: boolean;
  readonly isDisplay?: boolean;
}

export function shownValues({ sessionIfAny: session, view }: UiView): ValueRow[] {
  if (!session) return [];
  const { inspect } = session;
  const displays = view.displays.map((name): ValueRow => {
    const value = orRefusal(() => inspect.value(name, view.frame));
    const row = value instanceof DebugError ? { value: undefined, key: name, isOutOfScope: true } : value;
    return { ...row, name, isDisplay: true };
  });
  const own = [...inspect.variables(view.frame), ...inspect.wordsInUse(view.frame)];
  const culprit =
    session.isAtFailure && view.frame === inspect.ownFrame ? session.failure!.culprit : undefined;
  const rows = [
    ...displays,
    ...own,
    ...(culprit && !own.some(({ key }) => key === culprit.key) ? [culprit] : []),
  ];
  return rows.filter(({ name }, index) => rows.findIndex((each) => each.name === name) === index);
}

function callStack({ session: { machine } }: UiView): NamedValue[] {
  const top = machine.registers[STACK_POINTER]!;
  if (top >= 0 || top < -STACK_LIMIT) return [];
  const array: Region = { name: '(stack)', kind: 'array', address: top, length: -top };
  return [{ name: array.name, value: top, key: array.name, array }];
}

/** The rows of the memory pane: the static data, then the stack if it is in use. */
export function memoryRows(ui: UiView, first: number, count: number): NamedValue[] {
  const { inspect } = ui.session;
  return [...inspect.statics(first, count), ...(first <= inspect.staticCount ? callStack(ui) : [])].slice(
    0,
    count,
  );
}

export const memoryRowCount = (ui: UiView): number => ui.session.inspect.staticCount + callStack(ui).length;

/** Undefined while no array has that name. */
export function chosenArray(ui: UiView, choice: ArrayChoice): Region | undefined {
  if (typeof choice !== 'string') return choice;
  const { session, view } = ui;
  const named =
    session.inspect.arrayNamed(choice, view.frame) ??
    callStack(ui).find(({ name }) => name === choice)?.array;
  const value = named ? undefined : orRefusal(() => session.inspect.value(choice, view.frame));
  return value instanceof DebugError ? undefined : (named ?? value?.array);
}

/** The value under the cursor of the pane in focus, or else under that of the variables. */
export function selection(ui: UiView): NamedValue | undefined {
  const { inspect, assembly } = ui.session;
  const { focus, cursors, opened } = ui.view;
  if (focus === 'memory') {
    if (!opened) return memoryRows(ui, cursors.memory.index, 1)[0];
    const array = chosenArray(ui, opened);
    return array && cursors.memory.index < array.length
      ? inspect.word(array.address + cursors.memory.index)
      : undefined;
  }
  if (focus === 'registers' || (ui.document!.isPal && focus !== 'variables'))
    return inspect.registers(assembly.registers.slice(cursors.registers.index).slice(0, 1))[0];
  const values = shownValues(ui);
  return values[cursors.variables.index] ?? values.at(-1);
}

/** The array that is selected, or that the selected variable points to. */
export function selectedArray(ui: UiView): Region | undefined {
  const { focus, opened } = ui.view;
  if (focus === 'memory' && opened) return chosenArray(ui, opened);
  const value = selection(ui);
  return value?.array ?? value?.pointsTo?.array;
}

export function selectedPlace(ui: UiView): NamedValue & Required<Pick<NamedValue, 'place'>> {
  const value = selection(ui);
  if (value?.place) return { ...value, place: value.place };
  if (value)
    throw new DebugError(`\`${value.name}\` is not a variable, a word or an array that can be watched here`);
  throw new DebugError('no value is selected', 'Tab and the arrows select one');
}

/** The line or the instruction at the cursor, as `break` would be told it. */
export function cursorLocation({ session: { assembly }, view, document }: UiView): string {
  if (document!.isPal) return String(view.cursors.assembly.index + 1);
  if (view.focus !== 'assembly') return `${view.source!.name}:${view.line}`;
  let row = view.cursors.assembly.index;
  while (row < assembly.length - 1 && assembly.row(row).address === undefined) row++;
  return `*${assembly.row(row).address}`;
}
