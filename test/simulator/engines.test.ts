import test from 'ava';
import fc from 'fast-check';
import { agreements } from './agreement.js';
import { runs } from './random-pal.js';

const CASES = 30;

for (const [subject, property] of Object.entries(agreements)) {
  test(`the engines agree on ${subject}`, (t) => {
    const tally = { translatedCycles: 0 };
    fc.assert(property(tally), runs(CASES));
    t.true(tally.translatedCycles > 100 * CASES, `only ${tally.translatedCycles} cycles ran as WebAssembly`);
  });
}
