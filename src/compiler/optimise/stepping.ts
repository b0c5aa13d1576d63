/** The counter of a loop, whether the loop counts by itself or its body does, as in `from i = 0 loop … i += 1`. */
import { footprintOf, footprintOfTerms } from '../ir/footprint.js';
import { isRisky, same } from '../ir/terms.js';
import type { Local, LocalTerm, Step, StepOf, Steps, Term } from '../ir/types.js';

export type Loop = StepOf<'count' | 'loop'>;

export interface Stepping {
  readonly counter: Local;
  /** What a round adds to the counter. */
  readonly stride: number;
  /** The counter's value before the loop, and after it. */
  readonly before: Term;
  readonly after: Term;
  /** Gives the loop with `advance` run each time that the counter moves. */
  alongside(loop: Loop, advance: Step): Loop;
}

/** The bounds are evaluated again, so they must not cost much. */
const MAX_BOUND_SIZE = 5;

function steppingOfCount({ local, first, end, stride, ordered }: StepOf<'count'>): Stepping | undefined {
  if (!ordered || [first, end].some((bound) => isRisky(bound) || bound.size > MAX_BOUND_SIZE))
    return undefined;
  const [before, after] = stride > 0 ? [first, end] : [end, first];
  const alongside = (loop: Loop, advance: Step) =>
    mapRound(loop, (body) => (stride > 0 ? [...body, advance] : [advance, ...body]));
  return { counter: local, stride, before, after, alongside };
}

const mapRound = (loop: Loop, map: (block: Steps) => Steps): Loop =>
  loop.kind === 'count'
    ? { ...loop, body: map(loop.body) }
    : { ...loop, do: map(loop.do), loop: map(loop.loop) };

/** The counter's value where a test is checked to hold: the constant that it is compared with, if there is one. */
const valueWhere = (test: Term, counter: LocalTerm): Term =>
  test.kind === 'binary' &&
  test.operator === '=' &&
  same(test.left, counter) &&
  test.right.kind === 'constant'
    ? test.right
    : counter;

/** The counter is a local that a test reads, and that only one step of a round changes, by a constant. */
function steppingOfLoop({ entry, exit, do: first, loop: second }: StepOf<'loop'>): Stepping | undefined {
  const round = [...first, ...second];
  const tested = footprintOfTerms([entry, exit]).uses;
  for (const step of round) {
    if (step.kind !== 'update' || step.target.kind !== 'local' || step.value.kind !== 'constant') continue;
    const { target, operator, value } = step;
    if ((operator !== '+=' && operator !== '-=') || !tested.has(target.local)) continue;
    if (footprintOf(round.toSpliced(round.indexOf(step), 1)).changes.has(target.local)) continue;
    const moves = (each: Step) => each.kind === 'update' && same(each.target, target);
    return {
      counter: target.local,
      stride: operator === '+=' ? value.value : -value.value,
      before: valueWhere(entry, target),
      after: valueWhere(exit, target),
      alongside: (loop, advance) =>
        mapRound(loop, (block) => block.flatMap((each) => (moves(each) ? [each, advance] : [each]))),
    };
  }
  return undefined;
}

export const steppingOf = (loop: Loop): Stepping | undefined =>
  loop.kind === 'count' ? steppingOfCount(loop) : steppingOfLoop(loop);
