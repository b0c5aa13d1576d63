import type { Machine } from '../../../simulator/machine.js';
import type { Direction, Probe } from '../../../simulator/probe.js';
import type { Stop } from '../../../simulator/stop.js';
import type { Halt, DebugTask } from '../data/halt.js';
import { fires, NO_PROBES, probeFires, union } from '../program/probes.js';
import type { ExplainedFailure, Destination, DirectedMover, ProgramMap } from '../program/program-map.js';
import type { ArmedStoppoints, ArmedWatch } from '../stoppoints/stoppoint-list.js';
import { changeBetween, readingOf } from '../stoppoints/watches.js';
import { runToward } from '../target/run-toward.js';
import type { EditedRun } from './edited-run.js';

/** An interval that is set during a run takes effect within this many cycles. */
const LONGEST_STRETCH = 1 << 28;

/** How long a frame is shown when a run redraws at intervals. */
const REDRAW_MILLISECONDS = 30;

/** What every motion of a session works on. */
export interface MotionContext {
  readonly map: ProgramMap;
  /** Set once the state has been edited. */
  edited?: EditedRun;
  /** The latest cycle that the machine has reached since any edit, and so the one that its checks have seen last. */
  farthest: number;
  /** Told of a violation or a fault while the machine is still at it. */
  fail(explained: ExplainedFailure): void;
}

/** Moves the machine in one direction, to one destination after another, and ends early at any stoppoint. */
export class Mover implements DirectedMover {
  readonly #machine: Machine;
  readonly #origin: number;
  /** The watches whose values the present statement may change. */
  readonly #pendingWatches = new Set<ArmedWatch>();

  constructor(
    private readonly context: MotionContext,
    readonly direction: Direction,
    /** Asked afresh for each slice, so a breakpoint can be set while the machine runs. */
    private readonly stoppoints: () => ArmedStoppoints,
  ) {
    const machine = (this.#machine = context.map.machine);
    this.#origin = machine.cycle;
    // No probe fires on the first state, yet the statement that it belongs to may change something.
    for (const each of stoppoints().watches) {
      const { probes, points } = each.watch;
      const isWithin = points !== undefined && !fires(points, machine);
      const mayChange = direction > 0 ? isWithin || fires(probes, machine) : context.map.isSharedCycle;
      if (mayChange) this.#pendingWatches.add(each);
    }
  }

  *moveTo({ probes = NO_PROBES, cycles = Infinity }: Destination): DebugTask {
    const { direction, context } = this;
    const machine = this.#machine;
    const end = machine.cycle + direction * cycles;
    for (;;) {
      const barrier = context.edited?.barrier(direction);
      if (barrier) return this.#fail(barrier, 'violation');
      if (direction < 0 && context.edited?.isAtStart) return yield* this.#arriveAtStart();
      const from = machine.cycle;
      const stop = yield* this.#run(this.#cyclesToNextStop(end), probes);
      // A change comes before the check that it makes fail, even at the same cycle.
      const change =
        stop.reason === 'violation' && machine.cycle > from ? yield* this.#changeHere(false) : undefined;
      if (change) return change;
      if (stop.reason === 'violation' || stop.reason === 'fault')
        return this.#fail(context.map.explain(stop, 1), stop.reason);
      const halt =
        machine.cycle === from
          ? undefined
          : ((yield* this.#changeHere(stop.reason === 'finished')) ?? this.#breakHere());
      if (halt) return halt;
      if (stop.reason === 'finished') return { reason: 'finished' };
      if (direction < 0 && (context.edited ? context.edited.isAtStart : machine.cycle === 0))
        return yield* this.#arriveAtStart();
      if (machine.cycle === end || fires(probes, machine)) return { reason: 'arrived' };
      yield this.#isMultiple(this.stoppoints().redrawEvery) ? REDRAW_MILLISECONDS : 'slice';
    }
  }

  *#run(maxCycles: number, goal: readonly Probe[]): DebugTask<Stop> {
    const { direction, context } = this;
    const past = direction < 0 ? context.edited : undefined;
    try {
      const stop = yield* runToward(this.#machine, direction, maxCycles, () => ({
        breakpoints: this.#probesWith(goal),
      }));
      if (past) yield* past.undoRead();
      return stop;
    } finally {
      // An interrupted run has moved the machine too.
      context.farthest = Math.max(context.farthest, this.#machine.cycle);
      past?.noteBackward();
    }
  }

  *#arriveAtStart(): DebugTask {
    const { edited } = this.context;
    const failure = edited && (yield* edited.arriveAtStart());
    return failure ? this.#fail(failure, 'violation') : { reason: 'start' };
  }

  #fail(explained: ExplainedFailure, reason: 'violation' | 'fault'): Halt {
    this.context.fail(explained);
    return { reason, diagnostic: explained.diagnostic };
  }

  #probesWith(goal: readonly Probe[]): readonly Probe[] {
    const { map, edited } = this.context;
    const always = union(union(goal, this.stoppoints().probes), edited?.probes(this.direction) ?? NO_PROBES);
    return this.#pendingWatches.size > 0 ? union(always, map.valuePoints ?? NO_PROBES) : always;
  }

  #cyclesToNextStop(end: number): number {
    const { cycle } = this.#machine;
    const { stopEvery, redrawEvery } = this.stoppoints();
    const toMultiple = (period: number | undefined) =>
      period ? period - ((((this.direction * cycle) % period) + period) % period) : Infinity;
    const watchesEachCycle = [...this.#pendingWatches].some(({ watch }) => !watch.points);
    return Math.min(
      Math.abs(end - cycle),
      this.direction < 0 && !this.context.edited ? cycle : Infinity,
      watchesEachCycle ? 1 : LONGEST_STRETCH,
      toMultiple(stopEvery),
      toMultiple(redrawEvery),
    );
  }

  #isMultiple(period: number | undefined): period is number {
    return period !== undefined && this.#machine.cycle % period === 0;
  }

  *#changeHere(isFinished: boolean): DebugTask<Halt | undefined> {
    const machine = this.#machine;
    const { watches } = this.stoppoints();
    const firing = watches.filter(({ watch }) => fires(watch.probes, machine));
    // A probe marks the statement that begins here, which backward time has just crossed and forward time has not.
    // One with no instructions makes its change on the way to this cycle.
    const isShared = firing.length > 0 && this.context.map.isSharedCycle;
    if (this.direction < 0 || isShared) for (const each of firing) this.#pendingWatches.add(each);
    for (const each of [...this.#pendingWatches]) {
      if (each.watch.points && !fires(each.watch.points, machine) && !isFinished) continue;
      this.#pendingWatches.delete(each);
      const halt = watches.includes(each) ? yield* this.#examine(each) : undefined;
      if (halt) return halt;
    }
    if (this.direction > 0 || isShared) for (const each of firing) this.#pendingWatches.add(each);
    return undefined;
  }

  #breakHere(): Halt | undefined {
    const machine = this.#machine;
    const { breakpoints, stopEvery } = this.stoppoints();
    for (const { id, condition, triggers } of breakpoints) {
      for (const { probe, holds, onStop } of triggers) {
        const applies = probeFires(probe, machine) && (holds ? holds() : true);
        if (applies === false) continue;
        onStop?.();
        return applies ? { reason: 'breakpoint', id } : { reason: 'unknown', id, name: condition! };
      }
    }
    return machine.cycle !== 0 && this.#isMultiple(stopEvery)
      ? { reason: 'interval', cycles: stopEvery }
      : undefined;
  }

  /** Looks at both ends of the statement that was just crossed. With no history, that takes a trip to the other. */
  *#examine({ id, watch, condition }: ArmedWatch): DebugTask<Halt | undefined> {
    const { map } = this.context;
    const machine = this.#machine;
    const lookBefore = () => readingOf(watch, map.statesHere().at(-1)!);
    const lookAfter = () => {
      const states = map.statesHere();
      const verdicts = states.map((state) => (condition ? condition(state) : true));
      if (verdicts.every((applies) => applies === false)) return undefined;
      return states.map((state, index) => ({ ...readingOf(watch, state), applies: verdicts[index] }));
    };

    const toPoint = () => ({ breakpoints: watch.points });
    const here = machine.cycle;
    let before, after;
    if (this.direction > 0) {
      if (!(after = lookAfter())) return undefined;
      yield 'slice';
      const reach = Math.min(watch.points ? Infinity : 1, Math.max(0, here - map.firstCycle));
      yield* runToward(machine, -1, reach, toPoint);
      before = lookBefore();
    } else {
      before = lookBefore();
      yield 'slice';
      const stop = yield* runToward(machine, 1, watch.points ? this.#origin - here : 1, toPoint);
      // Going back from the middle of a statement, that statement has not made its change yet.
      const isWhole = !watch.points || stop.reason === 'finished' || fires(watch.points, machine);
      after = isWhole ? lookAfter() : undefined;
    }
    yield* runToward(machine, this.direction, Math.abs(here - machine.cycle));

    yield 'slice';
    const found = after && changeBetween(watch, before, after);
    if (!found || found.reading.applies === false) return undefined;
    const source = id === undefined ? {} : { id };
    if (found.change === 'unknown' || !found.reading.applies)
      return { reason: 'unknown', name: watch.name, ...source };
    return { reason: 'change', change: found.change, ...source };
  }
}
