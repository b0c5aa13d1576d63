import test from 'ava';
import { VIOLATION_CODES } from '../oracle/halt.js';
import { asCase, disagreement, sampleAt, SETTINGS, smallestFailure } from './compare.js';
import { brokenPrograms, validPrograms } from './programs.js';

const drawn = (programs: typeof validPrograms, count: number) =>
  Array.from({ length: count }, (_, seed) => sampleAt(programs, seed));

const valid = drawn(validPrograms, 100);
const broken = drawn(brokenPrograms, 100);

for (const [claim, programs, samples] of [
  ['valid programs print what the oracle prints, and leave no garbage', validPrograms, valid],
  ['programs that break a rule stop where the oracle stops', brokenPrograms, broken],
] as const) {
  for (const [name, setting] of Object.entries(SETTINGS)) {
    test(`${claim} (${name})`, (t) => {
      for (const [seed, sample] of samples.entries()) {
        const found = disagreement(sample, setting);
        const smallest = found && asCase(smallestFailure(programs, seed, setting, found.kind), setting);
        t.is(found, undefined, smallest);
      }
    });
  }
}

test('the broken programs break every rule', (t) => {
  const codes = new Set(broken.map(({ expected }) => expected.status === 'violation' && expected.code));
  t.deepEqual(codes, new Set(VIOLATION_CODES));
});

test('the valid programs use every operator and statement', (t) => {
  const words = new Set(valid.flatMap(({ text }) => text.split(/[\s()]+/)));
  const operators =
    '+ - * / % & | ^ ~ << >> asr = != < <= > >= && || ! */ _ += -= ++ -- ^= <=< >=> <-> <- ->';
  const statements = 'undo with scope let if else fi for to until from do loop call rcall assert read';
  const output = 'printword print println printf';
  t.deepEqual(
    `${operators} ${statements} ${output}`.split(' ').filter((word) => !words.has(word)),
    [],
  );
});

test('a wrong verdict is noticed', (t) => {
  const [sample, faulty] = [valid[0]!, broken[0]!];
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
