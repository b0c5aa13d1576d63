import { Machine } from '../../simulator/machine.js';
import type { MotionRequest } from '../../src/debug/data/requests.js';
import { assemble } from '../../src/pal/assemble.js';
import { compile } from '../../src/run/compile.js';
import type { Program } from '../../src/run/program.js';
import { DebugSession } from '../../src/debug/session.js';
import { printTable, times, whole } from './table.js';

const CYCLES = 1e9;
const ROUNDS = 5;
const MILLISECONDS_WATCHED = 1000;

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

/** Steps out of the main routine's one call, in the program's assembly. `continue` makes the same run. */
function palSpeeds() {
  const text = PROGRAM.replace('(defmain churn', '(defsub churn ()').replace('2000000000', '200000');
  const image = assemble(
    compile(
      `${text}
(defmain main (call churn))`,
      { optimise: false },
    ).pal,
  );
  return (['continue', 'out'] as const).map((motion) => {
    const session = new DebugSession(image);
    while (session.inspect.depth < 2) session.forward('instruction');
    const started = performance.now();
    session.forward(motion);
    return session.machine.cycle / (performance.now() - started) / 1000;
  });
}

/** The longest that a motion goes without a pause, in milliseconds, which is how long Esc may wait. */
function longestSlice(session: DebugSession, request: MotionRequest): number {
  let [longest, last] = [0, performance.now()];
  const end = last + MILLISECONDS_WATCHED;
  const run = session.run(request);
  while (last < end && !run.next().done) {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  }
  run.return({ reason: 'interrupted' });
  return Math.max(longest, performance.now() - last);
}

function benchInterruption(program: Program): void {
  const [forward, backward] = [1, -1].map(
    (direction) => ({ kind: 'step', motion: 'continue', direction }) as MotionRequest,
  );
  const [plain, watching] = [new DebugSession(program), new DebugSession(program)];
  watching.addWatchpoint('cells', 'sum = -1');
  const rows = [
    ['continue', longestSlice(plain, forward)],
    ['continue backward', longestSlice(plain, backward)],
    ['continue, watching an array', longestSlice(watching, forward)],
    [
      'step out in PAL',
      longestSlice(new DebugSession(assemble(program.pal)), { kind: 'step', motion: 'out', direction: 1 }),
    ],
  ] as const;
  printTable(
    'Debugger: the longest wait for Esc',
    ['Motion', 'ms'],
    rows.map(([name, time]) => [name, whole(time)]),
  );
}

export async function benchDebugger(): Promise<void> {
  const program = compile(PROGRAM, { optimise: false });
  printTable(
    'Debugger, at -O0 with checks',
    ['Cycles', 'Forward M/s', 'Backward M/s', 'Resident MiB'],
    [CYCLES / 10, CYCLES, CYCLES * 10].map((cycles) => {
      const { forward, backward, memory } = roundTrip(new DebugSession(program), cycles);
      return [cycles, forward, backward, memory].map(whole);
    }),
  );

  // Each trip has a new machine, since one does not check the same cycles twice.
  const rounds = Array.from({ length: ROUNDS }, () => [plainTrip(program), tripWithStops(program)]);
  printTable(
    `Debugger, with a conditional breakpoint and a watchpoint in the inner loop (best of ${ROUNDS}; target: a share of 0.5)`,
    ['Direction', 'Plain M/s', 'With stops M/s', 'Share'],
    ['forward', 'backward'].map((way) => {
      const [plain, stopped] = [0, 1].map((index) => Math.max(...rounds.map((round) => round[index][way])));
      return [way, whole(plain), whole(stopped), times(stopped / plain)];
    }),
  );

  const palRounds = Array.from({ length: ROUNDS }, palSpeeds);
  const [continuing, out] = [0, 1].map((index) => Math.max(...palRounds.map((round) => round[index])));
  printTable(
    `Debugger, in PAL (best of ${ROUNDS})`,
    ['Continue M/s', 'Step out M/s', 'Share'],
    [[whole(continuing), whole(out), times(out / continuing)]],
  );
  benchInterruption(program);
}
