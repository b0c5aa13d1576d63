import { readFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { DebugError } from '../../src/debug/data/errors.js';
import { validPrograms } from '../random/programs.js';
import { debug, programText } from './helpers.js';
import { checkConditions, checkEveryCycle, checkWatchpoints } from './truth.js';

const MOST_CYCLES = 400;
const MOST_STEPS = 150;

const subjects = [
  ...['lent', 'mid', 'loans'].map((name) => ({ text: programText(`${name}.r`) })),
  ...fc.sample(validPrograms, { seed: 12, numRuns: 6 }),
];

for (const optimise of [false, true]) {
  test(`every name shows the oracle's value or none, at every cycle both ways (optimise: ${optimise})`, (t) => {
    const tally = { shown: 0, absent: 0, lent: 0 };
    for (const subject of subjects) checkEveryCycle(subject, optimise, MOST_CYCLES, tally);
    t.true(tally.lent > 100 && tally.absent < tally.shown / 10, JSON.stringify(tally));
  });

  test(`a watchpoint stops where stepping shows its word to change (optimise: ${optimise})`, (t) => {
    t.true(
      subjects.reduce((sum, subject) => sum + checkWatchpoints(subject, optimise, MOST_STEPS, 2), 0) > 20,
    );
  });
}

test('a condition sees the value of a word that is lent', (t) => {
  t.true(
    subjects.slice(0, 4).reduce((sum, subject) => sum + checkConditions(subject, true, MOST_STEPS, 3), 0) > 2,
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
