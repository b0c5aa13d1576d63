/**
 * `tsx test/debug/fuzz.ts FIRST COUNT [CHECK…]` holds the debugger to the tree-walking interpreters on that many
 * random programs, at both levels. It prints the first program that fails in each way, shrunk.
 */
import fc from 'fast-check';
import { randomProgram } from '../janus/random/program.js';
import { sampleAt } from '../random/compare.js';
import { addressPrograms, brokenPrograms, validPrograms } from '../random/programs.js';
import { checkEdit } from './truth/edits.js';
import { checkConditions, checkLocal, checkWatchpoints } from './truth/stoppoints.js';
import { drawing, type Subject } from './truth/subject.js';
import { checkJanus, checkValues, checkViolation, newTally } from './truth/values.js';

const EVERY_CYCLE = { motion: 'instruction', mostSteps: 400 } as const;
const EVERY_STATEMENT = { motion: 'statement', mostSteps: 500 } as const;
const MOST_STEPS = 200;
const SHRINK_MILLISECONDS = 15_000;

const tallies = { '-O0': newTally(), '-O': newTally() };
const tallyOf = ({ optimise }: Subject) => tallies[optimise ? '-O' : '-O0'];
const outcomes = new Map<string, number>();
const count = (outcome: string) => outcomes.set(outcome, (outcomes.get(outcome) ?? 0) + 1).get(outcome);

const CHECKS = {
  cycles: (subject: Subject) => checkValues(subject, EVERY_CYCLE, tallyOf(subject)),
  statements: (subject: Subject) => checkValues(subject, EVERY_STATEMENT, tallyOf(subject)),
  watchpoints: (subject: Subject) => checkWatchpoints(subject, MOST_STEPS, 3),
  locals: (subject: Subject, seed: number) => checkLocal(subject, MOST_STEPS, drawing(seed)),
  violations: checkViolation,
  conditions: (subject: Subject) => checkConditions(subject, MOST_STEPS, 3),
  edits: (subject: Subject, seed: number) => count(`edit: ${checkEdit(subject, MOST_STEPS, drawing(seed))}`),
  janus: (subject: Subject, seed: number) =>
    checkJanus(subject, seed % 2 ? EVERY_CYCLE : EVERY_STATEMENT, tallyOf(subject)),
};

function failureOf(check: () => unknown): Error | undefined {
  try {
    return void check();
  } catch (error) {
    return error as Error;
  }
}

const kindOf = (error?: Error) => error?.message.split(/[:\n]/)[0].replace(/\d+/g, 'N');

function withFewerLines(program: { text: string }, stillFails: (program: { text: string }) => boolean) {
  let lines = program.text.split('\n');
  const without = (first: number, count: number) => ({
    ...program,
    text: lines.toSpliced(first, count).join('\n'),
  });
  for (let first = lines.length - 1; first >= 0; first--) {
    const count = [1, 2, 3].find((each) => stillFails(without(first, each)));
    if (count) lines = lines.toSpliced(first, count);
  }
  return without(0, 0);
}

function examine(name: string, seed: number, optimise: boolean): void {
  const programs = seed % 5 === 0 ? addressPrograms : name === 'violations' ? brokenPrograms : validPrograms;
  const settings = { optimise, portable: seed % 4 === 1 };
  const attempt = (sample) => failureOf(() => CHECKS[name]({ ...sample, ...settings }, seed));
  const sample = name === 'janus' ? randomProgram(seed) : sampleAt(programs, seed);
  const kind = kindOf(attempt(sample));
  const title = `${name} ${optimise ? '-O' : '-O0'}: ${kind ?? 'passed'}`;
  const isFirst = count(title) === 1;
  if (kind === undefined) return;
  process.exitCode = 1;
  console.log(`seed ${seed}${settings.portable ? ', portable' : ''}, ${title}`);
  if (!isFirst) return;
  const differs = fc.property(programs, (each) => kindOf(attempt(each)) !== kind);
  const limits = { seed, numRuns: 1, unbiased: true, interruptAfterTimeLimit: SHRINK_MILLISECONDS };
  const small =
    name === 'janus'
      ? withFewerLines(sample, (each) => kindOf(attempt(each)) === kind)
      : (fc.check(differs, limits).counterexample?.[0] ?? sample);
  console.log(
    `${attempt(small)?.stack?.split('\n    at ').slice(0, 3).join('\n').slice(0, 1500)}\n${small.text}`,
  );
}

const [first = '1', total = '1000', ...names] = process.argv.slice(2);
for (let seed = Number(first); seed < Number(first) + Number(total); seed++) {
  for (const name of names.length > 0 ? names : Object.keys(CHECKS))
    for (const optimise of [false, true]) examine(name, seed, optimise);
  if (seed % 25 === 0) console.log(`up to seed ${seed}`);
}
console.log(outcomes, tallies);
