import type { Halt, DebugTask } from '../../debug/data/halt.js';
import { drive } from '../../run/task.js';

export type UiTask = DebugTask<Halt | void>;

interface Listeners {
  /** Something may have changed. */
  draw(): void;
  fail(error: unknown): void;
  /** A task that had outlasted its start has ended by itself. */
  done?(): void;
}

/** Runs one task at a time, between turns of the event loop. A short task is done on return. */
export class TaskRunner {
  #running: { readonly ending: AbortController; readonly since: number } | undefined;

  constructor(private readonly listeners: Listeners) {}

  get isBusy(): boolean {
    return this.#running !== undefined;
  }

  /** How long the task has been running, in milliseconds. */
  get age(): number {
    return this.#running ? performance.now() - this.#running.since : 0;
  }

  start(task: UiTask): void {
    this.cancel();
    const { draw, fail, done } = this.listeners;
    const running = (this.#running = { ending: new AbortController(), since: performance.now() });
    const end = () => void (this.#running === running && (this.#running = undefined));
    function* guarded(): UiTask {
      try {
        yield* task;
      } catch (error) {
        fail(error);
      } finally {
        end();
      }
    }
    const { signal } = running.ending;
    const driven = drive(guarded(), { signal, onPause: draw });
    if (this.isBusy) void driven.then(() => signal.aborted || (done?.(), draw()));
  }

  /** Ends the task under way, which runs its `finally` blocks. */
  cancel(): void {
    this.#running?.ending.abort();
    this.#running = undefined;
  }
}
