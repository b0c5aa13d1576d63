/** Looks at the run on a second machine, which leaves the one being debugged where it is. */
import type { Formula } from '../../../simulator/formula.js';
import type { Machine, MachineOptions } from '../../../simulator/machine.js';
import type { Probe } from '../../../simulator/probe.js';
import type { DebugTarget } from './debug-target.js';
import type { DebugTask } from '../data/halt.js';
import { constant } from '../program/probes.js';
import { runToward } from './run-toward.js';

export class SecondMachine {
  constructor(
    private readonly target: DebugTarget,
    private readonly options: MachineOptions,
  ) {}

  fresh(): Machine {
    return this.target.load({ ...this.options, keepOutput: false });
  }

  /**
   * Tells `visit` of each arrival at a probe, with the value of its test, at the speed of a check. Gives the
   * cycle at which `visit` says true, if it does.
   */
  *visit(
    probes: readonly Probe[],
    maxCycles: number,
    visit: (value: number) => boolean,
  ): DebugTask<number | undefined> {
    const ask = (left: Formula): Formula => ({ kind: 'ask', query: 0, left, right: constant(0) });
    const machine = this.target.load(
      { ...this.options, keepOutput: false },
      {
        probes: probes.map((probe) => ({ ...probe, test: ask(probe.test) })),
        createMonitor: () => (_query, value) => Number(visit(value)),
      },
    );
    return (yield* runToward(machine, 1, maxCycles)).reason === 'violation' ? machine.cycle : undefined;
  }
}
