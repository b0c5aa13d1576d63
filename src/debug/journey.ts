import type { Direction, Probe } from '../../simulator/probe.js';
import { runToward } from './excursion.js';
import type { Guide } from './guide.js';
import type { Change, Halt, Run } from './halt.js';
import { fires, NO_PROBES } from './probes.js';
import type { Stops } from './stops.js';
import { examine, type Watch } from './watchpoints.js';

/** Short enough that the interpreter answers a key in time, long enough that WebAssembly loses no speed. */
const SLICE_CYCLES = 1 << 20;

/** A leg ends where a probe fires, or after so many cycles. With neither, only a stop ends it. */
export interface Leg {
  readonly probes?: readonly Probe[];
  readonly cycles?: number;
}

/** One motion in one direction, made of one or more legs. It ends early at any of its `stops`. */
export class Journey {
  readonly #origin: number;
  /** A change that lies ahead, and the cycle at which it has been crossed. */
  #pending: { readonly cycle: number; readonly change: Change } | undefined;
  /** For each watch, the cycle up to which its changes are known. */
  readonly #examined = new Map<Watch, number>();

  constructor(
    private readonly guide: Guide,
    readonly direction: Direction,
    /** Read afresh for each slice, so a breakpoint can be set while the machine runs. */
    private readonly stopList: { readonly current: Stops },
  ) {
    this.#origin = guide.machine.cycle;
    // No probe fires on the first state, yet the statement that it belongs to may change something.
    if (direction === 1) for (const { watch } of this.#stops.watchpoints) this.#examine(watch);
  }

  get #stops(): Stops {
    return this.stopList.current;
  }

  *travel({ probes = NO_PROBES, cycles = Infinity }: Leg): Run {
    const { machine } = this.guide;
    const end = machine.cycle + this.direction * cycles;
    for (;;) {
      const breakpoints = this.#stops.probesWith(probes);
      const from = machine.cycle;
      const maxCycles = this.#cyclesToNextStop(end);
      const stop = runToward(machine, this.direction, { maxCycles, pauseAfter: SLICE_CYCLES, breakpoints });
      if (stop.reason === 'violation' || stop.reason === 'fault') {
        return { reason: stop.reason, diagnostic: this.guide.explain(stop) };
      }
      const moved = machine.cycle !== from;
      const halt = moved ? this.#stopHere() : undefined;
      if (halt) return halt;
      if (stop.reason === 'finished' || stop.reason === 'start') return { reason: stop.reason };
      if (this.direction === -1 && machine.cycle === 0) return { reason: 'start' };
      if (machine.cycle === end || fires(probes, machine)) return { reason: 'arrived' };
      yield this.#isMultiple(this.#stops.redrawEvery) ? 'redraw' : 'slice';
    }
  }

  #cyclesToNextStop(end: number): number {
    const { cycle } = this.guide.machine;
    const toMultiple = (period = Infinity) =>
      this.direction === 1 ? period - (cycle % period) : cycle % period || period;
    return Math.min(
      Math.abs(end - cycle),
      Math.abs((this.#pending?.cycle ?? Infinity) - cycle),
      this.#stops.stopEvery ? toMultiple(this.#stops.stopEvery) : Infinity,
      this.#stops.redrawEvery ? toMultiple(this.#stops.redrawEvery) : Infinity,
    );
  }

  #isMultiple(period: number | undefined): period is number {
    return period !== undefined && this.guide.machine.cycle % period === 0;
  }

  #stopHere(): Halt | undefined {
    const { machine } = this.guide;
    for (const { watch } of this.#stops.watchpoints) if (fires(watch.probes, machine)) this.#examine(watch);
    if (this.#pending?.cycle === machine.cycle) return { reason: 'change', change: this.#pending.change };
    const breakpoint = this.#stops.breakpoints.find(({ probes }) => fires(probes, machine));
    if (breakpoint) return { reason: 'breakpoint', id: breakpoint.id };
    const { stopEvery } = this.#stops;
    return machine.cycle > 0 && this.#isMultiple(stopEvery)
      ? { reason: 'interval', cycles: stopEvery }
      : undefined;
  }

  #examine(watch: Watch): void {
    const { cycle } = this.guide.machine;
    const known = this.#examined.get(watch);
    if (known !== undefined && (this.direction === 1 ? cycle < known : cycle >= known)) return;
    const { from, to, change } = examine(this.guide, watch);
    const crossed = this.direction === 1 ? to : from;
    this.#examined.set(watch, crossed);
    // Going back from the middle of a statement, that statement has not made its change yet.
    if (!change || (this.direction === -1 && to > this.#origin)) return;
    const isNearer = !this.#pending || (crossed - this.#pending.cycle) * this.direction < 0;
    if (isNearer) this.#pending = { cycle: crossed, change };
  }
}
