/** Commands that show the program's data. */
import { DebugError, NotAvailable, orRefusal } from '../../debug/halt.js';
import { formatWord } from '../../debug/numbers.js';
import { pictureOf, pictureShape } from '../../debug/picture.js';
import type { Region } from '../../debug/values.js';
import { suggestAmong } from '../../run/arguments.js';
import { keepFocus, openArray, showPlots, suitSpeed, togglePlot } from '../actions/looking.js';
import { chosenArray, selectedArray } from '../actions/selection.js';
import { IMAGE_SCALE } from '../panes/image.js';
import type { Workbench } from '../state/workbench.js';
import { arrayText } from '../../debug/value-text.js';
import { command, type Command, parseCount, required, wordsOf } from './command.js';

const WORDS_PRINTED = 64;
const WORDS_OF_BARE_MEMORY = 1024;

function print(bench: Workbench, text: string): void {
  const { inspect } = bench.run;
  const { format, frame } = bench.view;
  const { value, array, pointsTo } = inspect.value(required(text, 'an expression'), frame);
  if (array) return bench.tell(`${text} = ${arrayText(inspect, array, format, WORDS_PRINTED)}`, 'strong');
  if (value === undefined) throw new NotAvailable(text);
  const other = formatWord(value, format === 'signed' ? 'hex' : 'signed');
  const target = pointsTo
    ? `  → ${pointsTo.array.name}${pointsTo.offset ? ` + ${pointsTo.offset}` : ''}`
    : '';
  bench.tell(`${text} = ${formatWord(value, format)}  (${other})${target}`, 'strong');
}

/** A name need not be in scope yet, so only a mistake in the form is refused. */
function display(bench: Workbench, text: string): void {
  const { view, run } = bench;
  run.inspect.checkExpression(required(text, 'an expression'), view.frame);
  if (!view.displays.includes(text)) view.displays.push(text);
  bench.tell(`the variables pane now shows ${text}; :undisplay takes it away`);
}

function undisplay(bench: Workbench, text: string): void {
  const { view } = bench;
  if (text !== '' && !view.displays.includes(text)) throw new DebugError(`\`${text}\` is not displayed`);
  view.displays = view.displays.filter((each) => text !== '' && each !== text);
  keepFocus(bench);
}

/** A pointer stands for the array that it points into. */
function arrayNamed(bench: Workbench, name: string): Region {
  const { inspect } = bench.run;
  const { frame } = bench.view;
  const value = orRefusal(() => inspect.value(name, frame));
  const pointer = value instanceof DebugError || value.place?.kind !== 'variable' ? undefined : value.value;
  const array = pointer === undefined ? chosenArray(bench, name) : inspect.regionAt(pointer);
  if (array && array.kind !== 'word') return array;
  if (value instanceof DebugError && name.includes('[')) throw value;
  throw new DebugError(`there is no array \`${name}\``, suggestAmong(inspect.arrays(frame), name));
}

const meansOff = (bench: Workbench, rest: string): boolean => rest === 'off' && !chosenArray(bench, rest);

function plot(bench: Workbench, rest: string): void {
  if (rest === '') return togglePlot(bench);
  showPlots(bench, meansOff(bench, rest) ? [] : wordsOf(rest).map((name) => arrayNamed(bench, name).name));
}

function image(bench: Workbench, rest: string): void {
  const { view, run } = bench;
  view.scales.delete(IMAGE_SCALE);
  if (meansOff(bench, rest) || (rest === '' && view.image))
    return ((view.image = undefined), keepFocus(bench));
  const words = wordsOf(rest);
  const unit = words.length > 1 && ['bits', 'words'].includes(words.at(-1)!) ? words.pop() : undefined;
  const isWidth = (word: string) => orRefusal(() => arrayNamed(bench, word)) instanceof DebugError;
  const last = words.length > 1 && isWidth(words.at(-1)!) ? words.pop() : undefined;
  const width =
    last === undefined
      ? undefined
      : parseCount(/^\d/.test(last) ? last : String(run.evaluate(last, view.frame)), 1);
  const arrays =
    words.length > 0 ? words.map((name) => arrayNamed(bench, name)) : [selectedArray(bench) ?? []].flat();
  if (arrays.length === 0) throw new DebugError('no array is selected', 'type :image NAME WIDTH');
  const shape = pictureShape(arrays[0]!, width, unit === undefined ? undefined : unit === 'bits');
  if (!view.image) suitSpeed(bench);
  view.image = {
    ...shape,
    arrays: arrays.map(({ name }) => name),
    height: pictureOf(run.inspect, arrays, shape).height,
  };
}

function showMemory(bench: Workbench, text: string): void {
  const { run, view } = bench;
  const { array } = run.inspect.value(required(text, 'an address'), view.frame);
  if (array) return openArray(bench, array.name);
  const address = run.evaluate(text, view.frame);
  const region = run.inspect.regionAt(address);
  if (region && region.kind !== 'word') return openArray(bench, region.name, address - region.address);
  openArray(bench, { name: '(memory)', kind: 'array', address, length: WORDS_OF_BARE_MEMORY });
}

export const dataCommands: readonly Command[] = [
  command('print p', 'EXPR', 'the value of an expression; $3 is a register', print),
  command('display', 'EXPR', 'keep its value in the variables pane', display),
  command('undisplay', '[EXPR]', 'stop showing it, or all', undisplay),
  command('plot', 'ARRAY…|off', 'show arrays as live plots', plot),
  command('image', 'ARRAY… [WIDTH] [bits]', 'show arrays as a live picture; off ends it', image),
  command('memory x', 'ADDRESS', 'show memory from an array or an address on', showMemory),
];
