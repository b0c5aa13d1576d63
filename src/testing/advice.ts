/** What a user can do about a verdict, in the terms of the command or of the library. */
import type { Shape } from '../model/tree.js';
import { EVERY_WORD, type Range } from '../run/named-arguments.js';
import { spellValue } from '../run/spelling.js';
import { counted } from '../text/counted.js';
import type { Diagnostic } from '../text/diagnostic.js';
import { isDrawn, isSingleWord, type Draw, type Inputs, type Size, type Slot } from './inputs.js';
import type { Caller } from './verdict.js';

type Face = Caller['face'];

const SUGGESTED_BOUND = 100;
const SUGGESTED_BOUND_OF_A_PROOF = 20;
const LISTED_RANGES = 8;

function spellRange({ min, max }: Range): string {
  if (min === EVERY_WORD.min && max === EVERY_WORD.max) return 'any';
  return min === max ? `${min}` : `${min}..${max}`;
}

function spellList(items: readonly string[], shape: Shape['kind'] | undefined): string {
  const repeats = items.length > 1 && new Set(items).size === 1;
  if (repeats) return `${spellValue(items.slice(0, 1), shape)}*${items.length}`;
  return items.length > LISTED_RANGES ? 'as given' : spellValue(items, shape);
}

/** What a slot may hold, as `--arg` would say it where it can. A size is given by its name once it is `seen`. */
function spellSlot(inputs: Inputs, slot: Slot, seen: Set<Size>): string {
  const { role, start, length, range } = slot;
  const shape = inputs.shapes.get(slot.name);
  const rangeAt = (position: number) => spellRange(inputs.rangeAt(position));
  const times = (item: string, count: string | number) => `${spellValue([item], shape)}*${count}`;
  function spellSize(size: number | Size): string | number {
    if (typeof size === 'number') return size;
    const position = inputs.positionOfSize(size);
    if (seen.has(size)) return inputs.slotAt(position).name;
    seen.add(size);
    return `(${rangeAt(position)})`;
  }
  if (isSingleWord(slot)) return rangeAt(start);
  if (role.kind === 'static' && range) return spellRange(range);
  if (role.kind === 'stack' && range) return times(spellRange(range), `(${rangeAt(start)})`);
  if (role.kind === 'array' && range)
    return role.dimensions.map(spellSize).reduceRight<string>(times, spellRange(range));
  if (role.kind === 'static' && slot.ranges?.size === 0) return 'loaded';
  if (role.kind === 'static' && length > LISTED_RANGES) return 'as given';
  const words = Array.from({ length }, (_, index) => rangeAt(start + index));
  if (role.kind === 'stack') return spellList(words.slice(1).reverse(), shape);
  const sizes = role.kind === 'array' ? role.dimensions.map(spellSize) : [];
  if (sizes.length < 2) return spellList(words, shape);
  return new Set(words).size === 1 ? sizes.reduceRight<string>(times, words[0]!) : 'as given';
}

/** Each input with what it may hold. */
export function describeBounds(inputs: Inputs): string[] {
  const seen = new Set<Size>();
  const spelt = (slot: Slot) => `${slot.name} = ${spellSlot(inputs, slot, seen)}`;
  const parameters = inputs.routine.parameters.flatMap((parameter) => {
    const [slot, name] = [inputs.slotOf(parameter), inputs.names.get(parameter)];
    return slot ? [spelt(slot)] : name && name !== parameter.name ? [`${parameter.name} = ${name}`] : [];
  });
  return [...parameters, ...inputs.slots.filter(({ role }) => role.kind === 'static').map(spelt)];
}

const keyOf = (name: string) => (/^[a-z_]\w*$/i.test(name) ? name : `'${name}'`);

function option(
  face: Face,
  { name, role }: Pick<Slot, 'name' | 'role'>,
  typed: string,
  inCode: string,
): string {
  if (face === 'command') return `\`--arg ${name}=${typed}\``;
  return `\`${role.kind === 'static' ? 'statics' : 'args'}: { ${keyOf(name)}: ${inCode} }\``;
}

export const boundOption = (face: Face, slot: Slot, { min, max }: Range): string =>
  option(face, slot, `${min}..${max}`, `{ min: ${min}, max: ${max} }`);

/** An example of a bound on the first of these slots that can take one. */
export function exampleBound(face: Face, slots: readonly Slot[], max = SUGGESTED_BOUND): string {
  const slot = slots.find(({ role }) => role.kind === 'number' || role.kind === 'static');
  return slot ? `, as with ${boundOption(face, slot, { min: 0, max })}` : '';
}

function exampleList(face: Face, inputs: Inputs, { name, role }: Slot, length: number): string {
  if (face === 'library') return ' in `args`';
  const rows = role.kind === 'array' ? role.dimensions : [length];
  const list = rows.reduce<string>(
    (item) => `${spellValue([item], inputs.shapes.get(name))}*${length}`,
    'any',
  );
  return `, as with \`--arg '${name}=${list}'\``;
}

/** How to bound the words at these positions, which decide how long a loop or a recursion goes on. */
export function boundsAdvice(face: Face, inputs: Inputs, positions: readonly number[]): string {
  const blamed = positions.map((position) => inputs.slotAt(position));
  const hasBlamedSize = ({ role, start, supplied }: Slot) =>
    role.kind === 'array'
      ? role.dimensions.some((size) => blamed.some((each) => each.role === size))
      : supplied === 'open' && positions.includes(start);
  const list = inputs.slots.find(hasBlamedSize);
  if (list)
    return `bound the size with an opening \`assert\`, or give a list${exampleList(face, inputs, list, LISTED_RANGES)}`;
  const width = ({ start }: Slot) => inputs.rangeAt(start).max - inputs.rangeAt(start).min;
  const wide = blamed
    .filter((slot) => width(slot) > SUGGESTED_BOUND_OF_A_PROOF)
    .sort((a, b) => width(b) - width(a));
  return `bound the inputs${exampleBound(face, wide, SUGGESTED_BOUND_OF_A_PROOF)}`;
}

const changedSlots = (inputs: Inputs, draw: Draw): Slot[] => [
  ...new Set([...inputs.tidied(draw).keys()].map((position) => inputs.slotAt(position))),
];

export function unfinishedAdvice(face: Face, inputs: Inputs, draw: Draw): string {
  const budget = face === 'command' ? '`--max-cycles`' : '`maxCycles`';
  const size = ({ start }: Slot) => Math.abs(inputs.valueAt(draw, start));
  const blamed = changedSlots(inputs, draw).sort((a, b) => size(b) - size(a));
  const slots = blamed.length > 0 ? blamed : inputs.slots.filter(isDrawn);
  const value = slots[0] ? inputs.valueAt(draw, slots[0].start) : 0;
  const example =
    value === 0
      ? ''
      : exampleBound(face, slots, value > 0 ? Math.min(SUGGESTED_BOUND, value - 1) : undefined);
  return `bound the inputs${example}, or with an opening \`assert\`; or raise ${budget}`;
}

function sizeAdvice(face: Face, inputs: Inputs, draw: Draw, supplied: readonly Slot[]): string {
  const given = supplied
    .map(({ name, length }) => `\`${name}\` was given ${counted(length, 'word')}`)
    .join(', ');
  const shortest = supplied.reduce((a, b) => (b.length < a.length ? b : a));
  const { length } = shortest;
  const valueOf = ({ start }: Slot) => inputs.valueAt(draw, start);
  const tooLarge = changedSlots(inputs, draw).filter((slot) => isSingleWord(slot) && valueOf(slot) >= length);
  const example = tooLarge[0] ? exampleBound(face, tooLarge, valueOf(tooLarge[0]) - 1) : '';
  const longer = exampleList(face, inputs, shortest, 2 * length);
  return `${given}: bound the arguments to fit${example}, or pass a longer list${longer}`;
}

/** Says where a failure may come of what was drawn, and not of the routine. */
export function failureAdvice(face: Face, inputs: Inputs, draw: Draw, { code }: Diagnostic): string[] {
  const advice: string[] = [];
  const drawnData = changedSlots(inputs, draw).filter(({ role }) => role.kind === 'static');
  if (drawnData.length > 0) {
    const slot = drawnData[0]!;
    const names = drawnData.map(({ name }) => `\`${name}\``).join(', ');
    const fix = option(face, slot, 'loaded', isSingleWord(slot) ? `${inputs.restAt(slot.start)}` : '[]');
    const bound = boundOption(face, slot, { min: 0, max: 9 });
    advice.push(
      `this takes drawn contents of ${names}; if they cannot occur, fix them with ${fix} or bound them, as with ${bound}`,
    );
  }
  const supplied = inputs.slots.filter(({ supplied }) => supplied === 'known' || supplied === 'guessed');
  if (supplied.length > 0 && code === 'out-of-bounds') advice.push(sizeAdvice(face, inputs, draw, supplied));
  if (code === 'input-exhausted')
    advice.push(
      `the input is not drawn: give enough of it with ${face === 'command' ? '`--input FILE`' : '`input`'}`,
    );
  if (['exchange-with-code', 'null-pointer', 'bad-pointer'].includes(code)) {
    const example = face === 'command' ? ', as with `--arg NAME=ARRAY`' : '';
    advice.push(`if a parameter or a static word is an address, give it a static array by name${example}`);
  }
  return advice;
}
