import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { evaluate } from '../../simulator/formula.js';
import { interpret } from '../../simulator/interpreter.js';
import { Machine } from '../../simulator/machine.js';
import { ProbeSet } from '../../simulator/probe-set.js';
import { loadState } from '../../simulator/state.js';
import { Host } from '../../simulator/wasm/host.js';
import { turned } from '../../simulator/wasm/place.js';
import { Profile } from '../../simulator/wasm/profile.js';
import { assemble } from '../../src/pal/assemble.js';
import { formula, probes, runs, structuredPal, tangledPal, word } from './random-pal.js';
import { snapshot } from './snapshot.js';

const input = Int32Array.from({ length: 500 }, (_, index) => index * index - 9);

const motions = fc.array(
  fc.record({
    method: fc.constantFrom('run', 'run', 'runBack'),
    maxCycles: fc.oneof(fc.nat(3000), fc.constant(20_000)),
    breaking: fc.boolean(),
  }),
  { minLength: 3, maxLength: 8 },
);

/** Makes the motions on one engine, and notes everything that can be seen after each. */
function observe(engine, { pal, checks, breakpoints, counting, journey }) {
  const image = assemble(pal);
  const placed = (list) => list.map((probe) => ({ ...probe, address: probe.address % image.size }));
  let questions = 0;
  const createMonitor = (state) => (query, left, right) => {
    questions = (Math.imul(questions, 31) + query + left + 7 * right + state.readMemory(-1) + 1) | 0;
    return questions >> 8;
  };
  const machine = new Machine(
    { ...image, checks: { probes: placed(checks), createMonitor } },
    { engine, input },
  );
  const counts = counting ? new Float64Array(image.size) : undefined;
  const seen = journey.map(({ method, maxCycles, breaking }) => {
    const stop = machine[method]({ maxCycles, counts, breakpoints: breaking ? placed(breakpoints) : [] });
    return { stop, questions, counts: counts?.join(), ...snapshot(machine) };
  });
  return { seen, translatedCycles: machine.translatedCycles };
}

function enginesAgree(t, cases, count) {
  let translatedCycles = 0;
  const property = fc.property(fc.record({ counting: fc.boolean(), journey: motions, ...cases }), (given) => {
    const translated = observe('wasm', given);
    assert.deepEqual(translated.seen, observe('interpreter', given).seen);
    translatedCycles += translated.translatedCycles;
  });
  fc.assert(property, runs(count));
  t.true(translatedCycles > 300 * count, `only ${translatedCycles} cycles ran as WebAssembly`);
}

test('the engines agree on structured code, at stops in both directions', (t) => {
  enginesAgree(t, { pal: structuredPal, checks: fc.constant([]), breakpoints: fc.constant([]) }, 100);
});

test('the engines agree on checks, on breakpoints and on what the monitor is asked', (t) => {
  enginesAgree(
    t,
    { pal: structuredPal, checks: probes({ asks: true }), breakpoints: probes({ asks: false }) },
    100,
  );
});

function newProfile(image) {
  const addressMarks = new Uint16Array(image.size);
  return { addressMarks, profile: new Profile(image, addressMarks) };
}

const unprobed = { breakpoints: new ProbeSet([]), endsAt: () => false };

/** Interprets one cycle at a time, and tells the profile what happens. */
function walk(state, time, cycles, { profile, addressMarks } = newProfile(state.image)) {
  const observer = { addressMarks, pauseMarks: 0, profiling: true };
  for (let left = cycles; left > 0 && (time > 0 || state.cycle > 0); left--) {
    interpret(state, time, 1, observer);
    if (state.br !== 0) profile.land(turned(state, time));
  }
  return state;
}

const plain = ({ cycle, pc, br, dir, registers, memory, inputPosition, output, garbage }) => [
  [cycle, pc, br, dir, inputPosition, ...registers],
  memory.changedWords(Infinity),
  [[...output.from(0)], [...garbage.from(0)]],
];

test('a region that starts at any cycle of any code does what the interpreter does', (t) => {
  let translatedCycles = 0;
  const cases = [fc.oneof(tangledPal, tangledPal, structuredPal), fc.nat(), fc.constantFrom(1, -1)];
  const property = fc.property(...cases, (pal, seed, time) => {
    const image = assemble(pal);
    const seen = newProfile(image);
    const rehearsal = walk(loadState(image, input), 1, 400, time > 0 ? seen : undefined);
    const start = seed % (rehearsal.cycle + 1);
    if (time < 0) walk(rehearsal, -1, 400, seen);

    const [state, reference] = [0, 1].map(() => walk(loadState(image, input), 1, start));
    const host = new Host(state, undefined);
    const zeroRegisters = state.registers.reduce(
      (bits, value, index) => (value ? bits : bits | (1 << index)),
      0,
    );
    const entry = turned(state, time);
    const region = host.compile({ ...unprobed, ...seen, time, entry, zeroRegisters });
    const fuel = (time > 0 ? 300 : start) - region.overrun;
    if (fuel < 0) return;
    host.run(region, fuel, undefined);

    const cycles = Math.abs(state.cycle - start);
    assert.ok(cycles <= fuel + region.overrun);
    assert.deepEqual(plain(state), plain(walk(reference, time, cycles)));
    translatedCycles += cycles;
  });
  fc.assert(property, runs(500));
  t.true(translatedCycles > 5000, `only ${translatedCycles} cycles ran as WebAssembly`);
});

test('translated formulas give what `evaluate` gives', (t) => {
  const cases = [formula({ asks: false }), fc.array(word, { minLength: 13, maxLength: 13 })];
  const property = fc.property(...cases, (given, words) => {
    const state = loadState(assemble('START\nFINISH\nDATA 5\nDATA -6'), []);
    state.registers.set(words);
    const answers = [];
    const host = new Host(state, (query, value) => Number(!answers.push(value)));
    const checks = new ProbeSet([{ address: 1, test: { kind: 'ask', query: 0, left: given, right: given } }]);
    const job = { time: 1, entry: turned(state, 1), ...newProfile(state.image), zeroRegisters: 0 };
    host.run(host.compile({ ...unprobed, ...job, checks }), 10, undefined);
    const view = { registers: state.registers, readMemory: (address) => state.memory.read(address) };
    assert.deepEqual(answers, [evaluate(given, view)]);
  });
  t.notThrows(() => fc.assert(property, runs(400)));
});
