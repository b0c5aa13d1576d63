import type { Probe } from '../../simulator/probe.js';
import type { Breakpoint } from './breakpoints.js';
import type { Watch } from './watchpoints.js';

export interface Watchpoint {
  readonly id: number;
  readonly watch: Watch;
}

export interface StopSettings {
  readonly breakpoints: readonly Breakpoint[];
  readonly watchpoints: readonly Watchpoint[];
  readonly stopEvery?: number;
  readonly redrawEvery?: number;
}

/** Everything that can end a motion early. It never changes, so its probe arrays keep their identity. */
export interface Stops extends StopSettings {
  /** The same array for the same goal: the engines cache their translations by it. */
  probesWith(goal: readonly Probe[]): readonly Probe[];
}

export function makeStops(settings: StopSettings): Stops {
  const own = [
    ...settings.breakpoints.flatMap(({ probes }) => probes),
    ...settings.watchpoints.flatMap(({ watch }) => watch.probes),
  ];
  const combined = new WeakMap<readonly Probe[], readonly Probe[]>();
  return {
    ...settings,
    probesWith(goal) {
      if (own.length === 0) return goal;
      let probes = combined.get(goal);
      if (!probes) combined.set(goal, (probes = goal.concat(own)));
      return probes;
    },
  };
}

export const NO_STOPS = makeStops({ breakpoints: [], watchpoints: [] });
