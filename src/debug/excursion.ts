import type { Machine } from '../../simulator/machine.js';
import type { Direction, Probe } from '../../simulator/probe.js';
import type { Stop } from '../../simulator/stop.js';

export function runToward(
  machine: Machine,
  direction: Direction,
  maxCycles: number,
  breakpoints?: readonly Probe[],
): Stop {
  return direction === 1
    ? machine.run({ maxCycles, breakpoints })
    : machine.runBack({ maxCycles, breakpoints });
}

/** Lets `look` move the machine, then puts it back. This is how a debugger with no history remembers. */
export function excursion<Result>(machine: Machine, look: () => Result): Result {
  const home = machine.cycle;
  try {
    return look();
  } finally {
    const distance = home - machine.cycle;
    if (distance !== 0) runToward(machine, distance > 0 ? 1 : -1, Math.abs(distance));
  }
}
