import test from 'ava';
import { Machine } from '../../simulator/machine.js';
import { compile } from '../../src/index.js';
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

test.serial(
  'library calls of one build share their translations, and each starts from the loaded data',
  (t) => {
    const program = compile(
      `(defspace cells 256)
     (defsub stir (seed sum)
       (for round = 1 to 200 (for i = 0 to 255 ((cells _ i) += (seed ^ round)) (sum += (cells _ i)))))`,
      { requireMain: false },
    );
    const sumFor = (seed) => {
      let [cell, sum] = [0, 0];
      for (let round = 1; round <= 200; round++) sum += 256 * (cell += seed ^ round);
      return sum | 0;
    };
    for (let seed = 0; seed < 10; seed++) program.call('stir', [seed, 0]);
    const modules = countModules(t);
    for (let seed = 10; seed < 50; seed++) t.deepEqual(program.call('stir', [seed, 0]), [seed, sumFor(seed)]);
    t.is(modules.count, 0);
  },
);

test('an edit after a run has halted takes back the tags of its last checks, and no others', (t) => {
  const loop = assemble('ADDI $2 9000\ntop: BNE $1 $0 end\nADDI $1 1\nend: BNE $1 $2 top\nlast: FINISH');
  const [counter, seven] = [
    { kind: 'register', index: 1 },
    { kind: 'constant', value: 7 },
  ];
  const ask = { kind: 'ask', query: 0, left: counter, right: counter };
  const probes = [
    { address: 2, test: { kind: 'set-tag', address: seven, value: counter } },
    { address: 2, test: ask },
    { address: 4, test: { kind: 'register', index: 0 } },
  ];
  const image = { ...loop, checks: { probes, createMonitor: () => () => 0 } };
  // The last checks are compiled only once a few machines have made them.
  for (let run = 0; run < 6; run++) {
    const machine = new Machine(image, { engine: 'interpreter' });
    t.is(machine.run().reason, 'finished');
    machine.diverge();
    t.is(machine.readTag(7), 8999);
  }
});

test('an inner loop is translated though the loop around it always stops at a breakpoint first', (t) => {
  const nest = assemble(`
    .start main
    top:    BRA bottom
    work:   SWAPBR $2
            NEG $2
            ADD $7 $3
    bottom: BRA top
    main:   ADDI $4 3000000
    outer:  BNE $5 $0 outer_end
    stop:   ADDI $5 1
    inner:  BNE $3 $0 inner_end
            BRA work
            ADDI $3 1
    inner_end: BNE $3 $4 inner
            SUB $3 $4
    outer_end: BNE $5 $4 outer
            FINISH`);
  const breakpoints = [{ address: nest.labels.get('stop'), test: { kind: 'constant', value: 1 } }];
  const machine = new Machine(nest);
  for (let stops = 0; stops < 2; stops++) t.is(machine.run({ breakpoints }).reason, 'breakpoint');
  t.true(machine.translatedCycles > 0.9 * machine.cycle);
});
