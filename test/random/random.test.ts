import test, { type ExecutionContext } from 'ava';
import type fc from 'fast-check';
import { asCase, disagreement, sampleAt, SETTINGS, smallestFailure } from './compare.js';
import { BREAKABLE } from './generate/faults.js';
import { addressPrograms, brokenPrograms, programsBreaking, type Sample, validPrograms } from './programs.js';

const VALID_COUNT = 70;

/** Compares the programs of the first `count` seeds under the settings. `npm run fuzz` goes much further. */
function agreeOn(t: ExecutionContext, programs: fc.Arbitrary<Sample>, count: number) {
  for (let seed = 0; seed < count; seed++) {
    const sample = sampleAt(programs, seed);
    for (const [name, setting] of Object.entries(SETTINGS)) {
      if (setting === SETTINGS.portable && seed % 4 > 0) continue;
      const found = disagreement(sample, setting);
      const smallest = found && asCase(smallestFailure(programs, seed, setting, found.kind), setting);
      t.is(found, undefined, `seed ${seed}, ${name}:\n${smallest}`);
    }
  }
}

test(
  'valid programs print what the oracle prints, and leave no garbage',
  agreeOn,
  validPrograms,
  VALID_COUNT,
);

test('programs that go wrong in any way stop where the oracle stops', agreeOn, brokenPrograms, 20);

test('programs that compute addresses in every way agree with the oracle', agreeOn, addressPrograms, 40);

for (const code of BREAKABLE) {
  test(
    `${code} is reported at the oracle's line`,
    agreeOn,
    programsBreaking(code),
    code === 'alias' ? 12 : 3,
  );
}

test('the valid programs use every operator and statement', (t) => {
  const valid = Array.from({ length: VALID_COUNT }, (_, seed) => sampleAt(validPrograms, seed));
  const words = new Set(valid.flatMap(({ text }) => text.split(/[\s()]+/)));
  const operators =
    '+ - * / % & | ^ ~ << >> asr = != < <= > >= && || ! */ _ += -= ++ -- ^= <=< >=> <-> <- -> <<< >>> <u <=u >u >=u *= /=';
  const statements =
    'undo with scope let if else fi for to downto by deffun length until from do loop call rcall assert read';
  const output = 'printword print println printf';
  t.deepEqual(
    `${operators} ${statements} ${output}`.split(' ').filter((word) => !words.has(word)),
    [],
  );
});

test('a wrong verdict is noticed', (t) => {
  const [sample, faulty] = [sampleAt(validPrograms, 0), sampleAt(brokenPrograms, 0)];
  const misprinted = { ...sample, expected: { ...sample.expected, output: 'something else' } };
  t.is(disagreement(misprinted, SETTINGS.plain)?.kind, 'wrong output');
  t.regex(
    disagreement({ ...faulty, expected: sample.expected }, SETTINGS.plain)?.kind ?? '',
    /instead of finished/,
  );
  t.is(
    disagreement({ ...faulty, text: `\n${faulty.text}` }, SETTINGS.plain)?.kind.endsWith('at the wrong line'),
    true,
  );
});
