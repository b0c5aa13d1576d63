import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';

/** Work that can be paused: it yields a time to wait in milliseconds, or one of a `Run`'s pauses. */
export type Task = Generator<'slice' | 'redraw' | number, void, void>;

/** The longest that a task keeps the keyboard waiting, but for its last slice. */
const BURST_MS = 25;
/** Drawing takes time from the machine, so a long run only shows that it is alive. */
const PROGRESS_MS = 200;
const FRAME_MS = 30;
/** Keys typed ahead wait their turn, but a key held down must not pile up minutes of work. */
const MOST_WAITING = 32;

/** Runs tasks one after another, between turns of the event loop. A short task is done on return. */
export class Runner {
  #tasks: Task[] = [];

  constructor(
    private readonly draw: () => void,
    private readonly fail: (error: unknown) => void,
  ) {}

  get isBusy(): boolean {
    return this.#tasks.length > 0;
  }

  add(task: Task): void {
    if (this.#tasks.length < MOST_WAITING && this.#tasks.push(task) === 1) void this.#work(this.#tasks);
  }

  /** Ends the task under way, running its `finally` blocks, and forgets those that wait. */
  cancel(): void {
    const tasks = this.#tasks;
    this.#tasks = [];
    for (const task of tasks.splice(0)) task.return();
  }

  async #work(tasks: Task[]): Promise<void> {
    let drawn = performance.now();
    while (tasks.length > 0) {
      const wait = this.#burst(tasks);
      const isDue = wait !== undefined || tasks.length === 0 || performance.now() - drawn > PROGRESS_MS;
      if (isDue) this.draw();
      await (wait === undefined ? nextTurn() : sleep(wait));
      if (isDue) drawn = performance.now();
    }
  }

  /** Gives the time to wait, if a task asked for that. */
  #burst(tasks: Task[]): number | undefined {
    const deadline = performance.now() + BURST_MS;
    try {
      while (tasks.length > 0 && performance.now() < deadline) {
        const { done, value } = tasks[0]!.next();
        if (done) tasks.shift();
        else if (value !== 'slice') return value === 'redraw' ? FRAME_MS : value;
      }
    } catch (error) {
      tasks.length = 0;
      this.fail(error);
    }
    return undefined;
  }
}
