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

test('a pointer that may have reached the code decides nothing', (t) => {
  const outcome = interpret('(defarray a 1) (defmain main (print (* (a + 9))))');
  t.like(outcome, { status: 'undecided', reason: 'a pointer may have reached the code' });
});

test('an observer sees the variables in scope between statements', (t) => {
  const seen = new Set();
  const observe = (view) => seen.add(JSON.stringify([view.frames(), view.readMemory(1)]));
  interpret('(defword w 4) (defsub f (X) (X ++)) (defmain m (let (t <- 1) (call f w)))', { observe });
  const frames = [
    { routine: 'f', variables: { X: 5 } },
    { routine: 'm', variables: { t: 1 } },
  ];
  t.true(seen.has(JSON.stringify([frames, 5])));
  t.is([...seen].at(-1), JSON.stringify([[{ routine: 'm', variables: {} }], 5]));
});
