import { Machine } from '../../simulator/machine.js';
import { compile } from '../../src/run/compile.js';
import type { Program } from '../../src/run/program.js';
import { DebugSession } from '../../src/debug/session.js';
import { grouped } from '../../src/text/counted.js';

const CYCLES = 1e9;
const ROUNDS = 5;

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
  session.stoppoints.setInterval('stopEvery', cycles);
  const forward = millionsPerSecond(cycles, () => session.forward('continue'));
  if (session.machine.cycle !== cycles) throw new Error(`the run stopped at cycle ${session.machine.cycle}`);
  const memory = megabytes();
  const backward = millionsPerSecond(cycles, () => session.backward('continue'));
  if (session.machine.cycle !== 0 || session.machine.changedWords().length > 0)
    throw new Error('the run did not come back');
  return { forward, backward, memory };
}

function plainTrip(program: Program) {
  const machine = new Machine(program);
  const forward = millionsPerSecond(CYCLES, () => machine.run({ maxCycles: CYCLES }));
  return { forward, backward: millionsPerSecond(CYCLES, () => machine.runBack()) };
}

function tripWithStops(program: Program) {
  const session = new DebugSession(program);
  session.addBreakpoint(5, '(seed + i) = -1');
  session.addWatchpoint('cells _ 256');
  return roundTrip(session, CYCLES);
}

export async function benchDebugger(): Promise<void> {
  const program = compile(PROGRAM, { optimise: false });
  console.log('\nDebugger (-O0, checks on; speeds in millions of cycles a second)');
  for (const cycles of [CYCLES / 10, CYCLES, CYCLES * 10]) {
    const { forward, backward, memory } = roundTrip(new DebugSession(program), cycles);
    const speeds = `forward ${forward.toFixed(0)}, back ${backward.toFixed(0)}`;
    console.log(
      `  ${grouped(cycles).padStart(14)} cycles: ${speeds}; resident ${memory} MiB at the far end, ${megabytes()} MiB after`,
    );
  }

  // Each trip has a new machine, since one does not check the same cycles twice.
  const rounds = Array.from({ length: ROUNDS }, () => [plainTrip(program), tripWithStops(program)]);
  console.log(`  with a conditional breakpoint and a watchpoint in the inner loop, best of ${ROUNDS}:`);
  for (const way of ['forward', 'backward'] as const) {
    const [plain, stopped] = [0, 1].map((index) => Math.max(...rounds.map((round) => round[index][way])));
    const ratio = `${(stopped / plain).toFixed(2)} times (target: at least 0.5)`;
    console.log(`    ${way}: ${stopped.toFixed(0)}, against ${plain.toFixed(0)} for a plain run: ${ratio}`);
  }
}
