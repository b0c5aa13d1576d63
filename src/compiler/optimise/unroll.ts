/** Unrolls innermost loops with constant bounds, the hottest first, wholly or by a few rounds. */
import { plus } from '../ir/fold.js';
import { footprintOf } from '../ir/footprint.js';
import { mapBlocks, visitSteps } from '../ir/steps.js';
import { localTerm } from '../ir/terms.js';
import type { Procedure, Step, StepOf, Steps, Term } from '../ir/types.js';
import type { StaticData } from '../../model/tree.js';
import type { Budget } from './budget.js';
import { fixedRounds, visitWithHeat } from './heat.js';
import { simplify } from './simplify.js';

type Count = StepOf<'count'>;

const MIN_HEAT = 200;
const MAX_WHOLE_ROUNDS = 32;
const MAX_WHOLE_SIZE = 320;
const MAX_FACTOR = 8;
const MAX_PARTIAL_SIZE = 100;
const MAX_BODY_STEPS = 100;

function copies({ local, body, origin, stride }: Count, first: Term, count: number): Step[] {
  const rounds = Array.from({ length: count }, (_, index): Step => {
    return { kind: 'bind', origin, local, value: plus(first, index), steady: true, body };
  });
  return stride > 0 ? rounds : rounds.reverse();
}

function partly(loop: Count, rounds: number, factor: number): Steps {
  const local = { name: loop.local.name };
  const leftOver = rounds % factor;
  const end = plus(loop.end, -leftOver);
  const main: Step = {
    ...loop,
    local,
    end,
    stride: loop.stride * factor,
    body: copies(loop, localTerm(local), factor),
  };
  return loop.stride > 0 ? [main, ...copies(loop, end, leftOver)] : [...copies(loop, end, leftOver), main];
}

function unrolled(loop: Count, budget: Budget, statics: readonly StaticData[]): Steps | undefined {
  const rounds = fixedRounds(loop)!;
  const { size } = footprintOf(loop.body);
  if (rounds <= MAX_WHOLE_ROUNDS) {
    // A constant counter often folds much of the body away, so measure a copy.
    const foldedSize = rounds * footprintOf(simplify(copies(loop, plus(loop.end, -1), 1), statics)).size;
    if (foldedSize <= MAX_WHOLE_SIZE && budget.allows(foldedSize - size))
      return copies(loop, loop.first, rounds);
  }
  for (let factor = Math.min(MAX_FACTOR, rounds >> 1); factor > 1; factor--) {
    const copied = factor + (rounds % factor);
    if (copied * size <= MAX_PARTIAL_SIZE && budget.allows((copied - 1) * size))
      return partly(loop, rounds, factor);
  }
  return undefined;
}

function isCandidate(step: Step): step is Count {
  if (step.kind !== 'count' || Math.abs(step.stride) !== 1 || !fixedRounds(step)) return false;
  let isStraight = footprintOf(step.body).steps <= MAX_BODY_STEPS;
  if (isStraight)
    visitSteps(step.body, ({ kind }) => (isStraight &&= !['count', 'loop', 'call', 'print'].includes(kind)));
  return isStraight;
}

export function unrollLoops(
  heats: ReadonlyMap<Procedure, number>,
  budget: Budget,
  statics: readonly StaticData[],
): void {
  const candidates: { loop: Count; procedure: Procedure; heat: number }[] = [];
  for (const [procedure, procedureHeat] of heats) {
    visitWithHeat(procedure.body, procedureHeat, (loop, heat) => {
      if (isCandidate(loop)) candidates.push({ loop, procedure, heat: heat * fixedRounds(loop)! });
    });
  }
  const replacements = new Map<Step, Steps>();
  const changed = new Set<Procedure>();
  for (const { loop, procedure, heat } of candidates.sort((a, b) => b.heat - a.heat)) {
    const steps = heat >= MIN_HEAT ? unrolled(loop, budget, statics) : undefined;
    if (!steps) continue;
    replacements.set(loop, steps);
    changed.add(procedure);
  }
  const replace = (steps: Steps): Steps =>
    steps.flatMap((step) => replacements.get(step) ?? [mapBlocks(step, replace)]);
  for (const procedure of changed) procedure.body = simplify(replace(procedure.body), statics);
}
