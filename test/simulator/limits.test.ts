import test from 'ava';
import { MEMORY_LIMIT, NEAR_WORDS, PAGE_WORDS, TAPE_LIMIT } from '../../simulator/limits.js';
import { Machine } from '../../simulator/machine.js';
import { assemble } from '../../src/pal/assemble.js';

const repeat = (rounds, body) =>
  `ADDI $2 ${rounds}\ntop: BNE $1 $0 end\n${body}\nADDI $1 1\nend: BNE $1 $2 top`;

test('memory may be touched up to its limit, and not a page more', (t) => {
  const pages = (MEMORY_LIMIT - 2 * NEAR_WORDS) / PAGE_WORDS;
  const near = `ADDI $4 ${NEAR_WORDS - 1}\nEXCH $5 $4\nXORI $4 -1\nEXCH $5 $4`;
  const far = repeat(pages, `EXCH $5 $3\nADDI $3 ${PAGE_WORDS}`);
  const image = assemble(`${near}\nADDI $3 ${NEAR_WORDS}\n${far}\nlast: EXCH $5 $3\nFINISH`);
  const machine = new Machine(image);
  t.like(machine.run(), { reason: 'fault', code: 'memory-limit' });
  t.is(machine.pc, image.labels.get('last'));
  t.is(machine.runBack().reason, 'start');
});

for (const [mnemonic, tape] of [
  ['SHOW', 'output'],
  ['EMIT', 'garbage'],
]) {
  test(`the ${tape} tape fills to its limit, and not a word more`, (t) => {
    const image = assemble(
      `${repeat(TAPE_LIMIT / 16, `${mnemonic} $3\n`.repeat(16))}\nlast: ${mnemonic} $3\nFINISH`,
    );
    const machine = new Machine(image);
    const message = `the ${tape} tape is at its limit of ${TAPE_LIMIT} words`;
    t.deepEqual(machine.run(), { reason: 'fault', code: 'memory-limit', message });
    t.is(machine.pc, image.labels.get('last'));
  });
}

test('output that is not kept has no limit, and comes in small pieces', (t) => {
  let [total, largest] = [0, 0];
  const onOutput = ({ length }) => ([total, largest] = [total + length, Math.max(largest, length)]);
  const image = assemble(`${repeat(TAPE_LIMIT / 16 + 1, 'SHOW $3\n'.repeat(16))}\nFINISH`);
  const machine = new Machine(image, { onOutput, keepOutput: false, outputMode: 'bytes' });
  t.is(machine.run().reason, 'finished');
  t.deepEqual([total, machine.output], [TAPE_LIMIT + 16, '']);
  t.true(largest < 100_000);
});

test('a loop too long for one region is translated in pieces', (t) => {
  const body = Array.from({ length: 7000 }, (_, index) => `ADDI $${3 + (index % 5)} ${index}`).join('\n');
  const machine = new Machine(assemble(`${repeat(2000, body)}\nFINISH`));
  t.is(machine.run().reason, 'finished');
  t.is(machine.registers[3], ((2000 * 1400 * 6995) / 2) | 0);
  t.true(machine.translatedCycles > machine.cycle / 2);
});

test('recursion a million calls deep runs as WebAssembly, down and up, in slices', (t) => {
  const pal = `
    .start main
    top:    BRA bottom
    down:   SWAPBR $2
            NEG $2
            ADDI $1 -1
            EXCH $2 $1
    if:     BEQ $3 $0 fi
            ADDI $3 -1
            BRA down
            ADDI $3 1
    fi:     BEQ $3 $0 if
            EXCH $2 $1
            ADDI $1 1
    bottom: BRA top
    main:   ADDI $3 1000000
            BRA down
            FINISH`;
  const machine = new Machine(assemble(pal));
  while (machine.run({ maxCycles: 500_000 }).reason === 'cycle-limit');
  t.deepEqual([machine.cycle, machine.registers[3], machine.changedWords()], [15_000_014, 1e6, []]);
  t.true(machine.translatedCycles > 0.8 * machine.cycle);
});

test.serial('with no WebAssembly, the interpreter does it all', (t) => {
  const { WebAssembly } = globalThis;
  t.teardown(() => (globalThis.WebAssembly = WebAssembly));
  globalThis.WebAssembly = undefined;
  const machine = new Machine(assemble(`${repeat(1000, 'ADD $3 $1')}\nFINISH`), { engine: 'wasm' });
  t.is(machine.run().reason, 'finished');
  t.deepEqual([machine.registers[3], machine.translatedCycles], [499_500, 0]);
});
