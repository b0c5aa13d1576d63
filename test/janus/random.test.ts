/** For many more seeds, run `tsx test/janus/random/fuzz.ts FIRST COUNT`. */
import test from 'ava';
import { compare } from './random/compare.js';
import { randomProgram } from './random/program.js';

const SEEDS = 20;

test('random programs do what the oracle does, at both levels and on both engines, and run back', (t) => {
  const endings = Array.from({ length: SEEDS }, (_, seed) => {
    const program = randomProgram(seed);
    const { ending, difference } = compare(program);
    t.is(difference, undefined, `seed ${seed}\n${program.text}`);
    return ending;
  });
  t.true(endings.filter((ending) => ending === 'finished').length >= SEEDS / 3);
  t.true(new Set(endings).size >= 3, 'some break a rule');
});
