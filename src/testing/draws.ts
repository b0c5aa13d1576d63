/** Random arguments, and smaller versions of them. */
import type { Task } from '../run/task.js';
import { Random } from './random.js';

export interface Range {
  readonly min: number;
  readonly max: number;
}

/** One word for each range. */
export type Draw = readonly number[];

export const EVERY_WORD: Range = { min: -(2 ** 31), max: 2 ** 31 - 1 };

const MOST_EDGE_COMBINATIONS = 125;
const SMALL = 32;

const clamp = (value: number, { min, max }: Range) => Math.min(max, Math.max(min, value));

const simplest = (range: Range) => clamp(0, range);

/** 0, ±1 and the extremes, or the nearest that the range has. */
const edgesOf = (range: Range) => [0, 1, -1, range.max, range.min].map((edge) => clamp(edge, range));

function near(range: Range, below: number, above: number): Range {
  return { min: clamp(simplest(range) - below, range), max: clamp(simplest(range) + above, range) };
}

function valuesBySize(range: Range): number[] {
  const values = Array.from({ length: range.max - range.min + 1 }, (_, index) => range.min + index);
  return values.sort((a, b) => Math.abs(a) - Math.abs(b) || b - a);
}

function combinations(choices: readonly (readonly number[])[]): Draw[] {
  const extend = (draws: Draw[], values: readonly number[]) =>
    draws.flatMap((draw) => values.map((value) => [...draw, value]));
  return choices.reduce(extend, [[]]);
}

const product = (factors: readonly number[]) => factors.reduce((result, factor) => result * factor, 1);

export const countDraws = (ranges: readonly Range[]) => product(ranges.map(({ min, max }) => max - min + 1));

export const everyDraw = (ranges: readonly Range[]): Draw[] => combinations(ranges.map(valuesBySize));

/** Every combination of edge values, or if those are too many, each one alone and in all places at once. */
export function edgeDraws(ranges: readonly Range[]): Draw[] {
  const edges = ranges.map(edgesOf);
  const distinct = edges.map((values) => [...new Set(values)]);
  if (product(distinct.map(({ length }) => length)) <= MOST_EDGE_COMBINATIONS) return combinations(distinct);
  const plain = ranges.map(simplest);
  const alone = distinct.flatMap((values, index) => values.slice(1).map((value) => plain.with(index, value)));
  const together = edges[0]!.map((_, edge) => edges.map((values) => values[edge]!));
  return [...alone, ...together];
}

/** Zeros and small counts are common, since most routines ask for some and loop over others. */
export function randomDraws(ranges: readonly Range[], seed: number, count: number): Draw[] {
  const random = new Random(seed);
  const within = ({ min, max }: Range) => random.between(min, max);
  function word(range: Range): number {
    const roll = random.between(0, 19);
    if (roll < 5) return simplest(range);
    if (roll < 7) return random.pick(edgesOf(range));
    return within(roll < 12 ? near(range, 0, SMALL) : roll < 15 ? near(range, 1000, 1000) : range);
  }
  return Array.from({ length: count }, () => ranges.map(word));
}

/** The smallest words first, then those that close in on `value` by halves. */
function* smallerWords(value: number, range: Range): Generator<number> {
  yield* valuesBySize(near(range, SMALL, SMALL)).filter((each) => Math.abs(each) < Math.abs(value));
  for (let gap = Math.trunc((value - simplest(range)) / 2); gap !== 0; gap = Math.trunc(gap / 2))
    yield value - gap;
}

/** Finds a failing draw in which no word can be made smaller. `attempt` gives a draw's failure, if it has one. */
export function* shrink<Failure>(
  ranges: readonly Range[],
  start: { draw: Draw; failure: Failure },
  attempt: (draw: Draw) => Task<Failure | undefined>,
): Task<{ draw: Draw; failure: Failure }> {
  let smallest = start;
  for (let before; before !== smallest;) {
    before = smallest;
    for (const [index, range] of ranges.entries()) {
      for (const value of smallerWords(smallest.draw[index]!, range)) {
        const draw = smallest.draw.with(index, value);
        const failure = yield* attempt(draw);
        if (!failure) continue;
        smallest = { draw, failure };
        break;
      }
    }
  }
  return smallest;
}
