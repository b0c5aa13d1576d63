import { readFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { DebugError } from '../../src/debug/data/errors.js';
import { randomProgram } from '../janus/random/program.js';
import { validPrograms } from '../random/programs.js';
import { debug, programText } from './helpers.js';
import { checkEdit } from './truth/edits.js';
import { checkConditions, checkLocal, checkWatchpoints } from './truth/stoppoints.js';
import { drawing } from './truth/subject.js';
import { checkJanus, checkValues, checkViolation, newTally } from './truth/values.js';

const EVERY_CYCLE = { motion: 'instruction', mostSteps: 200 } as const;
const MOST_STEPS = 80;

const programs = [
  ...['lent', 'mid', 'loans', 'shared', 'self-indexed', 'joined'].map((name) => ({
    text: programText(`${name}.r`),
  })),
  ...fc
    .sample(validPrograms, { seed: 12, numRuns: 3 })
    .map((sample, index) => ({ ...sample, portable: index === 0 })),
];

const sum = (counts: number[]) => counts.reduce((total, count) => total + count);

for (const optimise of [false, true]) {
  const subjects = programs.map((program) => ({ ...program, optimise }));

  test(`every name shows the oracle's value or none, at every cycle both ways (optimise: ${optimise})`, (t) => {
    const tally = newTally();
    for (const subject of subjects) checkValues(subject, EVERY_CYCLE, tally);
    t.true(tally.lent > 100 && tally.absent < tally.shown / 10, JSON.stringify(tally));
  });

  test(`so does every name of a Janus program (optimise: ${optimise})`, (t) => {
    const tally = newTally();
    for (const program of [
      { text: programText('stacks.ja') },
      { text: programText('locals.ja') },
      randomProgram(1),
    ])
      checkJanus({ ...program, optimise }, EVERY_CYCLE, tally);
    t.true(tally.absent < tally.shown / 10, JSON.stringify(tally));
  });

  test(`a watchpoint stops where stepping shows its word to change (optimise: ${optimise})`, (t) => {
    t.true(sum(subjects.slice(0, 7).map((subject) => checkWatchpoints(subject, MOST_STEPS, 2))) > 20);
  });

  test(`so does one on a local, and a condition on it holds where it is shown to (optimise: ${optimise})`, (t) => {
    const counts = [1, 2, 3].flatMap((seed) =>
      subjects.slice(2, 4).map((subject) => checkLocal(subject, MOST_STEPS, drawing(seed))),
    );
    t.true(sum(counts) > 0);
  });

  test(`the values at a violation are true too (optimise: ${optimise})`, (t) => {
    t.notThrows(() => checkViolation({ text: readFileSync('samples/planted-bug.r', 'utf8'), optimise }));
  });

  test(`an edited run is the run from the start that it leads back to (optimise: ${optimise})`, (t) => {
    const outcomes = [1, 2, 3].flatMap((seed) =>
      subjects.slice(0, 4).map((subject) => checkEdit(subject, MOST_STEPS, drawing(seed))),
    );
    t.true(outcomes.includes('past start, future finished'), outcomes.join());
  });
}

test('a condition sees the value of a word that is lent', (t) => {
  t.true(
    sum(
      programs.slice(0, 4).map((program) => checkConditions({ ...program, optimise: true }, MOST_STEPS, 3)),
    ) > 2,
  );
});

test('in the middle of a statement, a word has its value from before it', (t) => {
  const session = debug(programText('mid.r'));
  const values = new Set();
  let lentCycles = 0;
  while (session.forward('instruction').reason === 'arrived') {
    values.add(session.evaluate('total'));
    lentCycles += Number(session.inspect.value('total').isLent ?? false);
  }
  t.deepEqual([...values], [100, 101]);
  t.true(lentCycles > 0);
});

test('a local that has been optimised away does not show the static word that it hides', (t) => {
  const text = '(defword x 7)\n(defword y 0)\n(defmain m\n(let (x <- 3)\n(y += x)))';
  const session = debug(text, { optimise: true });
  session.addBreakpoint(5);
  session.forward('continue');
  t.like(session.inspect.variables(), [{ name: 'x', value: undefined }]);
  t.throws(() => session.evaluate('x + 1'), { instanceOf: DebugError, message: /not available/ });
  t.throws(() => session.addWatchpoint('x'), { instanceOf: DebugError, message: /cannot be watched/ });
  session.goto(0);
  session.stoppoints.clear();
  const id = session.addBreakpoint(5, 'x = 4');
  t.deepEqual(session.forward('continue'), { reason: 'unknown', id, name: 'x = 4' });
});

test('the parameters of an inlined call are recovered from its arguments', (t) => {
  const session = debug(readFileSync('samples/planted-bug.r', 'utf8'), { optimise: true });
  session.addBreakpoint(17, 'day = 45');
  t.is(session.forward('continue').reason, 'breakpoint');
  t.deepEqual([session.variables(), session.evaluate('price')], [{ day: 45 }, 220]);
});
