/** A routine does not say how long its arrays must be, so a few runs find that out. */
import type { Task } from '../run/task.js';
import { Examination } from './examination.js';
import type { Inputs } from './inputs.js';
import type { Planner } from './plan.js';
import type { Caller, VerifyOptions } from './verdict.js';

const ROOMS = [8, 16, 64, 256, 1024];

/** If even the longest arrays are overrun, an index has no bound, and the shortest show that best. */
export function* fitArrays(
  planner: Planner,
  options: VerifyOptions,
  caller: Caller,
): Task<{ inputs: Inputs; room: number }> {
  let shortest;
  for (const room of ROOMS) {
    const inputs = planner.plan({ room, sizes: 'shared' });
    shortest ??= { inputs, room };
    if (!inputs.slots.some(({ supplied }) => supplied === 'guessed')) break;
    if (!(yield* new Examination(inputs, { ...options, seed: 0, checks: true }, caller).overruns()))
      return { inputs, room };
  }
  return shortest!;
}
