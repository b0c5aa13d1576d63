import type { Machine, RunOptions } from '../../../simulator/machine.js';
import type { Direction } from '../../../simulator/probe.js';
import type { Stop } from '../../../simulator/stop.js';
import { inSlices } from '../../run/task.js';
import type { DebugTask } from '../data/halt.js';

/** Runs a machine in slices. The options are asked for afresh for each, so a breakpoint can be set meanwhile. */
export function runToward(
  machine: Machine,
  direction: Direction,
  maxCycles: number,
  options: () => RunOptions = () => ({}),
): DebugTask<Stop> {
  const runSlice = (limits: RunOptions) =>
    direction > 0 ? machine.run({ ...options(), ...limits }) : machine.runBack({ ...options(), ...limits });
  return inSlices(machine, maxCycles, runSlice, () => 'slice');
}
