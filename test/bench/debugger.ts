import { compile } from '../../src/compiler/compile.js';
import { DebugSession } from '../../src/debug/session.js';
import { grouped } from '../../src/text/counted.js';

const CYCLES = 1e9;
const ROUNDS = 3;

/** The breakpoint's condition and the watched element's address are both tested on every round of the loop. */
const PROGRAM = `(defspace cells 257)
(defword sum 0)
(defsub stir (seed)
  (for i = 0 to 255
    ((cells _ i) += (seed ^ (i << 3)))
    (if ((cells _ i) & 1) then
      (sum += i))))
(defmain churn
  (for round = 1 to 2000000000
    (call stir round)))`;

function millionsPerSecond(cycles: number, move: () => void): number {
  const started = performance.now();
  move();
  return cycles / (performance.now() - started) / 1000;
}

const megabytes = () => Math.round(process.memoryUsage.rss() / 2 ** 20);

/** Runs to cycle `cycles` and back by `continue`, as a person would. */
function roundTrip(session: DebugSession, cycles: number) {
  session.stops.setInterval('stopEvery', cycles);
  const forward = millionsPerSecond(cycles, () => session.forward('continue'));
  if (session.machine.cycle !== cycles) throw new Error(`the run stopped at cycle ${session.machine.cycle}`);
  const memory = megabytes();
  const backward = millionsPerSecond(cycles, () => session.backward('continue'));
  if (session.machine.cycle !== 0 || session.machine.changedWords().length > 0)
    throw new Error('the run did not come back');
  return { forward, backward, memory };
}

export async function benchDebugger(): Promise<void> {
  const program = compile(PROGRAM, { optimise: false });
  const session = new DebugSession(program);
  console.log('\nDebugger (-O0, checks on; speeds in millions of cycles a second)');
  for (const cycles of [CYCLES / 10, CYCLES]) {
    const { forward, backward, memory } = roundTrip(session, cycles);
    console.log(
      `  ${grouped(cycles).padStart(13)} cycles: forward ${forward.toFixed(0)}, back ${backward.toFixed(0)}; resident ${memory} MiB at the far end, ${megabytes()} MiB after`,
    );
  }

  // Each run gets a new session, since a machine does not check the same cycles twice.
  const trips = (prepare: (session: DebugSession) => void) =>
    Array.from({ length: ROUNDS }, () => {
      const fresh = new DebugSession(program);
      prepare(fresh);
      return roundTrip(fresh, CYCLES / 2);
    });
  const plain = trips(() => {});
  const watched = trips((each) => {
    each.addBreakpoint(5, 'seed < 0');
    each.addWatchpoint('cells _ 256');
  });
  for (const way of ['forward', 'backward'] as const) {
    const [without, withStops] = [plain, watched].map((runs) => Math.max(...runs.map((run) => run[way])));
    console.log(
      `  continue ${way}: ${without.toFixed(0)} plain, ${withStops.toFixed(0)} with a breakpoint and a watchpoint in the inner loop: ${(withStops / without).toFixed(2)} times (target: at least 0.5)`,
    );
  }
}
