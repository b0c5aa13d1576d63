/** Drives one session: one motion at a time, within its budget, and in between finds how long the run is. */
import type { Direction } from '../../../simulator/probe.js';
import type { DebugSession } from '../../browser.js';
import type { DebugTask } from '../../debug/data/halt.js';
import { play } from '../../debug/play.js';
import type { MotionRequest } from '../../debug/data/requests.js';
import type { Speed } from '../../debug/speed.js';
import { drive } from '../../run/task.js';
import type { View } from '../protocol.js';

/** A link's program runs this far unasked, and the slider is first drawn for no longer a run. */
export const CYCLE_BUDGET = 100_000_000;

const BUDGET_GROWTH = 10;

export interface DriverEvents {
  changed(): void;
  failed(error: unknown): void;
}

export class Driver {
  activity: View['activity'] = 'idle';
  direction: Direction = 1;
  isPastBudget = false;
  #work = new AbortController();

  constructor(
    readonly session: DebugSession,
    public budget: number,
    private readonly speed: Speed,
    private readonly events: DriverEvents,
  ) {}

  move(request: MotionRequest): void {
    this.#start('moving', () => this.session.run(request));
  }

  play(direction: Direction): void {
    const { machine, timeline } = this.session;
    this.direction = direction;
    // Played from its end, a run starts again, as a film does.
    const isAtEnd = direction > 0 && timeline.isWhole && machine.cycle === timeline.last;
    this.#start('playing', () => this.#playing(isAtEnd));
  }

  raiseBudget(): void {
    this.budget *= BUDGET_GROWTH;
    this.move({ kind: 'step', motion: 'continue', direction: 1 });
  }

  /** The machine is at a statement when this returns. */
  stop(): void {
    this.#work.abort();
    this.activity = 'idle';
  }

  *#playing(fromStart: boolean): DebugTask {
    if (fromStart) yield* this.session.run({ kind: 'goto', cycle: 0 });
    return yield* play(this.session, this.speed, { direction: () => this.direction });
  }

  *#withinBudget(run: DebugTask): DebugTask<void> {
    const { machine } = this.session;
    let cycle = machine.cycle;
    for (const pause of run) {
      this.isPastBudget = machine.cycle > cycle && machine.cycle >= this.budget;
      if (this.isPastBudget) return;
      cycle = machine.cycle;
      yield pause;
    }
  }

  #start(activity: View['activity'], plan: () => DebugTask): void {
    this.stop();
    const { signal } = (this.#work = new AbortController());
    [this.activity, this.isPastBudget] = [activity, false];
    void this.#perform(plan, signal).catch((error: unknown) => {
      this.activity = 'idle';
      this.events.failed(error);
    });
  }

  async #perform(plan: () => DebugTask, signal: AbortSignal): Promise<void> {
    const { session, events } = this;
    await drive(this.#withinBudget(plan()), { signal, onPause: events.changed });
    if (signal.aborted) return;
    [this.activity, this.direction] = ['idle', session.direction];
    events.changed();
    if (session.timeline.isWhole || session.timeline.last >= CYCLE_BUDGET) return;
    await drive(session.measureLength(CYCLE_BUDGET), { signal });
    this.speed.suit(session.timeline.last);
    if (!signal.aborted) events.changed();
  }
}
