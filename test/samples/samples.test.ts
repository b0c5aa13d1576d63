import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import test from 'ava';
import { compile } from '../../src/index.js';
import { complete } from '../../src/run/task.js';
import { runTest } from '../../src/testing/run-test.js';
import { observe } from '../conformance/observe.js';
import { linesUnfitForPendVm } from '../conformance/pendvm.js';
import { casesIn } from '../oracle/cases.js';
import { interpret } from '../oracle/oracle.js';

const samples = casesIn('samples');

for (const { file, text, input, output, errors } of samples) {
  for (const optimise of [false, true]) {
    test(`${file} prints what it says at ${optimise ? '-O' : '-O0'}, and runs back`, (t) => {
      const program = compile(text, { file, optimise });
      const seen = observe(program, { engine: 'auto', input });
      t.like(seen, { ending: errors[0]?.code ?? 'finished', line: errors[0]?.line, output });
      t.deepEqual([...seen.litter, ...seen.unrestored, ...linesUnfitForPendVm(program.pal)], []);
      for (const each of program.checked.tests) t.deepEqual(complete(runTest(program, each)).diagnostics, []);
      if (errors.length === 0) t.deepEqual(program.warnings, []);
    });
  }

  if (!text.includes('(defextern')) {
    test(`${file} prints the same under the oracle`, (t) => t.is(interpret(text, { file }).output, output));
  }
}

test('the index names every sample and filter', (t) => {
  const index = readFileSync('samples/README.md', 'utf8');
  const names = [
    ...samples.map(({ file }) => basename(file)),
    ...readdirSync('samples/filters').map((name) => `filters/${name}`),
  ];
  t.deepEqual(
    names.filter((name) => !index.includes(`](${name})`)),
    [],
  );
});
