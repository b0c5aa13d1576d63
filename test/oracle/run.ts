/** `npx tsx test/oracle/run.ts FILE.r`: runs the file's tests and its main routine under the oracle. */
import { readFileSync } from 'node:fs';
import { annotationsOf } from './annotations.js';
import { load } from './load.js';
import { type Outcome, runRoutine } from './oracle.js';

function describe(outcome: Outcome): string {
  if (outcome.status === 'finished') return `finished in ${outcome.steps} steps`;
  process.exitCode = 1;
  return outcome.status === 'violation' ? `${outcome.file}:${outcome.line}: ${outcome.code}` : outcome.reason;
}

for (const file of process.argv.slice(2)) {
  const text = readFileSync(file, 'utf8');
  const program = load(text, file);
  for (const [name, test] of program.tests) console.error(`${name}: ${describe(runRoutine(program, test))}`);
  if (program.main) {
    const outcome = runRoutine(program, program.main, { input: annotationsOf(text).input });
    process.stdout.write(outcome.output);
    console.error(describe(outcome));
  }
}
