import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { assemble, compile } from '../../src/index.js';
import { stackHeavy } from './stack-heavy.js';
import { geometricMean, printTable, times, whole } from './table.js';
import {
  benchmarks,
  bestOf,
  cyclesOf,
  here,
  LONG_RUN,
  measure,
  saved,
  scaledSource,
  scaledStackHeavy,
  scratch,
  secondsOf,
} from './workloads.js';

/** PendVM is too slow for the long runs. */
const PENDVM_RUN = 5_000_000;

function buildBaseline() {
  const binary = join(scratch, 'baseline');
  const { status } = spawnSync(process.env.CC ?? 'cc', ['-O2', '-fwrapv', here('baseline.c'), '-o', binary]);
  if (status === 0) return binary;
  console.log('\nNo working C compiler was found (set CC), so baseline.c is left out.');
  return undefined;
}

function runBaseline(binary, file) {
  let output = '';
  const processSeconds = secondsOf(() => (output = execFileSync(binary, [file], { encoding: 'utf8' })));
  const [cycles, forward] = output.split(' ').map(Number);
  return { cycles, forward, processSeconds };
}

const runQuietly = (command, ...words) => secondsOf(() => execFileSync(command, words, { stdio: 'ignore' }));

function compare(title, baseline, programs) {
  const ratios = [];
  const rows = programs.map(([name, pal]) => {
    const file = saved(`${name}.pal`, pal);
    const [ours, command, theirs] = bestOf(
      () => measure(file),
      () => ({ seconds: runQuietly(process.execPath, here('../../dist/bin/pendulum.js'), 'run', file) }),
      () => (baseline ? runBaseline(baseline, file) : {}),
    );
    const speed = (seconds) => whole(ours.cycles / seconds / 1e6);
    const row = [name, whole(ours.cycles / 1e6), speed(ours.forward), speed(ours.backward)];
    if (!baseline) return row;
    if (theirs.cycles !== ours.cycles)
      throw new Error(`${name}: ${ours.cycles} cycles, but baseline.c has ${theirs.cycles}`);
    ratios.push([
      theirs.forward / ours.forward,
      theirs.forward / ours.backward,
      theirs.processSeconds / command.seconds,
    ]);
    return [...row, speed(theirs.forward), ...ratios.at(-1).map(times)];
  });
  const header = ['Program', 'M cycles', 'Forward M/s', 'Backward M/s'];
  if (baseline) {
    header.push('baseline.c M/s', 'Forward', 'Backward', 'Whole process');
    const means = ratios[0].map((_, column) => times(geometricMean(ratios.map((row) => row[column]))));
    rows.push(['geometric mean', '', '', '', '', ...means]);
  }
  printTable(title, header, rows);
}

function benchPendvm(binary) {
  const rows = Object.keys(stackHeavy).map((name) => {
    const pal = scaledStackHeavy(name, PENDVM_RUN);
    const cycles = cyclesOf(assemble(pal));
    return [
      name,
      whole(cycles / 1e6),
      (cycles / runQuietly(binary, saved('pendvm.pal', pal)) / 1e6).toFixed(1),
    ];
  });
  printTable('PendVM, as a whole process', ['Program', 'M cycles', 'M/s'], rows);
}

export function benchEngine() {
  const baseline = buildBaseline();
  compare(
    'The engine on compiled benchmarks (target: 4× baseline.c, backward within 20% of forward)',
    baseline,
    benchmarks.map((benchmark) => [benchmark.name, compile(scaledSource(benchmark, LONG_RUN)).pal]),
  );
  compare(
    'The engine on branch-heavy, stack-heavy PAL (target: 4×, and 3.5× as a whole process)',
    baseline,
    Object.keys(stackHeavy).map((name) => [name, scaledStackHeavy(name, LONG_RUN)]),
  );
  if (process.env.PENDVM) benchPendvm(process.env.PENDVM);
}

export function benchMemory() {
  const rows = [1e8, 1e9, 1e10].map((target) => {
    const { cycles, megabytes } = measure(saved('memory.pal', scaledStackHeavy('products', target)));
    return [whole(cycles), whole(megabytes)];
  });
  printTable('Memory of a run forward and back (target: flat)', ['Cycles each way', 'Peak MB'], rows);
}

export function benchChecks() {
  const costs = [];
  const rows = benchmarks.map((benchmark) => {
    const file = saved(benchmark.file, scaledSource(benchmark, LONG_RUN));
    const [plain, checked] = bestOf(
      () => measure(file, 'forward-only', 'no-checks'),
      () => measure(file, 'forward-only'),
    );
    costs.push(checked.forward / plain.forward);
    return [benchmark.name, whole(plain.forward * 1000), whole(checked.forward * 1000), times(costs.at(-1))];
  });
  printTable(
    'The cost of run-time checks (target: at most 1.25×)',
    ['Program', 'Without, ms', 'With, ms', 'Cost'],
    [...rows, ['geometric mean', '', '', times(geometricMean(costs))]],
  );
}
