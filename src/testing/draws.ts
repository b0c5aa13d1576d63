/** Random arguments, and smaller versions of them. */
import { createRequire } from 'node:module';
import type * as FastCheck from 'fast-check';
import type { Task } from '../run/task.js';

export interface Range {
  readonly min: number;
  readonly max: number;
}

/** One word for each range. */
export type Draw = readonly number[];

export const EVERY_WORD: Range = { min: -(2 ** 31), max: 2 ** 31 - 1 };

const MOST_EDGE_COMBINATIONS = 125;
const SMALL = 32;

/** fast-check is slow to load and `assertReversible` is synchronous, so it is required when first used. */
const fastCheck = () => createRequire(import.meta.url)('fast-check') as typeof FastCheck;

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
  const fc = fastCheck();
  const word = (range: Range) =>
    fc.oneof(
      { weight: 5, arbitrary: fc.constant(simplest(range)) },
      { weight: 2, arbitrary: fc.constantFrom(...edgesOf(range)) },
      { weight: 5, arbitrary: fc.integer(near(range, 0, SMALL)) },
      { weight: 3, arbitrary: fc.integer(near(range, 1000, 1000)) },
      { weight: 5, arbitrary: fc.integer(range) },
    );
  return fc.sample(fc.tuple(...ranges.map(word)), { seed, numRuns: count, unbiased: true });
}

const MOST_SHRINK_STEPS = 10_000;

/** Finds a failing draw in which no word can be made smaller. `attempt` gives a draw's failure, if it has one. */
export function* shrink<Failure>(
  ranges: readonly Range[],
  start: { draw: Draw; failure: Failure },
  attempt: (draw: Draw) => Task<Failure | undefined>,
): Task<{ draw: Draw; failure: Failure }> {
  const fc = fastCheck();
  const draws = fc.tuple(...ranges.map((range) => fc.integer(range)));
  // Halving alone steps over a failure that comes and goes, as with `(n % 7)`, so the smallest words go first.
  const smallestWords = (draw: Draw) =>
    ranges.flatMap((range, index) =>
      valuesBySize(near(range, SMALL, SMALL))
        .filter((value) => Math.abs(value) < Math.abs(draw[index]!))
        .map((value) => new fc.Value(draw.with(index, value), undefined)),
    );
  const afresh = (draw: Draw) => [...smallestWords(draw), ...draws.shrink([...draw], undefined)];

  let smallest = start;
  let candidates = afresh(start.draw);
  let isAfresh = true;
  for (let steps = 0; steps < MOST_SHRINK_STEPS && (candidates.length > 0 || !isAfresh); steps++) {
    const candidate = candidates.shift();
    if (!candidate) {
      [candidates, isAfresh] = [afresh(smallest.draw), true];
      continue;
    }
    const failure = yield* attempt(candidate.value);
    if (!failure) continue;
    smallest = { draw: candidate.value, failure };
    [candidates, isAfresh] = [[...draws.shrink(candidate.value, candidate.context)], false];
  }
  return smallest;
}
