/** How long the command takes to start, against Node doing nothing. */
import { execFileSync } from 'node:child_process';
import { printTable } from './table.js';

const ROUNDS = 31;
const TARGET = 3;

const COMMANDS = {
  'node -e 0': ['-e', '0'],
  'pendulum run samples/hello.r': ['dist/bin/pendulum.js', 'run', 'samples/hello.r'],
  'pendulum run samples/fibonacci.r': ['dist/bin/pendulum.js', 'run', 'samples/fibonacci.r'],
};

function milliseconds(args) {
  const started = performance.now();
  execFileSync(process.execPath, args);
  return performance.now() - started;
}

const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];

export function benchStartup() {
  // The commands take turns, so that a change in the machine's load touches them alike.
  const rounds = Array.from({ length: ROUNDS }, () => Object.values(COMMANDS).map(milliseconds));
  const medians = Object.keys(COMMANDS).map((_, index) => median(rounds.map((round) => round[index])));
  printTable(
    `Start-up, median of ${ROUNDS} runs (target: hello within ${TARGET} times \`node -e 0\`)`,
    ['Command', 'Milliseconds', 'Times node'],
    Object.keys(COMMANDS).map((name, index) => [
      name,
      medians[index].toFixed(0),
      (medians[index] / medians[0]).toFixed(2),
    ]),
  );
}
