/** Two natural benchmarks in Janus against their R versions. JANA and PYJANUS give the commands of those interpreters. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { compile } from '../../src/index.js';
import { printTable, times, whole } from './table.js';
import { bestOf, cyclesOf, here, resized, saved, secondsOf } from './workloads.js';

const NAMES = ['queens', 'floyd'];

const INTERPRETER_SECONDS = 600;

/** A command that prints the run's first line, which both versions of a benchmark share. */
function timed([command, ...args], firstLines) {
  return () => {
    let run;
    const seconds = secondsOf(
      () => (run = spawnSync(command, args, { encoding: 'utf8', timeout: INTERPRETER_SECONDS * 1000 })),
    );
    if (run.error?.code === 'ETIMEDOUT') return { seconds: Infinity };
    if (run.status !== 0)
      throw new Error(`${[command, ...args].join(' ')} failed: ${run.error ?? run.stderr + run.stdout}`);
    firstLines.add(run.stdout.split('\n')[0]);
    if (firstLines.size > 1) throw new Error(`the versions disagree: ${[...firstLines].join(' | ')}`);
    return { seconds };
  };
}

const pendulum = (file) => [process.execPath, here('../../dist/bin/pendulum.js'), 'run', file];

const shown = ({ seconds }) => (seconds === Infinity ? `over ${INTERPRETER_SECONDS}` : seconds.toFixed(2));

function versionsOf(name, change) {
  return [`programs/natural/${name}.r`, `${name}.ja`].map((path) => {
    const text = change(readFileSync(here(path), 'utf8'));
    const file = saved(path.split('/').at(-1), text);
    return { file, cycles: cyclesOf(compile(text, { file })) };
  });
}

function againstR(name, isLong) {
  const [r, janus] = versionsOf(name, (text) => (isLong ? resized(text, 'long') : text));
  const firstLines = new Set();
  const [inR, inJanus] = bestOf(...[r, janus].map(({ file }) => timed(pendulum(file), firstLines)));
  return [
    isLong ? `${name}, long` : name,
    ...[whole(r.cycles), whole(janus.cycles), times(janus.cycles / r.cycles)],
    ...[shown(inR), shown(inJanus), times(inJanus.seconds / inR.seconds)],
  ];
}

export function benchJanus() {
  printTable(
    'Janus against R, the whole command with checks on (targets: 1.3 times the cycles, 1.5 times the seconds)',
    ['Program', 'R cycles', 'Janus cycles', 'Ratio', 'R seconds', 'Janus seconds', 'Ratio'],
    NAMES.flatMap((name) => [againstR(name, false), againstR(name, true)]),
  );
  const interpreters = Object.entries({ Jana: process.env.JANA, PyJanus: process.env.PYJANUS }).filter(
    ([, path]) => path,
  );
  if (interpreters.length === 0) return;
  printTable(
    'Janus against its interpreters, in seconds, with floyd on 30 nodes; they run once',
    ['Program', 'pendulum', ...interpreters.map(([name]) => name)],
    NAMES.map((name) => {
      const file = saved(`${name}.ja`, resized(readFileSync(here(`${name}.ja`), 'utf8'), 'short'));
      const firstLines = new Set();
      const [ours] = bestOf(timed(pendulum(file), firstLines));
      return [name, shown(ours), ...interpreters.map(([, path]) => shown(timed([path, file], firstLines)()))];
    }),
  );
}
