import test from 'ava';
import { Machine } from '../../simulator/machine.js';
import { assemble } from '../../src/pal/assemble.js';
import { stackHeavy } from '../bench/stack-heavy.js';

const ROUNDS = 40;
const image = assemble(stackHeavy.ripple(ROUNDS));

function countModules(t) {
  const { Module } = WebAssembly;
  const made = { count: 0 };
  t.teardown(() => (WebAssembly.Module = Module));
  WebAssembly.Module = new Proxy(Module, {
    construct(target, args) {
      made.count++;
      return new target(...args);
    },
  });
  return made;
}

test.serial('a nest of loops and calls is translated once, and pauses do not leave it', (t) => {
  const modules = countModules(t);
  const machine = new Machine(image);
  let pauses = 0;
  while (machine.run({ pauseAfter: 1_000_000 }).reason === 'cycle-limit') pauses++;
  t.is(modules.count, 1);
  t.true(pauses >= machine.cycle / 3_000_000);
  t.true(machine.cycle - machine.translatedCycles < 3_000_000);
});

test('translated code shows the same words, and takes them back', (t) => {
  const [fast, slow] = ['auto', 'interpreter'].map((engine) => new Machine(image, { engine }));
  for (const [method, maxCycles] of [
    ['run', 12_000_000],
    ['runBack', 7_000_001],
  ]) {
    for (const machine of [fast, slow]) machine[method]({ maxCycles });
    t.deepEqual(fast.outputWords, slow.outputWords);
  }
  t.true(fast.outputWords.length > 1000 && fast.translatedCycles > 12_000_000);
});
