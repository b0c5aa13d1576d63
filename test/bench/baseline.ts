import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { here, scratch, secondsOf } from './workloads.js';

let built;

/** The path of baseline.c's program, or undefined if it cannot be built. */
export function baselineProgram() {
  if (built) return built.path;
  const path = join(scratch, 'baseline');
  const { status } = spawnSync(process.env.CC ?? 'cc', ['-O2', '-fwrapv', here('baseline.c'), '-o', path]);
  if (status !== 0) console.log('\nNo working C compiler was found (set CC), so baseline.c is left out.');
  built = { path: status === 0 ? path : undefined };
  return built.path;
}

/** Gives the seconds of the run itself and of the whole process. It must take as many cycles as ours. */
export function runBaseline(file, expectedCycles) {
  let output = '';
  const processSeconds = secondsOf(
    () => (output = execFileSync(baselineProgram(), [file], { encoding: 'utf8' })),
  );
  const [cycles, seconds] = output.split(' ').map(Number);
  if (cycles !== expectedCycles)
    throw new Error(`${file}: ${expectedCycles} cycles, but baseline.c has ${cycles}`);
  return { seconds, processSeconds };
}
