/** Looks at the run on a second machine, which leaves the one being debugged where it is. */
import type { Formula, Monitor } from '../../../simulator/formula.js';
import type { Machine, MachineOptions } from '../../../simulator/machine.js';
import type { Probe } from '../../../simulator/probe.js';
import { combine, select, setTag, tagAt } from '../../compiler/checks/formulas.js';
import type { DebugTask } from '../data/halt.js';
import { ALWAYS, constant, equals } from '../program/probes.js';
import type { DebugTarget } from './debug-target.js';
import { runToward } from './run-toward.js';

/** The two words of a count are kept in the tags of these addresses. */
const [LOW, HIGH] = [
  { kind: 'constant', value: -1 },
  { kind: 'constant', value: -2 },
] as const;

/** It gives 0. */
const increment = (address: Formula): Formula => setTag(address, combine('+', tagAt(address), constant(1)));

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
    const machine = this.#checking(
      probes.map((probe) => ({ ...probe, test: ask(probe.test) })),
      (_query, value) => Number(visit(value)),
    );
    return (yield* runToward(machine, 1, maxCycles)).reason === 'violation' ? machine.cycle : undefined;
  }

  /** Counts the arrivals at some places, at full speed. It stops at the arrival with the number `wanted`. */
  *count(
    places: readonly Probe[],
    maxCycles: number,
    wanted = 0,
  ): DebugTask<{ count: number; cycle: number }> {
    const isWanted = combine(
      '&',
      equals(tagAt(LOW), wanted | 0),
      equals(tagAt(HIGH), Math.floor(wanted / 2 ** 32)),
    );
    const carry = select(tagAt(LOW), constant(0), increment(HIGH));
    const test = select(increment(LOW), ALWAYS, select(carry, ALWAYS, isWanted));
    const machine = this.#checking(
      places.map((probe) => ({ ...probe, test })),
      () => 0,
    );
    yield* runToward(machine, 1, maxCycles);
    const [low, high] = [LOW, HIGH].map(({ value }) => machine.readTag(value) >>> 0);
    return { count: high! * 2 ** 32 + low!, cycle: machine.cycle };
  }

  /** A fresh machine with these checks in place of the program's own. */
  #checking(probes: readonly Probe[], monitor: Monitor): Machine {
    return this.target.load({ ...this.options, keepOutput: false }, { probes, createMonitor: () => monitor });
  }
}
