/** Commands that show and set the program's data. */
import { DebugError, NotAvailable, orRefusal } from '../../debug/data/errors.js';
import { formatWord } from '../../debug/data/numbers.js';
import type { Region } from '../../debug/data/values.js';
import { pictureOf, pictureShape } from '../../debug/inspect/picture.js';
import { arrayText, pointerText } from '../../debug/inspect/value-text.js';
import { suggestAmong } from '../../run/arguments.js';
import { keepFocus, openArray, showPlots, suitSpeed, togglePlot } from '../actions/looking.js';
import { setValue } from '../actions/moving.js';
import { chosenArray, selectedArray } from '../state/selection.js';
import type { UiState } from '../state/ui-state.js';
import { IMAGE_SCALE } from '../state/view.js';
import { command, type Command, parseCount, required, wordsOf } from './command.js';

const WORDS_PRINTED = 64;
const WORDS_OF_BARE_MEMORY = 1024;

function print(ui: UiState, text: string): void {
  const { inspect } = ui.session;
  const { format, frame } = ui.view;
  const { value, array, pointsTo } = inspect.value(required(text, 'an expression'), frame);
  if (array) return ui.tell(`${text} = ${arrayText(inspect, array, format, WORDS_PRINTED)}`, 'strong');
  if (value === undefined) throw new NotAvailable(text);
  const other = formatWord(
    value,
    format === 'signed' || (format === 'unsigned' && value >= 0) ? 'hex' : 'signed',
  );
  const target = pointsTo ? `  ${pointerText(pointsTo)}` : '';
  ui.tell(`${text} = ${formatWord(value, format)}  (${other})${target}`, 'strong');
}

/** A name need not be in scope yet, so only a mistake in the form is refused. */
function display(ui: UiState, text: string): void {
  const { view, session } = ui;
  session.inspect.checkExpression(required(text, 'an expression'), view.frame);
  if (!view.displays.includes(text)) view.displays.push(text);
  ui.tell(`the variables pane now shows ${text}; :undisplay takes it away`);
}

function undisplay(ui: UiState, text: string): void {
  const { view } = ui;
  if (text !== '' && !view.displays.includes(text)) throw new DebugError(`\`${text}\` is not displayed`);
  view.displays = view.displays.filter((each) => text !== '' && each !== text);
  keepFocus(ui);
}

/** A pointer stands for the array that it points into. */
function arrayNamed(ui: UiState, name: string): Region {
  const { inspect } = ui.session;
  const { frame } = ui.view;
  const value = orRefusal(() => inspect.value(name, frame));
  const pointer = value instanceof DebugError || value.place?.kind !== 'variable' ? undefined : value.value;
  const array = pointer === undefined ? chosenArray(ui, name) : inspect.regionAt(pointer);
  if (array && array.kind !== 'word') return array;
  if (value instanceof DebugError && name.includes('[')) throw value;
  throw new DebugError(`there is no array \`${name}\``, suggestAmong(inspect.arrays(frame), name));
}

const meansOff = (ui: UiState, rest: string): boolean => rest === 'off' && !chosenArray(ui, rest);

function plot(ui: UiState, rest: string): void {
  if (rest === '') return togglePlot(ui);
  showPlots(ui, meansOff(ui, rest) ? [] : wordsOf(rest).map((name) => arrayNamed(ui, name).name));
}

function image(ui: UiState, rest: string): void {
  const { view, session } = ui;
  view.scales.delete(IMAGE_SCALE);
  if (meansOff(ui, rest) || (rest === '' && view.image)) return ((view.image = undefined), keepFocus(ui));
  const words = wordsOf(rest);
  const unit = words.length > 1 && ['bits', 'words'].includes(words.at(-1)!) ? words.pop() : undefined;
  const isWidth = (word: string) => orRefusal(() => arrayNamed(ui, word)) instanceof DebugError;
  const last = words.length > 1 && isWidth(words.at(-1)!) ? words.pop() : undefined;
  const width =
    last === undefined
      ? undefined
      : parseCount(/^\d/.test(last) ? last : String(session.evaluate(last, view.frame)), 1);
  const arrays =
    words.length > 0 ? words.map((name) => arrayNamed(ui, name)) : [selectedArray(ui) ?? []].flat();
  if (arrays.length === 0) throw new DebugError('no array is selected', 'type :image NAME WIDTH');
  const shape = pictureShape(arrays[0]!, width, unit === undefined ? undefined : unit === 'bits');
  if (!view.image) suitSpeed(ui);
  view.image = {
    ...shape,
    arrays: arrays.map(({ name }) => name),
    height: pictureOf(session.inspect, arrays, shape).height,
  };
}

function showMemory(ui: UiState, text: string): void {
  const { session, view } = ui;
  const { array } = session.inspect.value(required(text, 'an address'), view.frame);
  if (array) return openArray(ui, array.name);
  const address = session.evaluate(text, view.frame);
  const region = session.inspect.regionAt(address);
  if (region && region.kind !== 'word') return openArray(ui, region.name, address - region.address);
  openArray(ui, { name: '(memory)', kind: 'array', address, length: WORDS_OF_BARE_MEMORY });
}

/** The place ends at the first space or `=` outside brackets, unless an index follows, as in `a _ 3`. */
function set(ui: UiState, rest: string): void {
  const text = required(rest, 'a place').replace(/\s+_\s+/g, ' _ ');
  let end = 0;
  for (let depth = 0; end < text.length && (depth > 0 || !/[\s=]/.test(text[end]!)); end++) {
    depth += Number('(['.includes(text[end]!)) - Number(')]'.includes(text[end]!));
    if (text.startsWith(' _ ', end + 1)) end += 3;
  }
  setValue(ui, text.slice(0, end), required(text.slice(end).replace(/^\s*=?\s*/, ''), 'a value'));
}

export const dataCommands: readonly Command[] = [
  command('print p', 'EXPR', 'the value of an expression; $3 is a register', print),
  command('set', 'PLACE EXPR', 'change a variable, word or register, and with it the past', set),
  command('display', 'EXPR', 'keep its value in the variables pane', display),
  command('undisplay', '[EXPR]', 'stop showing it, or all', undisplay),
  command('plot', 'ARRAY…|off', 'show arrays as live plots', plot),
  command('image', 'ARRAY… [WIDTH] [bits]', 'show arrays as a live picture; off ends it', image),
  command('memory x', 'ADDRESS', 'show memory from an array or an address on', showMemory),
];
