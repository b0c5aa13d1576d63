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

test.serial('a nest of loops and calls is translated in a few modules, and pauses do not leave it', (t) => {
  const modules = countModules(t);
  const machine = new Machine(image);
  let pauses = 0;
  while (machine.run({ pauseAfter: 1_000_000 }).reason === 'cycle-limit') pauses++;
  // One is the interpreter's, and one is needed again when `ys` stops being all zeros.
  t.true(modules.count <= 8, `${modules.count} modules`);
  t.true(pauses >= machine.cycle / 3_000_000);
  t.true(machine.cycle - machine.translatedCycles < 1_000_000);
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

test('a loop that was brief many times is translated when it runs long', (t) => {
  const brief = 'ADDI $4 2\nBRA count\nADDI $4 -2\n';
  const machine = new Machine(
    assemble(`
      .start main
      top:    BRA bottom
      count:  SWAPBR $2
              NEG $2
      again:  BNE $3 $0 end
              ADDI $3 1
      end:    BNE $3 $4 again
              SUB $3 $4
      bottom: BRA top
      main:   ADDI $4 50000
              BRA count
              ADDI $4 -50000
              ${brief.repeat(50)}
              ADDI $4 10000000
              BRA count
              FINISH`),
  );
  t.is(machine.run().reason, 'finished');
  t.true(machine.translatedCycles > 0.9 * machine.cycle);
});

test('a check that reads the address of an instruction does not keep leaving translated code', (t) => {
  const loop = assemble('ADDI $2 3000000\ntop: BNE $1 $0 end\nADDI $1 1\nend: BNE $1 $2 top\nFINISH');
  const probes = [{ address: 2, test: { kind: 'load', address: { kind: 'register', index: 0 } } }];
  const machine = new Machine({ ...loop, checks: { probes, createMonitor: () => () => 0 } });
  t.is(machine.run().reason, 'finished');
  t.true(machine.translatedCycles > 0.9 * machine.cycle);
});
