import type { Machine, RunOptions } from '../../simulator/machine.js';
import type { Direction } from '../../simulator/probe.js';
import type { Stop } from '../../simulator/stop.js';

export const runToward = (machine: Machine, direction: Direction, options: RunOptions): Stop =>
  direction === 1 ? machine.run(options) : machine.runBack(options);

/** Lets `look` move the machine, then puts it back. This is how a debugger with no history remembers. */
export function excursion<Result>(machine: Machine, look: () => Result): Result {
  const home = machine.cycle;
  try {
    return look();
  } finally {
    const distance = home - machine.cycle;
    if (distance !== 0) runToward(machine, distance > 0 ? 1 : -1, { maxCycles: Math.abs(distance) });
  }
}
