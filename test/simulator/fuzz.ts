// `tsx test/simulator/fuzz.ts [CASES] [SEED]` holds the engines to each property of agreement.ts on that many cases.
// With SHRINK=1 a failing case is made as small as it can be, which takes minutes.
import fc from 'fast-check';
import { agreements } from './agreement.js';

const [numRuns = 1000, seed = Date.now() % 1e6] = process.argv.slice(2).map(Number);

for (const [subject, property] of Object.entries(agreements)) {
  const tally = { translatedCycles: 0 };
  fc.assert(property(tally), { numRuns, seed, endOnFailure: process.env.SHRINK === undefined });
  console.log(`${subject}: ${numRuns} cases from seed ${seed}, ${tally.translatedCycles} cycles translated`);
}
