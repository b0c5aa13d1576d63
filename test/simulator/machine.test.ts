import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { instructions } from '../../simulator/instructions.js';
import { engines, Machine } from '../../simulator/machine.js';
import { CODE_MARK } from '../../simulator/pages.js';
import { assemble } from '../../src/pal/assemble.js';
import { instruction, mnemonicsOf, runs, tangledPal, word } from './random-pal.js';
import { snapshot } from './snapshot.js';

const load = (pal, options?) => new Machine(assemble(pal), options);
const register = (index) => ({ kind: 'register', index });
const equals = (left, value) => ({ kind: 'binary', operator: '=', left, right: { kind: 'constant', value } });

/** Runs `body` with `$1` from 0 up to `rounds − 1`. The body starts at address 2. */
const loop = (rounds, body) =>
  `ADDI $2 ${rounds}\ntop: BNE $1 $0 end\n${body}\nADDI $1 1\nend: BNE $1 $2 top\nFINISH`;

const cases = readFileSync(new URL('../conformance/machine.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

for (const engine of engines) {
  test(`${engine}: the recorded programs end in their recorded states, and run back`, (t) => {
    for (const { pal, ...expected } of cases) {
      const machine = load(pal, { engine });
      const loaded = snapshot(machine);
      // Later rounds find the code hot.
      for (let round = 0; round < 3; round++) {
        t.is(machine.run().reason, 'finished');
        const { cycle: cycles, pc, br, registers } = machine;
        t.deepEqual({ cycles, pc, br, registers: [...registers] }, expected);
        t.is(machine.runBack().reason, 'start');
        t.deepEqual(snapshot(machine), loaded);
      }
    }
  });

  test(`${engine}: a long run stops at the very cycle, both ways`, (t) => {
    const machine = load(loop(1e6, 'ADD $3 $1'), { engine });
    t.deepEqual(machine.run({ maxCycles: 2_000_003 }), { reason: 'cycle-limit' });
    t.deepEqual([machine.cycle, machine.pc, machine.registers[1]], [2_000_003, 3, 500_000]);
    t.deepEqual(machine.runBack({ maxCycles: 1_999_992 }), { reason: 'cycle-limit' });
    t.deepEqual([machine.cycle, machine.pc, machine.registers[3]], [11, 3, 3]);
    t.is(machine.translatedCycles > 3e6, engine !== 'interpreter');
  });

  test(`${engine}: a breakpoint fires on one cycle from both sides, and not where the run starts`, (t) => {
    const machine = load(loop(300_000, 'ADD $3 $1'), { engine });
    const breakpoints = [
      { address: 0, test: register(9) },
      { address: 2, test: equals(register(1), 150_000) },
    ];
    for (const [method, end] of [
      ['run', 'finished'],
      ['runBack', 'start'],
    ]) {
      t.deepEqual(machine[method]({ breakpoints }), { reason: 'breakpoint', index: 1 });
      t.is(machine.cycle, 600_002);
      t.is(machine[method]({ breakpoints }).reason, end);
    }
  });

  test(`${engine}: checks are made once a cycle, and a violation is remembered`, (t) => {
    let asked = 0;
    const checks = {
      probes: [
        { address: 2, dir: 1, test: { kind: 'ask', query: 0, left: register(1), right: register(2) } },
      ],
      createMonitor: () => (query, round) => (++asked, round === 200_000 ? 77 : 0),
    };
    const image = { ...assemble(loop(300_000, 'ADD $3 $1')), checks };
    const machine = new Machine({ image }, { engine });
    const violation = { reason: 'violation', index: 0, result: 77 };
    t.deepEqual(machine.run(), violation);
    t.deepEqual(machine.step(), violation);
    t.is(machine.runBack().reason, 'start');
    t.deepEqual(machine.run(), violation);
    t.deepEqual([machine.cycle, asked], [800_002, 200_001]);
    t.is(new Machine(image, { engine, checks: false }).run().reason, 'finished');
  });

  test(`${engine}: counts add up by address`, (t) => {
    const counts = new Float64Array(10);
    load(loop(100_000, 'ANDIX $3 $1 3\na: BNE $3 $0 b\nADDI $4 1\nb: BNE $3 $0 a\nANDIX $3 $1 3'), {
      engine,
    }).run({ counts });
    t.deepEqual([...counts], [1, 1e5, 1e5, 1e5, 25_000, 1e5, 1e5, 1e5, 1e5, 0]);
  });

  test(`${engine}: a hot EXCH that comes to an instruction faults, and no sooner`, (t) => {
    const sweep =
      'ADDI $1 -200000\ntop: BLTZ $2 end\nEXCH $3 $1\nADDI $3 1\nADDI $1 1\nANDIX $2 $1 0\nADDI $2 -1\nend: BLTZ $2 top';
    const machine = load(sweep, { engine });
    machine.writeMemory(-50, CODE_MARK);
    t.like(machine.run(), { reason: 'fault', code: 'exchange-with-code' });
    t.deepEqual([machine.pc, machine.registers[1], machine.readMemory(-49)], [2, 0, CODE_MARK + 1]);
    machine.runBack();
    t.deepEqual(machine.changedWords(), [{ address: -50, loaded: 0, value: CODE_MARK }]);
  });
}

test('`auto` translates nothing in a short run', (t) => {
  const machine = load(loop(10_000, 'ADD $3 $1'));
  t.is(machine.run().reason, 'finished');
  t.is(machine.translatedCycles, 0);
});

test('a run in slices keeps its translation, though each slice has its own copy of the breakpoints', (t) => {
  const machine = load(loop(2e6, 'ADD $3 $1'));
  const slice = () =>
    machine.run({ maxCycles: 50_000, breakpoints: [{ address: 2, test: equals(register(1), -1) }] });
  while (slice().reason === 'cycle-limit');
  t.true(machine.translatedCycles > 0.95 * machine.cycle);
});

test('every step back restores the state before, in any program', (t) => {
  const property = fc.property(tangledPal, (pal) => {
    const machine = load(pal, { input: [5, -6, 7] });
    const history = [];
    while (machine.cycle === history.length && history.length < 60) {
      history.push(snapshot(machine));
      machine.step();
    }
    history.length = machine.cycle;
    for (const earlier of history.reverse()) {
      machine.stepBack();
      assert.deepEqual(snapshot(machine), earlier);
    }
  });
  t.notThrows(() => fc.assert(property, runs(300)));
});

test('an instruction that is run with DIR = −1 undoes itself', (t) => {
  const line = instruction(mnemonicsOf('update', 'negate'));
  const property = fc.property(line, fc.array(word, { minLength: 9, maxLength: 9 }), (text, words) => {
    const machine = load(`START\n${text}\nhere: RBRA here`);
    machine.registers.set(words);
    assert.equal(machine.run().reason, 'finished');
    assert.deepEqual([machine.cycle, ...machine.registers.subarray(0, 9)], [4, ...words]);
  });
  t.notThrows(() => fc.assert(property, runs(20 * Object.keys(instructions).length)));
});

test('an instruction whose destination is also a source does nothing', (t) => {
  const machine = load('ADDI $3 1\nADD $3 $3\nXOR $3 $3\nANDX $3 $3 $3\nRLV $3 $3\nEXCH $3 $3\nFINISH');
  t.is(machine.run().reason, 'finished');
  t.deepEqual([machine.cycle, machine.registers[3]], [6, 1]);
});

test('the tapes move back when time does', (t) => {
  const machine = load('READ $3\nREAD $3\nSHOW $3\nEMIT $3\nFINISH', {
    input: [12, 10],
    outputMode: 'words',
  });
  machine.run();
  t.like(snapshot(machine), { inputPosition: 2, output: '6', garbage: '6' });
  t.deepEqual([machine.registers[3], machine.output], [0, '6\n']);
  machine.runBack({ maxCycles: 3 });
  t.like(snapshot(machine), { inputPosition: 1, output: '', garbage: '' });
  t.is(machine.registers[3], 12);
});

test('steps say what they came to', (t) => {
  const machine = load('START\nNEG $1\nFINISH');
  const reasons = ['stepBack', 'step', 'step', 'step', 'stepBack', 'stepBack'].map(
    (method) => machine[method]().reason,
  );
  t.deepEqual(reasons, ['start', 'stepped', 'finished', 'finished', 'stepped', 'start']);
});

for (const [code, pal, message] of [
  ['pc-out-of-range', 'ADDI $1 1', /PC is 1, outside the program \(0 to 0\)/],
  ['pc-out-of-range', 'BRA 2\nFINISH\nNEG $1', /BR is 2, so a branch may lack its partner/],
  ['executed-data', 'NEG $1\nDATA 4', /PC is 1, where there is data/],
  ['exchange-with-code', 'ADDI $1 2\nEXCH $3 $1\nFINISH', /address 2, which holds an instruction/],
  ['input-exhausted', 'NEG $1\nREAD $1\nFINISH', /which has 0 words/],
]) {
  test(`a fault changes nothing: ${message.source}`, (t) => {
    const machine = load(pal);
    const stop = machine.run();
    t.like(stop, { reason: 'fault', code });
    t.regex(stop.message, message);
    const before = snapshot(machine);
    t.deepEqual(machine.step(), stop);
    t.deepEqual(snapshot(machine), before);
    t.is(machine.runBack().reason, 'start');
  });
}

test('any address can be read and written, but for an instruction’s', (t) => {
  const machine = load('FINISH\nDATA 9');
  const addresses = [-(2 ** 31), -20_000_000, -300, 1, 1 << 20, 2 ** 31 - 1];
  for (const address of addresses) machine.writeMemory(address, address ^ 3);
  t.deepEqual(
    machine.changedWords(),
    addresses.map((address) => ({ address, loaded: address === 1 ? 9 : 0, value: address ^ 3 })),
  );
  t.is(machine.changedWords(2).length, 2);
  t.deepEqual(
    [0, 2 ** 32 - 300, 123_456_789].map((address) => machine.readMemory(address)),
    [0, -300 ^ 3, 0],
  );
  t.throws(() => machine.writeMemory(0, 1), { instanceOf: RangeError, message: /holds an instruction/ });
});

test('a wrong `maxCycles` is refused', (t) => {
  for (const maxCycles of [-1, NaN])
    t.throws(() => load('FINISH').run({ maxCycles }), { instanceOf: RangeError });
});
