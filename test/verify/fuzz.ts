// `npx tsx test/verify/fuzz.ts FIRST COUNT` compares the prover with exhaustive runs on that many random routines.
import { compareWithEveryCase } from './compare.js';

const [first = 0, count = 1000] = process.argv.slice(2).map(Number);
const tally = {};
for (let seed = first; seed < first + count; seed++) {
  const { outcome, detail, source, options } = await compareWithEveryCase(seed).catch((error) => ({
    outcome: 'false start',
    detail: error.stack,
  }));
  const kind =
    outcome === 'refuted' || outcome === 'unknown'
      ? `${outcome}: ${detail.replace(/ at \S+|`\w+`/g, '')}`
      : outcome;
  tally[kind] = (tally[kind] ?? 0) + 1;
  if (outcome.startsWith('false')) {
    console.log(`seed ${seed}: ${outcome}\n${detail}\n${source}\n${JSON.stringify(options)}\n`);
    process.exitCode = 1;
  }
  if ((seed + 1 - first) % 250 === 0) console.log(seed + 1 - first, JSON.stringify(tally));
}
console.table(Object.fromEntries(Object.entries(tally).sort()));
