/** Properties on which the engines must agree. The tests run them briefly, and fuzz.ts for as long as is asked. */
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { evaluate } from '../../simulator/formula.js';
import { Machine } from '../../simulator/machine.js';
import { compile } from '../../src/index.js';
import { assemble } from '../../src/pal/assemble.js';
import { addressPrograms, brokenPrograms, validPrograms } from '../random/programs.js';
import { formula, probes, structuredPal, tangledLoop, word } from './random-pal.js';
import { referenceMachine } from './reference.js';
import { snapshot } from './snapshot.js';

const input = Int32Array.from({ length: 500 }, (_, index) => index * index - 9);

const motions = fc.array(
  fc.record({
    method: fc.constantFrom('run', 'run', 'runBack'),
    maxCycles: fc.oneof(fc.nat(3000), fc.constant(12_000)),
    breaking: fc.boolean(),
    /** Two machines of one image take turns, and so share its translations. */
    which: fc.constantFrom(0, 0, 1),
    /** A debugger edits a register, or a library call gives its machine up for a new one. */
    before: fc.constantFrom(...Array(8).fill('nothing'), 'edit', 'replace'),
  }),
  { minLength: 3, maxLength: 8 },
);

const TAGGED = Array.from({ length: 48 }, (_, index) => index - 24);

/** Makes the motions on one engine, and notes everything that can be seen after each. */
function observe(load, { pal, checks, breakpoints, counting, moves }) {
  const assembled = assemble(pal);
  const placed = (list) => list.map((probe) => ({ ...probe, address: probe.address % assembled.size }));
  let questions = 0;
  const createMonitor = (state) => (query, left, right) => {
    questions = (Math.imul(questions, 31) + query + left + 7 * right + state.readMemory(-1) + 1) | 0;
    if (query % 4 === 0) state.writeTag(left & 7, questions);
    return query < 4 || questions % 251 === 0 ? questions >> 8 : 0;
  };
  const image = { ...assembled, checks: { probes: placed(checks), createMonitor } };
  const machines = [load(image), load(image)];
  const counts = counting ? new Float64Array(image.size) : undefined;
  let translatedCycles = 0;
  const seen = moves.map(({ method, maxCycles, breaking, which, before }) => {
    if (before === 'replace') {
      translatedCycles += machines[which].translatedCycles;
      machines[which].discard();
      machines[which] = load(image);
    }
    const machine = machines[which];
    if (before === 'edit') {
      machine.registers[5] ^= 1;
      machine.diverge();
    }
    const stop = machine[method]({
      maxCycles,
      counts,
      breakpoints: breaking ? placed(breakpoints) : [],
    });
    const tags = TAGGED.map((address) => machine.readTag(address)).join();
    return {
      stop: { ...stop, message: undefined },
      questions,
      tags,
      counts: counts?.join(),
      ...snapshot(machine),
    };
  });
  return {
    seen,
    translatedCycles: translatedCycles + machines[0].translatedCycles + machines[1].translatedCycles,
  };
}

const withEngine = (engine) => (image) => new Machine(image, { engine, input });

const agreeOn = (cases) => (tally) =>
  fc.property(fc.record({ counting: fc.boolean(), moves: motions, ...cases }), (given) => {
    const expected = observe((image) => referenceMachine(image, input), given).seen;
    assert.deepEqual(observe(withEngine('interpreter'), given).seen, expected);
    const translated = observe(withEngine('wasm'), given);
    assert.deepEqual(translated.seen, expected);
    tally.translatedCycles += translated.translatedCycles;
  });

const unprobed = { checks: fc.constant([]), breakpoints: fc.constant([]) };
const probed = (effects) => ({ checks: probes(effects), breakpoints: probes({}) });

/** A loop whose check leaves the formula's value in a tag, often enough to be compiled and translated. */
const formulaAgrees = (tally) =>
  fc.property(formula({}), fc.array(word, { minLength: 13, maxLength: 13 }), (given, words) => {
    const loop = assemble('top: BNE $20 $21 end\nADDI $20 1\nend: BNE $20 $22 top\nFINISH\nDATA 5\nDATA -6');
    const test = { kind: 'set-tag', address: { kind: 'register', index: 20 }, value: given };
    const image = { ...loop, checks: { probes: [{ address: 1, test }], createMonitor: () => () => 0 } };
    for (const engine of ['interpreter', 'wasm']) {
      const machine = new Machine(image, { engine });
      machine.registers.set(words);
      machine.registers[22] = 100;
      machine.run();
      assert.equal(machine.readTag(99), evaluate(given, machine));
      tally.translatedCycles += machine.translatedCycles;
    }
  });

/** Most of a compiled program runs only once, so it is run again and again, until its machines find it translated. */
const compiledAgrees = (tally) =>
  fc.property(
    fc.noShrink(fc.oneof(validPrograms, brokenPrograms, addressPrograms)),
    fc.boolean(),
    fc.nat(5000),
    ({ text, input }, optimise, stopAt) => {
      const { image } = compile(text, { optimise });
      const trip = (machine) =>
        [
          ['run', stopAt],
          ['run', 100_000],
          ['runBack', stopAt],
          ['runBack', Infinity],
        ].map(([method, maxCycles]) => {
          const stop = machine[method]({ maxCycles, breakpoints: [] });
          return { stop: { ...stop, message: undefined }, ...snapshot(machine) };
        });
      const expected = trip(referenceMachine(image, input));
      for (let round = 0; round < 8; round++) {
        const machine = new Machine(image, { engine: round < 2 ? 'interpreter' : 'wasm', input });
        assert.deepEqual(trip(machine), expected);
        tally.translatedCycles += machine.translatedCycles;
      }
    },
  );

/** Each takes a tally, to which it adds the cycles that ran as translated code. */
export const agreements = {
  'structured code, at stops in both directions': agreeOn({ pal: structuredPal, ...unprobed }),
  'tangled code': agreeOn({ pal: tangledLoop, ...unprobed }),
  'checks that keep tags, and breakpoints': agreeOn({ pal: structuredPal, ...probed({ tags: true }) }),
  'what the monitor is asked': agreeOn({ pal: structuredPal, ...probed({ tags: true, asks: true }) }),
  'the value of a formula': formulaAgrees,
  'compiled programs, with their checks': compiledAgrees,
};
