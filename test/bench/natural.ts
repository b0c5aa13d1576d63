/** What a user waits for: `pendulum run` on programs written with no thought for the implementation. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile } from '../../src/index.js';
import { baselineProgram, runBaseline } from './baseline.js';
import { printComparison, whole } from './table.js';
import {
  benchmarks,
  builds,
  here,
  LONG_RUN,
  medianOf,
  resized,
  runCommand,
  saved,
  scaledSource,
  secondsOf,
} from './workloads.js';

const FOLDER = here('programs/natural');

const chosen = process.env.PROGRAMS?.split(',');
const isChosen = ({ name }) => chosen?.includes(name) ?? true;

export const naturalPrograms = readdirSync(FOLDER)
  .filter((file) => file.endsWith('.r'))
  .map((file) => ({ name: file.slice(0, -2), source: readFileSync(join(FOLDER, file), 'utf8') }))
  .filter(isChosen);

export const lengthened = (source) => resized(source, 'long');

function measureProgram({ name, source, isNatural }, isLong) {
  const file = saved(`${name}.r`, source);
  const { cycles, output } = JSON.parse(runCommand(builds.ours, file, '--json'));
  const pal = saved(`${name}.pal`, compile(source).pal);
  const timed =
    (root, ...words) =>
    () =>
      secondsOf(() => {
        if (runCommand(root, ...words) !== output)
          throw new Error(`${name} prints something else with ${root} ${words}`);
      });
  const hasBaseline = isLong && baselineProgram();
  const [checked, unchecked, released, assembled, baseline] = medianOf(
    timed(builds.ours, file),
    timed(builds.ours, file, '--no-checks'),
    builds.release && timed(builds.release, file),
    hasBaseline && timed(builds.ours, pal),
    hasBaseline && (() => runBaseline(pal, cycles).processSeconds),
  );
  return { name, isNatural, cycles, checked, unchecked, released, assembled, baseline };
}

const milliseconds = (heading, key) => ({
  heading,
  figure: (result) => result[key] && whole(1000 * result[key]),
});
const millions = { heading: 'M cycles', figure: ({ cycles }) => whole(cycles / 1e6) };
const faster = (heading, slow, fast) => ({ heading, gain: (result) => result[slow] / result[fast] });

function printRuns(title, programs, isLong) {
  const results = programs.map((program) => measureProgram(program, isLong));
  printComparison(
    title,
    results,
    [
      millions,
      milliseconds('ms', 'checked'),
      { heading: 'Checks cost', cost: ({ checked, unchecked }) => checked / unchecked },
      milliseconds('Release, ms', 'released'),
      faster('Than release', 'released', 'checked'),
      milliseconds('baseline.c, ms', 'baseline'),
      faster('Than baseline.c', 'baseline', 'checked'),
      faster('From PAL', 'baseline', 'assembled'),
    ],
    { 'mean, natural': results.filter(({ isNatural }) => isNatural), 'mean, all': results },
  );
}

const natural = (change) =>
  naturalPrograms.map(({ name, source }) => ({ name, source: change(source), isNatural: true }));

export function benchWritten() {
  printRuns(
    'Programs as written: whole process, from source (target: 1.8× the release; checks at most 1.3×)',
    [...natural((source) => source), ...benchmarks.filter(isChosen)],
    false,
  );
}

export function benchLong() {
  const scaled = benchmarks
    .filter(isChosen)
    .map((each) => ({ ...each, source: scaledSource(each, LONG_RUN) }));
  printRuns(
    'Long runs: whole process, from source (target: 2.5× the release, each 2× baseline.c; checks at most 1.3×)',
    [...natural(lengthened), ...scaled],
    true,
  );
}

export function benchInterpreter() {
  const results = naturalPrograms.map(({ name, source }) => {
    const file = saved(`${name}.r`, source);
    const speedOf = (root) =>
      root && (() => JSON.parse(runCommand(root, file, '--json', '--engine', 'interpreter')).cyclesPerSecond);
    const [ours, released] = medianOf(speedOf(builds.ours), speedOf(builds.release));
    return { name, ours, released };
  });
  printComparison('The interpreter, with checks on (target: 3× the release)', results, [
    { heading: 'M cycles a second', figure: ({ ours }) => whole(ours / 1e6) },
    { heading: 'Release', figure: ({ released }) => released && whole(released / 1e6) },
    faster('Faster', 'ours', 'released'),
  ]);
}
