/** What a user waits for: `pendulum run` on programs written with no thought for the implementation. */
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { compile } from '../../src/index.js';
import { baselineProgram, runBaseline } from './baseline.js';
import { geometricMean, printTable, times, whole } from './table.js';
import { here, medianOf, saved, secondsOf } from './workloads.js';

const FOLDER = here('programs/natural');
const COMMAND = 'dist/bin/pendulum.js';

const chosen = process.env.PROGRAMS?.split(',');

export const naturalPrograms = readdirSync(FOLDER)
  .filter((file) => file.endsWith('.r'))
  .map((file) => ({ name: file.slice(0, -2), source: readFileSync(join(FOLDER, file), 'utf8') }))
  .filter(({ name }) => chosen?.includes(name) ?? true);

/** Each `; long: A => B` line replaces the first A by B. */
export const lengthened = (source) =>
  [...source.matchAll(/^; long: (.*) => (.*)$/gm)].reduce(
    (text, [, from, to]) => text.replace(from, to),
    source,
  );

const runCommand = (root, ...words) =>
  execFileSync(process.execPath, [resolve(root, COMMAND), 'run', ...words], { encoding: 'utf8' });

function measureProgram(name, source) {
  const [ours, release] = [here('../..'), process.env.RELEASE];
  const file = saved(`${name}.r`, source);
  const { cycles, output } = JSON.parse(runCommand(ours, file, '--json'));
  const timed =
    (root, ...flags) =>
    () =>
      secondsOf(() => {
        if (runCommand(root, file, ...flags) !== output)
          throw new Error(`${name} prints something else with ${root} ${flags}`);
      });
  const [checked, unchecked, released] = medianOf(
    timed(ours),
    timed(ours, '--no-checks'),
    ...(release ? [timed(release)] : []),
  );
  const baseline =
    baselineProgram() && runBaseline(saved(`${name}.pal`, compile(source).pal), cycles).processSeconds;
  return { name, cycles, checked, unchecked, baseline, released };
}

function printResults(title, results) {
  const milliseconds = (heading, key) => ({ heading, cell: (result) => whole(1000 * result[key]) });
  const ratio = (heading, of, worst) => {
    const all = results.map(of);
    return {
      heading,
      cell: (result) => times(of(result)),
      mean: times(geometricMean(all)),
      worst: times(worst(...all)),
    };
  };
  const against = (label, key) =>
    results[0][key]
      ? [
          milliseconds(`${label}, ms`, key),
          ratio('Faster', (result) => result[key] / result.checked, Math.min),
        ]
      : [];
  const columns = [
    { heading: 'Program', cell: ({ name }) => name, mean: 'geometric mean', worst: 'worst' },
    { heading: 'M cycles', cell: ({ cycles }) => whole(cycles / 1e6) },
    milliseconds('ms', 'checked'),
    milliseconds('No checks, ms', 'unchecked'),
    ratio('Checks cost', ({ checked, unchecked }) => checked / unchecked, Math.max),
    ...against('baseline.c', 'baseline'),
    ...against('Release', 'released'),
  ];
  printTable(
    title,
    columns.map(({ heading }) => heading),
    [
      ...results.map((result) => columns.map(({ cell }) => cell(result))),
      columns.map(({ mean }) => mean),
      columns.map(({ worst }) => worst),
    ],
  );
}

export function benchWritten() {
  printResults(
    'Natural programs as written: whole process, from source (target: 1.8× the release; checks at most 1.3×)',
    naturalPrograms.map(({ name, source }) => measureProgram(name, source)),
  );
}

export function benchLong() {
  printResults(
    'Natural programs, long runs (target: 2.5× the release, each 2× baseline.c; checks at most 1.3×)',
    naturalPrograms.map(({ name, source }) => measureProgram(name, lengthened(source))),
  );
}
