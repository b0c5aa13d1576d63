/** Every program under test/conformance says in its comments what it must do. A new case is a new file. */
import test from 'ava';
import { Machine } from '../simulator/machine.js';
import { compile } from '../src/run/compile.js';
import { assemble } from '../src/pal/assemble.js';
import { CompileError } from '../src/text/diagnostic.js';
import { observe } from './conformance/observe.js';
import { linesUnfitForPendVm, shiftsUnfitForPendVm } from './conformance/pendvm.js';
import { casesIn, runnableCases } from './oracle/cases.js';

const MAX_CYCLES = 5e8;

/** The interpreter follows a long run, such as a benchmark's, only this far. */
const INTERPRETED_CYCLES = 3e6;

for (const optimise of [false, true]) {
  const level = optimise ? '-O' : '-O0';

  for (const { file, text, input, output, errors } of [
    ...runnableCases(),
    ...casesIn('test/bench/programs'),
  ]) {
    test(`${file} at ${level}`, (t) => {
      const program = compile(text, { file, optimise });
      const conditions = { engine: 'wasm', input, maxCycles: MAX_CYCLES } as const;
      const seen = observe(program, conditions);
      const [error] = errors;
      t.like(seen, error ? { ending: error.code, line: error.line } : { ending: 'finished', output });
      t.deepEqual(seen.litter, []);
      t.deepEqual(seen.unrestored, []);
      const shorter = { ...conditions, maxCycles: INTERPRETED_CYCLES };
      const translated = seen.cycles < INTERPRETED_CYCLES ? seen : observe(program, shorter);
      t.deepEqual(observe(program, { ...shorter, engine: 'interpreter' }), translated, 'the engines agree');
      t.deepEqual(linesUnfitForPendVm(program.pal), []);
      if (error) return;

      // The printed PAL carries no checks, so this also shows that they cost no cycles.
      const assembled = assemble(program.pal);
      t.deepEqual(assembled.warnings, []);
      const machine = new Machine(assembled, conditions);
      t.is(machine.run(conditions).reason, 'finished');
      t.like(machine, { output, cycle: seen.cycles });
      t.deepEqual(observe(program, { ...conditions, checks: false }), seen, 'checks change nothing');
      t.deepEqual(shiftsUnfitForPendVm(assembled, input, INTERPRETED_CYCLES), []);
    });
  }

  for (const { file, text, errors } of casesIn('test/conformance/refused')) {
    test(`${file} at ${level}`, (t) => {
      const { diagnostics } = t.throws(() => compile(text, { file, optimise }), { instanceOf: CompileError });
      const reported = diagnostics.filter(({ severity }) => severity === 'error');
      t.deepEqual(
        reported.map(({ code, line }) => ({ code, line })),
        errors,
      );
    });
  }
}

test('each thing that PendVM cannot take is noticed', (t) => {
  const unfit = [
    'PendVM wants its header first',
    'ORIX $3 $4 1',
    'SLTIX $3 $4 1',
    'ADD $3, $4',
    'ADD R3 $4 + 1',
    'ANDX $3 $4 $3',
    'x: DATA x',
    'fifteen_letters: START',
    'größe: START',
    `START ;${'.'.repeat(250)}`,
  ];
  t.deepEqual(linesUnfitForPendVm([...unfit, 'x: BEQ $3 $3 x ; größe', 'ADDI $3 -x'].join('\n')), unfit);
  t.deepEqual(shiftsUnfitForPendVm(assemble('START\nADDI $3 -1\nSRAVX $4 $5 $3\nFINISH'), [], 10), [-1]);
});
