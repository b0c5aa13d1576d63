// `tsx test/simulator/fuzz.ts [CASES] [SEED]` holds the engines to each property of agreement.ts on that many cases.
// With SHRINK=1 a failing case is made as small as it can be, which takes minutes.
import fc from 'fast-check';
import { agreements } from './agreement.js';

const [cases = 1000, firstSeed = Date.now() % 1e6] = process.argv.slice(2).map(Number);

/** The properties take turns, so that a search which is cut short has tried them all. */
const BATCH = 100;

const tally = { translatedCycles: 0 };
for (let done = 0, seed = firstSeed; done < cases; seed++) {
  const numRuns = Math.min(BATCH, cases - done);
  for (const property of Object.values(agreements)) {
    fc.assert(property(tally), { numRuns, seed, endOnFailure: process.env.SHRINK === undefined });
  }
  done += numRuns;
  console.log(
    `seed ${seed}: ${done} cases of each property agree, with ${tally.translatedCycles} cycles translated`,
  );
}
