/** Unrolls innermost loops with constant bounds, the hottest first, wholly or by a few rounds. */
import type { StaticData } from '../../model/tree.js';
import { plus } from '../ir/fold.js';
import { footprintOf } from '../ir/footprint.js';
import { mapBlocks, visitSteps } from '../ir/steps.js';
import { localTerm } from '../ir/terms.js';
import type { Local, Procedure, Step, StepOf, Steps, Term } from '../ir/types.js';
import type { Allowance, Budget } from './budget.js';
import { visitWithHeat } from './heat.js';
import { simplify } from './simplify.js';
import { fixedRounds } from './weights.js';

type Count = StepOf<'count'>;

/** Gives the steps to put in the loop's place, if any. */
type Unroller = (loop: Count, budget: Budget, statics: readonly StaticData[]) => Steps | undefined;

const MIN_HEAT = 200;

/** A loop with less of the hottest code's heat would take longer to compile and translate than it saves. */
const MIN_SHARE = 0.005;

const MAX_WHOLE_ROUNDS = 32;
const MAX_WHOLE_SIZE = 320;
const MAX_FACTOR = 8;
const FACTORS = Array.from({ length: MAX_FACTOR - 1 }, (_, index) => MAX_FACTOR - index);
const MAX_PARTIAL_SIZE = 100;
const MAX_PERMUTING_SIZE = 700;
const MAX_BODY_STEPS = 100;

function copies({ local, body, origin, stride }: Count, first: Term, count: number): Step[] {
  const rounds = Array.from({ length: count }, (_, index): Step => {
    return { kind: 'bind', origin, local, value: plus(first, index * Math.abs(stride)), steady: true, body };
  });
  return stride > 0 ? rounds : rounds.reverse();
}

export const wholly: Unroller = (loop, budget, statics) => {
  const rounds = fixedRounds(loop)!;
  if (rounds > MAX_WHOLE_ROUNDS) return undefined;
  // A constant counter often folds much of the body away, so measure a copy.
  const last = copies(loop, plus(loop.end, -Math.abs(loop.stride)), 1);
  const size = rounds * footprintOf(simplify(last, statics)).size;
  const fits = size <= MAX_WHOLE_SIZE && budget.growth.allows(size - footprintOf(loop.body).size);
  return fits ? copies(loop, loop.first, rounds) : undefined;
};

/**
 * The rounds after which the body's swaps have brought every local back to its register. The allocator swaps
 * by renaming, and pays only for what is out of place at the end of a round.
 */
function periodOfSwaps(body: Steps): number {
  const contents = new Map<Local, Local>();
  const holding = (local: Local) => contents.get(local) ?? local;
  (function follow(steps: Steps): void {
    for (const step of steps) {
      if (step.kind === 'scope' || step.kind === 'bind') follow(step.body);
      if (step.kind !== 'swap' || step.left.kind !== 'local' || step.right.kind !== 'local') continue;
      const [left, right] = [holding(step.left.local), holding(step.right.local)];
      contents.set(step.left.local, right).set(step.right.local, left);
    }
  })(body);
  const locals = [...contents.keys()];
  let moved = locals;
  for (let period = 1; period <= MAX_FACTOR; period++) {
    moved = moved.map(holding);
    if (moved.every((local, at) => local === locals[at])) return period;
  }
  return 1;
}

/** Unrolls by the largest of the factors whose copies fit. */
function byFactor(
  loop: Count,
  factors: readonly number[],
  limit: number,
  allowance: Allowance,
): Steps | undefined {
  const rounds = fixedRounds(loop)!;
  const { size } = footprintOf(loop.body);
  for (const factor of factors) {
    const leftOver = rounds % factor;
    const copied = factor + leftOver;
    if (2 * factor > rounds || copied * size > limit || !allowance.allows((copied - 1) * size)) continue;
    const local = { name: loop.local.name };
    const end = plus(loop.end, -leftOver * Math.abs(loop.stride));
    const body = copies(loop, localTerm(local), factor);
    const main: Step = { ...loop, local, end, stride: loop.stride * factor, body };
    const rest = copies(loop, end, leftOver);
    return loop.stride > 0 ? [main, ...rest] : [...rest, main];
  }
  return undefined;
}

/** A divisor of the period leaves the swaps open, but pays for them that much less often. */
export const partly: Unroller = (loop, budget) => {
  const period = periodOfSwaps(loop.body);
  const multiples = FACTORS.filter((factor) => factor % period === 0);
  const divisors = FACTORS.filter((factor) => period % factor === 0);
  return (
    byFactor(loop, multiples, MAX_PARTIAL_SIZE, budget.growth) ??
    byFactor(loop, divisors, MAX_PERMUTING_SIZE, budget.swaps)
  );
};

function isCandidate(step: Step): step is Count {
  if (step.kind !== 'count' || !fixedRounds(step)) return false;
  let isStraight = footprintOf(step.body).steps <= MAX_BODY_STEPS;
  if (isStraight)
    visitSteps(step.body, ({ kind }) => (isStraight &&= !['count', 'loop', 'call', 'print'].includes(kind)));
  return isStraight;
}

/** Gives the procedures that have changed, which need simplifying. */
export function unrollLoops(
  unroller: Unroller,
  heats: ReadonlyMap<Procedure, number>,
  budget: Budget,
  statics: readonly StaticData[],
): Set<Procedure> {
  const candidates: { loop: Count; procedure: Procedure; heat: number }[] = [];
  let least = MIN_HEAT;
  for (const [procedure, procedureHeat] of heats) {
    visitWithHeat(procedure.body, procedureHeat, (loop, heat) => {
      least = Math.max(least, heat * MIN_SHARE);
      if (isCandidate(loop)) candidates.push({ loop, procedure, heat: heat * fixedRounds(loop)! });
    });
  }
  const replacements = new Map<Step, Steps>();
  const changed = new Set<Procedure>();
  for (const { loop, procedure, heat } of candidates.sort((a, b) => b.heat - a.heat)) {
    const steps = heat >= least ? unroller(loop, budget, statics) : undefined;
    if (!steps) continue;
    replacements.set(loop, steps);
    changed.add(procedure);
  }
  const replace = (steps: Steps): Steps =>
    steps.flatMap((step) => replacements.get(step) ?? [mapBlocks(step, replace)]);
  for (const procedure of changed) procedure.body = replace(procedure.body);
  return changed;
}
