import type { CheckedState, Formula, Monitor } from './formula.js';

export type Direction = 1 | -1;

/**
 * A test that the engines make on arriving at a state, before its instruction runs.
 * The state is always the one that forward time has, whichever way time is going.
 */
export interface Probe {
  readonly address: number;
  /** If given, the probe applies only with this `DIR` and `BR` = 0: between two neighbouring instructions. */
  readonly dir?: Direction;
  /** The probe fires when this is not 0. */
  readonly test: Formula;
}

/**
 * The run-time checks of a program. They run in order, in forward time only, and once for each cycle:
 * cycles that the machine has passed before are known to be sound, so the monitor is never undone.
 */
export interface Checks {
  readonly probes: readonly Probe[];
  /** The monitor may read memory, but no register: translated code keeps those to itself while it runs. */
  createMonitor(state: CheckedState): Monitor;
}
