// For a long run: PROGRAMS=500 SEED=1 npx ava --timeout 1h test/rewrite/random.test.ts
import test from 'ava';
import { compile, CompileError, RunError } from '../../src/index.js';
import { disagreement, sampleAt, SETTINGS } from '../random/compare.js';
import { validPrograms } from '../random/programs.js';
import { codeOf, disturbed, format, invert, tokensOf } from './helpers.js';

const COUNT = Number(process.env.PROGRAMS ?? 10);
const SEED = Number(process.env.SEED ?? 5000);

const samples = Array.from({ length: COUNT }, (_, seed) => sampleAt(validPrograms, SEED + seed));

const spellings = (text: string) => tokensOf(text).map((token) => token.text);
const comments = (text: string) =>
  tokensOf(text).flatMap(({ type, text }) => (type === 'comment' ? [text] : []));
const instructions = (text: string) => compile(text, { optimise: false }).pal.replace(/\s*;.*/g, '');

const subroutinesOf = (text: string) =>
  compile(text, { requireMain: false }).checked.routines.filter(({ kind }) => kind === 'sub');

/** Undefined for the whole file. What may read has no inverse. */
function choicesOf(text: string) {
  const subroutines = subroutinesOf(text);
  const names = subroutines.filter(({ effects }) => !effects.reads).map(({ name }) => name);
  return [...(names.length === subroutines.length ? [undefined] : []), ...names.slice(-1)];
}

test('formatting keeps every token and comment in order, and changes nothing the second time', (t) => {
  samples.forEach(({ text }, seed) => {
    for (const share of [0, 0.03, 0.5]) {
      const before = disturbed(text, seed, share);
      const after = format(before);
      t.is(spellings(after).join('\n'), spellings(before).join('\n'));
      t.is(format(after), after);
    }
  });
});

test('formatting leaves the instructions the same', (t) => {
  samples.forEach(({ text }, seed) =>
    t.is(instructions(format(disturbed(text, seed, 0.03))), instructions(text)),
  );
});

test('the layout does not depend on where the lines were broken', (t) => {
  samples.forEach(({ text }, seed) => {
    const plain = codeOf(text).join(' ');
    const broken = plain.replaceAll(/(?<!#\\)\) \((?=call |scope |for )/g, ')\n(');
    t.is(format(disturbed(plain, seed, 0)), format(broken));
  });
});

test('inverting twice gives the same program, with all its comments', (t) => {
  samples.forEach(({ text }, seed) => {
    for (const sub of choicesOf(text)) {
      t.is(invert(invert(text, { sub }), { sub }), format(text));
      const commented = disturbed(text, seed, 0.1);
      const once = invert(commented, { sub });
      t.is(format(once), once);
      t.deepEqual(comments(once).sort(), comments(commented).sort());
      t.is(codeOf(invert(once, { sub })).join(' '), codeOf(text).join(' '));
    }
  });
});

// A test keeps its meaning, so a main routine that passes for one runs every inverse in reverse.
test('the inverses, run in reverse, print what the oracle prints', (t) => {
  for (const sample of samples) {
    for (const sub of choicesOf(sample.text)) {
      const text = invert(sample.text.replace(/\(defmain\b/i, '(deftest'), { sub }).replace(
        '(deftest',
        '(defmain',
      );
      t.is(disagreement({ ...sample, text }, SETTINGS.plain), undefined, text);
    }
  }
});

function resultOf(call: () => unknown) {
  try {
    return call();
  } catch (error) {
    if (error instanceof RunError || error instanceof CompileError) return 'stopped';
    throw error;
  }
}

test('calling the result is calling the original in reverse', (t) => {
  let finished = 0;
  for (const { text } of samples) {
    const sub = choicesOf(text).at(-1);
    if (!sub) continue;
    const [original, inverse] = [text, invert(text, { sub })].map((each) =>
      compile(each, { optimise: false }),
    );
    for (const value of [0, 1, 3]) {
      const args = original.checked.findRoutine(sub)!.parameters.map((_, index) => value * (index + 1));
      const expected = resultOf(() => original.rcall(sub, args, { maxCycles: 200_000 }));
      const maxCycles = expected === 'stopped' ? 50_000 : 2_000_000;
      t.deepEqual(
        resultOf(() => inverse.call(sub, args, { maxCycles })),
        expected,
        `${sub} ${args}\n${text}`,
      );
      if (expected !== 'stopped') finished++;
    }
  }
  t.true(finished >= COUNT / 2, `only ${finished} calls finished`);
});
