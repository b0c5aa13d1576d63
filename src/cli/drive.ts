import type { Progress, Task } from '../run/task.js';
import { grouped } from '../text/counted.js';
import type { Diagnostic } from '../text/diagnostic.js';
import type { Terminal } from './terminal.js';

const PROGRESS_DELAY = 1500;
const PROGRESS_INTERVAL = 200;

/** Ctrl-C was pressed. */
export class Interrupted extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
  }
}

function progressText({ cycle, backward, activity }: Progress, milliseconds: number): string {
  const doing = activity ?? `${backward ? 'running back' : 'running'}: cycle ${grouped(cycle)}`;
  return `${doing}, ${Math.floor(milliseconds / 1000)} s (Ctrl-C stops it)`;
}

/** Runs a task. At each of its pauses it waits for the output to be taken, shows progress and heeds Ctrl-C. */
export async function drive<Result>(
  task: Task<Result> | AsyncGenerator<Progress, Result, void>,
  terminal: Terminal,
): Promise<Result> {
  const started = Date.now();
  let progressDue = started + PROGRESS_DELAY;
  let interrupted = false;
  let wake = () => {};
  const interrupt = () => {
    interrupted = true;
    wake();
  };
  process.on('SIGINT', interrupt);
  try {
    for (let step = await task.next(); ; step = await task.next()) {
      if (step.done) return step.value;
      await new Promise<void>((resolve) => {
        wake = resolve;
        // A signal is only delivered in a turn of the event loop.
        void terminal.flushed().then(() => setImmediate(resolve));
      });
      if (interrupted) {
        const message = step.value.backward ? 'stopped by Ctrl-C while running back' : 'stopped by Ctrl-C';
        throw new Interrupted(step.value.here('interrupted', message));
      }
      if (Date.now() < progressDue) continue;
      terminal.showProgress(progressText(step.value, Date.now() - started));
      progressDue = Date.now() + PROGRESS_INTERVAL;
    }
  } finally {
    process.off('SIGINT', interrupt);
    terminal.hideProgress();
    // An abandoned task may hold a thread, which would keep the process alive.
    await task.return(undefined as never);
  }
}
