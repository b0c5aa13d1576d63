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
export function* inSlices(
  machine: Machine,
  maxCycles: number,
  runSlice: (limits: RunOptions) => Stop,
  progress: () => Progress,
): Task<Stop> {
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
