/** A counted loop is checked as it begins, so nothing in the code notices a counter that is set off its course. */
import type { Build } from '../../compiler/build.js';
import type { Expression } from '../../model/tree.js';
import { DebugError, orRefusal } from '../data/errors.js';
import type { ValuePlace } from '../data/values.js';
import type { Names } from '../inspect/names.js';
import type { RunawayLoop } from '../motion/edited-run.js';
import { equals, probeAt } from '../program/probes.js';
import { loopCountedBy } from '../program/statements.js';

/** How many frames are searched for the loop whose counter has been passed on. */
const FRAMES_SEARCHED = 64;

/** The loop whose counter a place is, if the loop never gives it this value. */
export function runawayLoop(
  { debug }: Build,
  names: Names,
  place: Extract<ValuePlace, { kind: 'variable' }>,
  value: number,
): RunawayLoop | undefined {
  const { home } = names.variableAt(place);
  if (home?.kind !== 'variable') return undefined;
  const { variable, frameBase } = home;
  for (let frame = place.frame; frame < place.frame + FRAMES_SEARCHED; frame++) {
    const routine = names.routineOf(frame);
    const loop = routine && loopCountedBy(routine, variable);
    if (!loop) continue;
    const valueOf = (bound: Expression) => names.evaluation(frame).value(bound);
    const course = orRefusal(
      () => [valueOf(loop.first), valueOf(loop.limit), loop.step ? valueOf(loop.step) : 1] as const,
    );
    if (loop.changesVariable || course instanceof DebugError) return undefined;
    const [first, limit, step] = course;
    const rounds = (value - first) / step;
    const isWithin = loop.inclusive ? (limit - value) * step >= 0 : value < limit;
    if (Number.isInteger(rounds) && rounds >= 0 && isWithin) return undefined;
    const ends = debug.points.filter(({ kind, origin }) => kind === 'resume' && origin.span === loop.span);
    return {
      probes: ends.map((point) => probeAt(point, equals(point.frameBase, frameBase))),
      message: `\`${variable.name}\` was set to ${value}, which this loop from ${first} ${loop.inclusive ? 'to' : 'until'} ${limit} never gives it`,
    };
  }
  return undefined;
}
