import test from 'ava';
import { runnableCases } from './cases.js';
import { interpret } from './oracle.js';

for (const { file, text, input, output, errors } of runnableCases()) {
  test(`the oracle agrees with ${file}`, (t) => {
    const ending = errors[0] ? { status: 'violation', ...errors[0] } : { status: 'finished', output };
    t.like(interpret(text, { file, input }), ending);
  });
}

test('an endless loop spends the step budget', (t) => {
  const outcome = interpret('(defmain main (scope i (from (i = 0) do (i ++) until 0)))', { maxSteps: 100 });
  t.like(outcome, { status: 'undecided', reason: 'the step budget is spent' });
});

test('a pointer that leaves its array decides nothing', (t) => {
  const outcome = interpret('(defarray a 1) (defarray b 2) (defmain main (print (* (a + 2))))');
  t.like(outcome, { status: 'undecided', reason: 'a pointer has left its array' });
});
