/** Runs the Z3 solver in a worker thread, which can be ended at any moment whatever the solver is doing. */
import { createRequire } from 'node:module';
import type { Worker } from 'node:worker_threads';
import type { Solver } from '../testing/proof/solver.js';

/**
 * It calls the solver directly. The package's own asynchronous calls cannot be cut short: they leave a timer
 * that keeps the process alive for ten minutes.
 */
const WORKER = `
const { parentPort, workerData } = require('node:worker_threads');
const silent = () => {};
require(workerData.path).init({ print: silent, printErr: silent }).then(({ Z3, em }) => {
  let context;
  parentPort.on('message', ({ script, isFresh }) => {
    if (isFresh) {
      if (context) Z3.del_context(context);
      const configuration = Z3.mk_config();
      context = Z3.mk_context(configuration);
      Z3.del_config(configuration);
    }
    parentPort.postMessage(em.ccall('Z3_eval_smtlib2_string', 'string', ['number', 'string'], [context, script]));
  });
});`;

/** The solver recurses over deep terms. */
const STACK_MEGABYTES = 64;

/** Loading takes half a second, so a worker that has answered waits for the next proof. */
const idle = new Set<Worker>();

async function startWorker(): Promise<Worker> {
  const path = createRequire(import.meta.url).resolve('z3-solver');
  const { Worker } = await import('node:worker_threads');
  const resourceLimits = { stackSizeMb: STACK_MEGABYTES };
  const worker = new Worker(WORKER, { eval: true, workerData: { path }, execArgv: [], resourceLimits });
  return worker.on('error', () => idle.delete(worker));
}

export function startSolver(): Solver {
  let started: Promise<Worker> | undefined;
  let isBusy = false;

  async function takeWorker(): Promise<Worker> {
    const [worker] = idle;
    if (!worker) return startWorker();
    idle.delete(worker);
    worker.ref();
    return worker;
  }

  return {
    async run(script, isFresh) {
      isBusy = true;
      const worker = await (started ??= takeWorker());
      const reply = await new Promise<string>((resolve, reject) => {
        worker.once('error', reject).once('message', (text: string) => {
          worker.off('error', reject);
          resolve(text);
        });
        worker.postMessage({ script, isFresh });
      });
      isBusy = false;
      return reply;
    },

    async close() {
      const worker = await started?.catch(() => undefined);
      if (isBusy) await worker?.terminate();
      else if (worker) {
        worker.unref();
        idle.add(worker);
      }
    },
  };
}
