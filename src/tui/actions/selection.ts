/** What the cursors point at. Nothing here changes anything. */
import { STACK_POINTER } from '../../../simulator/instructions.js';
import { STACK_LIMIT } from '../../../simulator/limits.js';
import { DebugError, orRefusal } from '../../debug/halt.js';
import type { NamedValue, Region } from '../../debug/values.js';
import type { ArrayChoice } from '../state/view.js';
import type { Workbench } from '../state/workbench.js';

/** A row of the variables pane. */
export interface ValueRow extends NamedValue {
  /** Set for a `:display` that means nothing in this frame. */
  readonly isOutOfScope?: boolean;
  readonly isDisplay?: boolean;
}

export function shownValues({ session, view }: Workbench): ValueRow[] {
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

function callStack({ run: { machine } }: Workbench): NamedValue[] {
  const top = machine.registers[STACK_POINTER]!;
  if (top >= 0 || top < -STACK_LIMIT) return [];
  const array: Region = { name: '(stack)', kind: 'array', address: top, length: -top };
  return [{ name: array.name, value: top, key: array.name, array }];
}

/** The rows of the memory pane: the static data, then the stack if it is in use. */
export function memoryRows(bench: Workbench, first: number, count: number): NamedValue[] {
  const { inspect } = bench.run;
  return [...inspect.statics(first, count), ...(first <= inspect.staticCount ? callStack(bench) : [])].slice(
    0,
    count,
  );
}

export const memoryRowCount = (bench: Workbench): number =>
  bench.run.inspect.staticCount + callStack(bench).length;

/** Undefined while no array has that name. */
export function chosenArray(bench: Workbench, choice: ArrayChoice): Region | undefined {
  if (typeof choice !== 'string') return choice;
  const { run, view } = bench;
  const named =
    run.inspect.arrayNamed(choice, view.frame) ?? callStack(bench).find(({ name }) => name === choice)?.array;
  const value = named ? undefined : orRefusal(() => run.inspect.value(choice, view.frame));
  return value instanceof DebugError ? undefined : (named ?? value?.array);
}

/** The value under the cursor of the pane in focus, or else under that of the variables. */
export function selection(bench: Workbench): NamedValue | undefined {
  const { inspect, assembly } = bench.run;
  const { focus, cursors, opened } = bench.view;
  if (focus === 'memory') {
    if (!opened) return memoryRows(bench, cursors.memory.index, 1)[0];
    const array = chosenArray(bench, opened);
    return array && cursors.memory.index < array.length
      ? inspect.word(array.address + cursors.memory.index)
      : undefined;
  }
  if (focus === 'registers' || (bench.document!.isPal && focus !== 'variables'))
    return inspect.registers(assembly.registers.slice(cursors.registers.index).slice(0, 1))[0];
  const values = shownValues(bench);
  return values[cursors.variables.index] ?? values.at(-1);
}

/** The array that is selected, or that the selected variable points to. */
export function selectedArray(bench: Workbench): Region | undefined {
  const { focus, opened } = bench.view;
  if (focus === 'memory' && opened) return chosenArray(bench, opened);
  const value = selection(bench);
  return value?.array ?? value?.pointsTo?.array;
}

export function selectedPlace(bench: Workbench): NamedValue & Required<Pick<NamedValue, 'place'>> {
  const value = selection(bench);
  if (value?.place) return { ...value, place: value.place };
  if (value)
    throw new DebugError(`\`${value.name}\` is not a variable, a word or an array that can be watched here`);
  throw new DebugError('no value is selected', 'Tab and the arrows select one');
}

/** The line or the instruction at the cursor, as `break` would be told it. */
export function cursorLocation({ run: { assembly }, view, document }: Workbench): string {
  if (document!.isPal) return String(view.cursors.assembly.index + 1);
  if (view.focus !== 'assembly') return `${view.source!.name}:${view.line}`;
  let row = view.cursors.assembly.index;
  while (row < assembly.length - 1 && assembly.row(row).address === undefined) row++;
  return `*${assembly.row(row).address}`;
}
