/**
 * The inputs of a subroutine as one row of numbered words. Draws, shrinking and proofs all work on these
 * positions, whether a word is an argument, static data, an item of a list, or the size of one.
 */
import {
  isWrittenZero,
  type Expression,
  type Routine,
  type Shape,
  type StaticData,
  type Variable,
} from '../model/tree.js';
import { namedWord } from '../model/walk.js';
import { visibleParameters, type Argument, type List } from '../run/arguments.js';
import { callWith, inRows, type Call } from '../run/call.js';
import type { Range } from '../run/named-arguments.js';
import { passArgument, type Passed } from '../run/passing.js';
import type { Program } from '../run/program.js';
import { loadedWord, type Words } from '../run/statics.js';

/** The words that differ from their resting values, by position. */
export type Draw = ReadonlyMap<number, number>;

/** A size of an array that is drawn. Its identity is the object's. */
export interface Size {
  readonly kind: 'size';
}

export type Role =
  | { readonly kind: 'number'; readonly parameter: Variable }
  | { readonly kind: 'static'; readonly data: StaticData }
  | { readonly kind: 'array'; readonly parameter: Variable; readonly dimensions: readonly (number | Size)[] }
  /** Its words are as they lie in memory: the depth, and then the items from the bottom. */
  | { readonly kind: 'stack'; readonly parameter: Variable }
  | Size;

export interface SlotChoice {
  readonly role: Role;
  readonly name: string;
  readonly length: number;
  /** For each word that `ranges` leaves out. Without it, such a word is as loaded. */
  readonly range?: Range;
  readonly ranges?: ReadonlyMap<number, Range>;
  /** If the user left its length open: whether that is drawn, `known` from the program, or a guess. */
  readonly supplied?: 'open' | 'known' | 'guessed';
}

/** An argument or some static data, whose words have the positions from `start` on. */
export interface Slot extends SlotChoice {
  readonly start: number;
}

/** Static data that the routine reads and that keeps its loaded contents. */
export interface Undrawn {
  readonly name: string;
  readonly reason: 'unchanged' | 'address' | 'some-addresses';
}

/** One set of inputs, as a user would give it. Static data is listed only where it is not as loaded. */
export interface Case {
  readonly args: Readonly<Record<string, Argument>>;
  readonly statics: Readonly<Record<string, number | List | Readonly<Record<number, number>>>>;
}

/** Static data of more words than this is shown by the words that differ. */
export const SHORT_ARRAY = 16;

export const only = (value: number): Range => ({ min: value, max: value });

export const clamp = (value: number, { min, max }: Range) => Math.min(max, Math.max(min, value));

export const isOpen = ({ min, max }: Range) => min < max;

export const isDrawn = ({ range, ranges = new Map(), length }: SlotChoice): boolean =>
  (range !== undefined && isOpen(range) && ranges.size < length) || [...ranges.values()].some(isOpen);

export const isSingleWord = ({ role }: Slot): boolean =>
  role.kind === 'number' || role.kind === 'size' || (role.kind === 'static' && role.data.kind === 'word');

export const hasOpenSizes = ({ slots }: Inputs): boolean => slots.some(({ supplied }) => supplied === 'open');

/** The stack whose depth an expression is. A front end may add 0, to make a value of the place. */
export function stackOfDepth(expression: Expression): Variable | undefined {
  if (expression.kind === 'binary' && expression.operator === '+' && isWrittenZero(expression.right))
    return stackOfDepth(expression.left);
  if (expression.kind !== 'element') return undefined;
  const { base, index } = expression;
  return isWrittenZero(index) && base.kind === 'variable' && base.variable.shape?.kind === 'stack'
    ? base.variable
    : undefined;
}

const loadedIn = ({ role }: Slot, index: number) =>
  role.kind === 'static' ? loadedWord(role.data, index) : 0;

export class Inputs {
  readonly slots: readonly Slot[];
  /** The static words that rest at another value than they were loaded with. */
  readonly #restingWords = new Map<number, number>();
  readonly #named = new Map<Variable, Passed>();

  constructor(
    readonly program: Program,
    readonly routine: Routine,
    choices: readonly SlotChoice[],
    /** The parameters that are passed static data by name. */
    readonly names: ReadonlyMap<Variable, string>,
    readonly undrawn: readonly Undrawn[],
  ) {
    let end = 0;
    this.slots = choices.map((choice) => ({ ...choice, start: (end += choice.length) - choice.length }));
    for (const [parameter, name] of names)
      this.#named.set(parameter, passArgument(program.checked, routine, parameter, name));
    for (const slot of this.slots) {
      const { role, range, ranges, length, start } = slot;
      if (role.kind !== 'static') continue;
      const mayDiffer = range && (role.data.words || clamp(0, range) !== 0);
      for (const index of mayDiffer ? Array(length).keys() : (ranges?.keys() ?? [])) {
        const value = this.restAt(start + index);
        if (value !== loadedIn(slot, index)) this.#restingWords.set(role.data.address + index, value);
      }
    }
  }

  slotAt(position: number): Slot {
    return this.slots.findLast(({ start }) => start <= position)!;
  }

  rangeAt(position: number): Range {
    const slot = this.slotAt(position);
    return (
      slot.ranges?.get(position - slot.start) ?? slot.range ?? only(loadedIn(slot, position - slot.start))
    );
  }

  /** A word rests as it was loaded, or at 0, or as near to that as its range allows. */
  restAt(position: number): number {
    const slot = this.slotAt(position);
    return clamp(loadedIn(slot, position - slot.start), this.rangeAt(position));
  }

  valueAt(draw: Draw, position: number): number {
    return draw.get(position) ?? this.restAt(position);
  }

  /** Static data has the shape of the parameter that it is passed as. */
  get shapes(): Map<string, Shape['kind']> {
    const shapes = new Map<string, Shape['kind']>();
    for (const parameter of this.routine.parameters) {
      const passed = this.#named.get(parameter);
      if (parameter.shape)
        shapes.set(passed?.kind === 'address' ? passed.data.name : parameter.name, parameter.shape.kind);
    }
    return shapes;
  }

  positionOfSize(size: Size): number {
    return this.slots.find(({ role }) => role === size)!.start;
  }

  /** The positions of the sizes of arrays and the depths of stacks. */
  get sizePositions(): number[] {
    return this.slots
      .filter(({ role }) => role.kind === 'size' || role.kind === 'stack')
      .map(({ start }) => start);
  }

  /** The position of a parameter that is a number, or a size that is drawn. */
  positionOfParameter(variable: Variable): number | undefined {
    for (const { role, start } of this.slots) {
      if (role.kind === 'number' && role.parameter === variable) return start;
      if (role.kind !== 'array' || role.parameter.shape?.kind !== 'array') continue;
      const size =
        role.dimensions[role.parameter.shape.dimensions.findIndex((each) => namedWord(each) === variable)];
      if (typeof size === 'object') return this.positionOfSize(size);
    }
    return undefined;
  }

  #dimensionsIn(draw: Draw, { dimensions }: Role & { kind: 'array' }): readonly number[] {
    return dimensions.map((size) =>
      typeof size === 'number' ? size : this.valueAt(draw, this.positionOfSize(size)),
    );
  }

  /** How many of a slot's words this draw uses. */
  lengthIn(draw: Draw, { role, start, length }: Slot): number {
    if (role.kind === 'stack') return 1 + this.valueAt(draw, start);
    return role.kind === 'array' ? this.#dimensionsIn(draw, role).reduce((a, b) => a * b, 1) : length;
  }

  /** The same inputs, without the words that are at rest or unused, in order. */
  tidied(draw: Draw): Draw {
    const matters = ([position, value]: [number, number]) => {
      const slot = this.slotAt(position);
      return value !== this.restAt(position) && position - slot.start < this.lengthIn(draw, slot);
    };
    return new Map([...draw].filter(matters).sort(([a], [b]) => a - b));
  }

  #wordsOf(draw: Draw, slot: Slot): number[] {
    return Array.from({ length: this.lengthIn(draw, slot) }, (_, index) =>
      this.valueAt(draw, slot.start + index),
    );
  }

  slotOf(parameter: Variable): Slot | undefined {
    return this.slots.find(({ role }) => 'parameter' in role && role.parameter === parameter);
  }

  #argumentFor(draw: Draw, parameter: Variable): Argument {
    const slot = this.slotOf(parameter);
    if (!slot) return this.names.get(parameter)!;
    const words = this.#wordsOf(draw, slot);
    if (slot.role.kind === 'array') return inRows(words, this.#dimensionsIn(draw, slot.role)) as List;
    return slot.role.kind === 'stack' ? words.slice(1).reverse() : words[0]!;
  }

  /** Every draw has the same addresses. `routine` may be another with the same parameters. */
  callOn(draw: Draw, routine = this.routine): Call {
    const { program } = this;
    const passed = visibleParameters(routine).map(
      (parameter): Passed =>
        this.#named.get(parameter) ?? {
          ...passArgument(program.checked, routine, parameter, this.#argumentFor(draw, parameter)),
          room: this.slotOf(parameter)!.length,
        },
    );
    return callWith(program, routine, passed, false);
  }

  /** The words of static data that are not as loaded. */
  staticWords(draw: Draw): Words {
    const words = new Map(this.#restingWords);
    for (const [position, value] of draw) {
      const slot = this.slotAt(position);
      if (slot.role.kind !== 'static') continue;
      const index = position - slot.start;
      if (value === loadedIn(slot, index)) words.delete(slot.role.data.address + index);
      else words.set(slot.role.data.address + index, value);
    }
    return words;
  }

  /** Where a slot's words lie in a call, if they are in memory. */
  addressOf({ role }: Slot, { lists }: Call): number | undefined {
    if (role.kind === 'static') return role.data.address;
    return role.kind === 'array' || role.kind === 'stack' ? lists.get(role.parameter)!.address : undefined;
  }

  caseOf(draw: Draw): Case {
    const args = visibleParameters(this.routine).map((each) => [each.name, this.#argumentFor(draw, each)]);
    const words = [...this.staticWords(draw)];
    const statics: [string, Case['statics'][string]][] = [];
    for (const slot of this.slots) {
      if (slot.role.kind !== 'static') continue;
      const { address, length, kind, name, dimensions = [length] } = slot.role.data;
      const own = words.filter(([at]) => at >= address && at < address + length);
      if (own.length === 0) continue;
      if (kind === 'word') statics.push([name, own[0]![1]]);
      else if (length <= SHORT_ARRAY)
        statics.push([name, inRows(this.#wordsOf(draw, slot), dimensions) as List]);
      else statics.push([name, Object.fromEntries(own.map(([at, value]) => [at - address, value]))]);
    }
    return { args: Object.fromEntries(args), statics: Object.fromEntries(statics) };
  }
}
