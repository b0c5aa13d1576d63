import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { assemble, compile, Machine } from '../../src/index.js';
import { stackHeavy } from './stack-heavy.js';

export const LONG_RUN = 500_000_000;

/** Each time is the best or the median of this many runs. */
const REPEATS = Number(process.env.REPEATS ?? 3);

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** The packages to time. RELEASE is the folder of an earlier one, already built. */
export const builds = { ours: here('../..'), release: process.env.RELEASE && resolve(process.env.RELEASE) };

export const runCommand = (root, ...words) =>
  execFileSync(process.execPath, [join(root, 'dist/bin/pendulum.js'), 'run', ...words], {
    encoding: 'utf8',
    maxBuffer: Infinity,
  });

export const rcomp = JSON.parse(readFileSync(here('programs/rcomp.json'), 'utf8'));

export const benchmarks = Object.keys(rcomp).map((file) => ({
  name: file.replace(/\.r$/, ''),
  file,
  source: readFileSync(here(`programs/${file}`), 'utf8'),
}));

export const scratch = mkdtempSync(join(tmpdir(), 'pendulum-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export function saved(name, text) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

/** Each comment `long: A => B`, or `short: A => B`, replaces A by B for that size. */
export const resized = (text, size) =>
  [...text.matchAll(new RegExp(`^(?:;|//) ${size}: (.*) => (.*)$`, 'gm'))].reduce(
    (changed, [, old, added]) => changed.replaceAll(old, added),
    text,
  );

export function cyclesOf(program) {
  const machine = new Machine(program);
  const stop = machine.run();
  if (stop.reason !== 'finished') throw new Error(`a benchmark did not finish: ${JSON.stringify(stop)}`);
  return machine.cycle;
}

/** A benchmark whose main routine is called as often as it takes to pass `cycles`. */
export function scaledSource({ source }, cycles) {
  const rounds = Math.ceil(cycles / cyclesOf(compile(source)));
  const once = source.replace(/\(defmain \S+/, '(defsub one-round ()');
  return `${once}\n(defmain main (for round = 1 to ${rounds} (call one-round)))\n`;
}

export function scaledStackHeavy(name, cycles) {
  return stackHeavy[name](Math.ceil(cycles / cyclesOf(assemble(stackHeavy[name](1)))));
}

/** Makes the measurements in turns, so that a noisy moment hits all alike, and keeps the least of each figure. */
export function bestOf(...measurements) {
  const best = measurements.map(() => ({}));
  for (let round = 0; round < REPEATS; round++) {
    measurements.forEach((take, index) => {
      for (const [key, value] of Object.entries(take()))
        best[index][key] = Math.min(value, best[index][key] ?? Infinity);
    });
  }
  return best;
}

/** Takes the times in turns, and gives the median of each. One that is no function gives undefined. */
export function medianOf(...timings) {
  const rounds = Array.from({ length: REPEATS }, () => timings.map((take) => (take ? take() : undefined)));
  return timings.map((_, index) => rounds.map((round) => round[index]).sort((a, b) => a - b)[REPEATS >> 1]);
}

export const measure = (file) =>
  JSON.parse(execFileSync(process.execPath, [here('measure.js'), file], { encoding: 'utf8' }));

export function secondsOf(action) {
  const start = performance.now();
  action();
  return (performance.now() - start) / 1000;
}
