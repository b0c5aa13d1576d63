/** The cases to try: all of them if they are few, and otherwise those where faults tend to be. */
import type { Range } from '../../run/named-arguments.js';
import { clamp, isDrawn, isOpen, isSingleWord, type Draw, type Inputs, type Slot } from '../inputs.js';
import { narrowedRanges, openingAsserts } from '../precondition.js';
import { Aim } from './aim.js';
import { constantsOf, goalOf, targetsOf, type Goal, type Target } from './goals.js';
import { Random } from './random.js';

export const SMALL = 32;

/** Of a longer array, this many words are drawn at the start, with a few at the end and at likely indices. */
export const WORDS_DRAWN = 256;
const LAST_WORDS_DRAWN = 4;

const MOST_EDGE_COMBINATIONS = 125;
const MOST_CONSTANT_DRAWS = 400;
const MOST_INPUTS_AT_A_POWER = 3;

/** 0, ±1 and the extremes, or the nearest that the range has. */
const edgesOf = (range: Range) => [0, 1, -1, range.max, range.min].map((edge) => clamp(edge, range));

export function valuesBySize({ min, max }: Range): number[] {
  const values = Array.from({ length: max - min + 1 }, (_, index) => min + index);
  return values.sort((a, b) => Math.abs(a) - Math.abs(b) || b - a);
}

export function near(range: Range, below: number, above: number): Range {
  return { min: clamp(clamp(0, range) - below, range), max: clamp(clamp(0, range) + above, range) };
}

const product = (factors: readonly number[]) => factors.reduce((result, factor) => result * factor, 1);

const countOf = (ranges: readonly Range[]) => product(ranges.map(({ min, max }) => max - min + 1));

function* combinations(
  positions: readonly number[],
  choices: readonly (readonly number[])[],
): Generator<Draw> {
  for (let count = 0; count < product(choices.map(({ length }) => length)); count++) {
    const draw = new Map<number, number>();
    for (let index = positions.length - 1, rest = count; index >= 0; index--) {
      const values = choices[index]!;
      draw.set(positions[index]!, values[rest % values.length]!);
      rest = Math.floor(rest / values.length);
    }
    yield draw;
  }
}

export class Draws {
  readonly #random: Random;
  readonly #aim: Aim;
  readonly #precondition: readonly Goal[];
  readonly #targets: readonly Target[];
  readonly #narrowed: ReadonlyMap<number, Range>;
  readonly #constants: readonly number[];
  /** The positions of the single words that are drawn, the depths of stacks among them. */
  readonly #singles: readonly number[];
  /** For each array or stack, the positions that are drawn. */
  readonly #rows = new Map<Slot, readonly number[]>();

  constructor(
    readonly inputs: Inputs,
    seed: number,
  ) {
    const { routine, slots } = inputs;
    this.#random = new Random(seed);
    this.#aim = new Aim(inputs, this.#random);
    this.#precondition = openingAsserts(routine).map(({ condition }) => goalOf(condition));
    this.#targets = targetsOf(routine, this.#precondition.length);
    this.#narrowed = narrowedRanges(inputs);
    const lengths = slots.filter((slot) => !isSingleWord(slot)).map(({ length }) => length);
    this.#constants = [...new Set([...constantsOf(routine), ...lengths])];
    const isOpenAt = (position: number) => isOpen(inputs.rangeAt(position));
    this.#singles = slots
      .filter((slot) => isSingleWord(slot) || slot.role.kind === 'stack')
      .map(({ start }) => start)
      .filter(isOpenAt);
    for (const slot of slots.filter((each) => !isSingleWord(each) && isDrawn(each))) {
      this.#rows.set(
        slot,
        this.#indicesOf(slot)
          .map((index) => slot.start + index)
          .filter(isOpenAt),
      );
    }
  }

  #indicesOf({ length, role, ranges }: Slot): number[] {
    const first = Array(Math.min(length, WORDS_DRAWN)).keys();
    const last = Array.from({ length: LAST_WORDS_DRAWN }, (_, index) => length - 1 - index);
    const indices = new Set([
      ...first,
      ...[...(ranges ?? [])]
        .flatMap(([index, range]) => (isOpen(range) ? [index] : []))
        .slice(0, WORDS_DRAWN),
      ...this.#constants.slice(0, WORDS_DRAWN),
      ...last,
    ]);
    const least = role.kind === 'stack' ? 1 : 0;
    return [...indices].filter((index) => index >= least && index < length).sort((a, b) => a - b);
  }

  #rangeAt(position: number): Range {
    return this.#narrowed.get(position) ?? this.inputs.rangeAt(position);
  }

  get #positions(): number[] {
    return [...this.#singles, ...[...this.#rows.values()].flat()];
  }

  /** How many cases the bounds of the user and of the precondition leave. */
  get count(): number {
    return countOf(this.#positions.map((position) => this.#rangeAt(position)));
  }

  /** Every case, if there are at most this many; or else every one that the precondition's bounds allow. */
  every(most: number): Iterable<Draw> | undefined {
    const positions = this.#positions;
    const ranges = [
      positions.map((position) => this.inputs.rangeAt(position)),
      positions.map((position) => this.#rangeAt(position)),
    ].find((each) => countOf(each) <= most);
    return ranges && combinations(positions, ranges.map(valuesBySize));
  }

  /** The draws that every seed makes, each as it is and then changed to meet the precondition. */
  *planned(): Generator<Draw> {
    for (const draw of [
      new Map(),
      ...this.edges(),
      ...this.#atConstants(),
      ...this.#ordered(),
      ...this.#atPowers(),
    ]) {
      yield draw;
      yield this.#aim.toward(draw, this.#precondition);
    }
    for (const target of this.#targets) yield this.#aimed(this.#atFullSize(new Map()), target);
  }

  /** Where the two cannot both be met, the precondition wins. */
  #aimed(draw: Draw, target: Target): Draw {
    return this.#aim.toward(this.#aim.toward(draw, [...this.#precondition, ...target]), this.#precondition);
  }

  /** Every combination of edge values, or if those are too many, each one alone and in all places at once. */
  *edges(): Generator<Draw> {
    const singles = this.#singles;
    const edges = singles.map((position) => edgesOf(this.#rangeAt(position)));
    const distinct = edges.map((values) => [...new Set(values)]);
    if (product(distinct.map(({ length }) => length)) <= MOST_EDGE_COMBINATIONS)
      return yield* combinations(singles, distinct);
    for (const [index, values] of distinct.entries())
      for (const value of values) yield new Map([[singles[index]!, value]]);
    for (const edge of edges[0]!.keys())
      yield new Map(singles.map((position, index) => [position, edges[index]![edge]!]));
  }

  #filled(positions: readonly number[], valueAt: (index: number) => number): Draw {
    return new Map(
      positions.map((position, index) => [
        position,
        clamp(valueAt(index) | 0, this.inputs.rangeAt(position)),
      ]),
    );
  }

  /** The sizes at their largest, so that every word of a list is used. */
  #atFullSize(draw: Draw): Draw {
    const sizes = this.inputs.sizePositions.map(
      (position) => [position, this.#rangeAt(position).max] as const,
    );
    return new Map([...sizes, ...draw]);
  }

  #atConstants(): Draw[] {
    const targets = [...this.#singles.map((position) => [position]), ...this.#rows.values()];
    const values = [0, 1, -1].flatMap((offset) =>
      this.#constants.slice(0, MOST_CONSTANT_DRAWS).map((value) => value + offset),
    );
    const pairs = [...new Set(values)].flatMap((value) => targets.map((positions) => ({ value, positions })));
    return pairs
      .slice(0, MOST_CONSTANT_DRAWS)
      .map(({ value, positions }) => this.#atFullSize(this.#filled(positions, () => value)));
  }

  /** Each power of two in each input alone. If the inputs are many, they take turns. */
  #atPowers(): Draw[] {
    const singles = this.#singles;
    const turns = Math.min(singles.length, MOST_INPUTS_AT_A_POWER);
    return Array.from({ length: 30 * turns }, (_, index) =>
      this.#filled([singles[index % singles.length]!], () => 2 << Math.floor(index / turns)),
    );
  }

  *#ordered(): Generator<Draw> {
    for (const row of this.#rows.values()) {
      yield this.#atFullSize(this.#filled(row, (index) => index));
      yield this.#atFullSize(this.#filled(row, (index) => row.length - 1 - index));
    }
  }

  random(): Draw {
    const random = this.#random;
    const draw = new Map<number, number>();
    for (const position of this.#singles) {
      const staysLoaded = this.inputs.slotAt(position).role.kind === 'static' && random.chance(0.2);
      if (!staysLoaded) draw.set(position, this.#word(this.#rangeAt(position), [...draw.values()]));
    }
    const singles = [...draw.values()];
    for (const [{ start, length }, row] of this.#rows) {
      // A drawn number may well be an index.
      const pointedAt =
        length > WORDS_DRAWN
          ? singles.filter((index) => index >= 0 && index < length).map((index) => start + index)
          : [];
      const positions = [...row, ...pointedAt];
      const contents = this.#contents(positions, singles);
      if (contents)
        for (const entry of this.#filled(positions, (index) => contents[index]!)) draw.set(...entry);
    }
    const isAimed = this.#targets.length > 0 && random.chance(0.3);
    return this.#aimed(draw, isAimed ? random.pick(this.#targets) : []);
  }

  /** Zeros and small counts are common, since most routines ask for some and loop over others. */
  #word(range: Range, others: readonly number[]): number {
    const random = this.#random;
    const within = ({ min, max }: Range) => random.between(min, max);
    const beside = (value: number) => (value + random.pick([0, 0, 1, -1])) | 0;
    const value = random.weighted<() => number>([
      [3, () => clamp(0, range)],
      [2, () => random.pick(edgesOf(range))],
      [5, () => within(near(range, 0, SMALL))],
      [1, () => within(near(range, SMALL, SMALL))],
      [2, () => within(near(range, 1000, 1000))],
      [
        this.#constants.length > 0 ? 3 : 0,
        () => beside(random.pick(this.#constants) * random.pick([1, 1, 1, -1])),
      ],
      [2, () => beside(2 ** random.between(1, 31) * random.pick([1, 1, -1]))],
      [others.length > 0 ? 3 : 0, () => beside(random.pick(others))],
      [4, () => within(range)],
    ])();
    return value === clamp(value, range) ? value : within(range);
  }

  /** Undefined for the contents as loaded. */
  #contents(positions: readonly number[], singles: readonly number[]): number[] | undefined {
    const random = this.#random;
    const ranges = positions.map((position) => this.inputs.rangeAt(position));
    const mixed = () => {
      const values = [...singles];
      for (const range of ranges) values.push(this.#word(range, values));
      return values.slice(singles.length);
    };
    const upTo = (most: number) =>
      ranges.map((range) => random.between(clamp(0, range), near(range, 0, most).max));
    const changeOne = (values: number[]) =>
      values.map((value, index, { length }) =>
        random.chance(1 / length) ? this.#word(ranges[index]!, singles) : value,
      );
    return random.weighted<() => number[] | undefined>([
      [2, () => undefined],
      [5, mixed],
      [2, () => mixed().sort((a, b) => a - b)],
      [2, () => mixed().sort((a, b) => b - a)],
      [3, () => upTo(random.pick([1, 3, ranges.length - 1, 255]))],
      [1, () => random.shuffled([...ranges.keys()])],
      [1, () => Array<number>(ranges.length).fill(mixed()[0]!)],
      [1, () => changeOne(upTo(0))],
      [1, () => changeOne(positions.map((position) => this.inputs.restAt(position)))],
    ])();
  }
}
