import type { Machine, RunOptions } from '../../simulator/machine.js';
import type { Stop } from '../../simulator/stop.js';
import { diagnosticAt, type Diagnostic } from '../text/diagnostic.js';
import type { Span } from '../text/source.js';

export interface Progress {
  readonly cycle: number;
  readonly backward: boolean;
  /** What is being done, where the cycle says little. */
  readonly activity?: string;
  /** A message at the place that the machine has reached. */
  here(code: string, message: string): Diagnostic;
}

/** Long work that pauses often, so that its driver can show progress, wait for a pipe or give up. */
export type Task<Result> = Generator<Progress, Result, void>;

/** A pause between runs, for work made of many runs that each end within their first slice. */
export function pauseAt(span: Span, activity: string): Progress {
  return { cycle: 0, backward: false, activity, here: (code, message) => diagnosticAt(span, code, message) };
}

export function complete<Result>(task: Generator<unknown, Result, void>): Result {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}

const FIRST_SLICE = 1 << 16;
const LONGEST_SLICE = 1 << 24;
const SLICE_MILLISECONDS = 25;

/** Spends up to `maxCycles` in slices that each take a moment, whatever the engine's speed. */
export function* inSlices<Pause>(
  machine: Machine,
  maxCycles: number,
  runSlice: (limits: RunOptions) => Stop,
  progress: () => Pause,
): Generator<Pause, Stop, void> {
  const firstCycle = machine.cycle;
  const cyclesLeft = () => maxCycles - Math.abs(machine.cycle - firstCycle);
  for (let slice = FIRST_SLICE; ;) {
    const started = Date.now();
    const stop = runSlice({ maxCycles: cyclesLeft(), pauseAfter: slice });
    if (stop.reason !== 'cycle-limit' || cyclesLeft() <= 0) return stop;
    const wasQuick = Date.now() - started < SLICE_MILLISECONDS;
    slice = wasQuick ? Math.min(LONGEST_SLICE, slice * 2) : Math.max(FIRST_SLICE, slice / 2);
    yield progress();
  }
}

/** The longest that a task keeps other events waiting, but for its last slice. */
const BURST_MILLISECONDS = 25;
/** Drawing takes time from the machine, so a long run only shows that it is alive. */
const PROGRESS_MILLISECONDS = 200;

export interface DriveOptions {
  /** Ends the task at once, which runs its `finally` blocks. */
  readonly signal?: AbortSignal;
  /** Called a few times a second, and whenever the task asks for a wait. */
  readonly onPause?: () => void;
}

/** A timer would cost a browser four milliseconds each time. */
function nextTurn(): Promise<unknown> {
  return new Promise((resolve) => {
    if (typeof globalThis.setImmediate === 'function') return void globalThis.setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

/**
 * Runs a task between turns of the event loop, and gives its result, or undefined if it was aborted. A task
 * that yields a number waits that many milliseconds. A short task is done before this returns.
 */
export async function drive<Result>(
  task: Generator<unknown, Result, void>,
  { signal, onPause }: DriveOptions = {},
): Promise<Result | undefined> {
  const abort = () => void task.return(undefined as Result);
  signal?.addEventListener('abort', abort);
  try {
    for (let shown = performance.now(); !signal?.aborted;) {
      const deadline = performance.now() + BURST_MILLISECONDS;
      let step = task.next();
      while (!step.done && typeof step.value !== 'number' && performance.now() < deadline) step = task.next();
      if (step.done) return step.value;
      const wait = typeof step.value === 'number' ? step.value : undefined;
      const isDue = wait !== undefined || performance.now() - shown > PROGRESS_MILLISECONDS;
      if (isDue) onPause?.();
      await (wait === undefined ? nextTurn() : new Promise((resolve) => setTimeout(resolve, wait)));
      if (isDue) shown = performance.now();
    }
    return undefined;
  } finally {
    signal?.removeEventListener('abort', abort);
  }
}
