import { execFileSync } from 'node:child_process';
import { delimiter } from 'node:path';
import { assemble, compile } from '../../src/index.js';
import { baselineProgram, runBaseline } from './baseline.js';
import { comparePendvms } from './portable.js';
import { stackHeavy } from './stack-heavy.js';
import { printComparison, printTable, times, whole } from './table.js';
import {
  benchmarks,
  bestOf,
  builds,
  cyclesOf,
  here,
  LONG_RUN,
  measure,
  medianOf,
  runCommand,
  saved,
  scaledSource,
  scaledStackHeavy,
  secondsOf,
} from './workloads.js';

/** PendVM is too slow for the long runs. */
const PENDVM_RUN = 5_000_000;

function compare(title, programs) {
  const results = programs.map(([name, pal]) => {
    const file = saved(`${name}.pal`, pal);
    const cycles = cyclesOf(assemble(pal));
    const [ours, command, theirs] = bestOf(
      () => measure(file),
      () => ({ seconds: secondsOf(() => runCommand(builds.ours, file)) }),
      () => (baselineProgram() ? runBaseline(file, cycles) : {}),
    );
    return { name, cycles, ours, command, theirs };
  });
  const speed = (heading, of) => ({
    heading,
    figure: (result) => of(result) && whole(result.cycles / of(result) / 1e6),
  });
  printComparison(title, results, [
    speed('Forward M/s', ({ ours }) => ours.forward),
    speed('Backward M/s', ({ ours }) => ours.backward),
    speed('baseline.c M/s', ({ theirs }) => theirs.seconds),
    { heading: 'Forward', gain: ({ ours, theirs }) => theirs.seconds / ours.forward },
    { heading: 'Backward', gain: ({ ours, theirs }) => theirs.seconds / ours.backward },
    { heading: 'Whole process', gain: ({ command, theirs }) => theirs.processSeconds / command.seconds },
  ]);
}

function timePendvm(binary) {
  const rows = Object.keys(stackHeavy).map((name) => {
    const pal = scaledStackHeavy(name, PENDVM_RUN);
    const cycles = cyclesOf(assemble(pal));
    return [
      name,
      whole(cycles / 1e6),
      (
        cycles /
        secondsOf(() => execFileSync(binary, [saved('pendvm.pal', pal)], { stdio: 'ignore' })) /
        1e6
      ).toFixed(1),
    ];
  });
  printTable('PendVM, as a whole process', ['Program', 'M cycles', 'M/s'], rows);
}

export function benchEngine() {
  compare(
    'The engine on compiled benchmarks (target: 4× baseline.c, both ways)',
    benchmarks.map((benchmark) => [benchmark.name, compile(scaledSource(benchmark, LONG_RUN)).pal]),
  );
  compare(
    'The engine on branch-heavy, stack-heavy PAL (target: 4×, and 3.5× as a whole process)',
    Object.keys(stackHeavy).map((name) => [name, scaledStackHeavy(name, LONG_RUN)]),
  );
}

export function benchPendvm() {
  const paths = process.env.PENDVM;
  if (!paths) return;
  comparePendvms(paths);
  timePendvm(paths.split(delimiter)[0]);
}

export function benchMemory() {
  const rows = [1e8, 1e9, 1e10].map((target) => {
    const { cycles, megabytes } = measure(saved('memory.pal', scaledStackHeavy('products', target)));
    return [whole(cycles), whole(megabytes)];
  });
  printTable('Memory of a run forward and back (target: flat)', ['Cycles each way', 'Peak MB'], rows);
}

export function benchCalls() {
  const rows = Object.entries(builds).flatMap(([name, root]) => {
    if (!root) return [];
    const timed = (calls) => () =>
      Number(execFileSync(process.execPath, [here('calls.js'), root, calls], { encoding: 'utf8' }));
    const [once, often] = medianOf(timed(1), timed(400));
    return [[name, whole(once), whole(often), times(often / once)]];
  });
  printTable(
    'The same work in one library call and in 400 (target: at most 3×)',
    ['Build', 'One call, ms', '400 calls, ms', 'Cost'],
    rows,
  );
}
