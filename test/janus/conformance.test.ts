/** Every Janus case and sample says in its comments what it must do. A new case is a new file. */
import test from 'ava';
import { Machine } from '../../simulator/machine.js';
import { janus } from '../../src/languages/janus/language.js';
import { assemble } from '../../src/pal/assemble.js';
import { compile } from '../../src/run/compile.js';
import { observe } from '../conformance/observe.js';
import { janusCasesIn } from './helpers.js';
import { interpret } from './oracle/interpret.js';

for (const { file, text, output, errors, wrap } of ['test/conformance/janus', 'samples'].flatMap(
  janusCasesIn,
)) {
  test(file, (t) => {
    const analysis = janus.analyse(text, { file, wrap });
    if (!analysis.program)
      return t.deepEqual(
        analysis.errors.map(({ code, line }) => ({ code, line })),
        errors,
      );
    const [error] = errors;
    for (const optimise of [false, true]) {
      const program = compile(text, { file, optimise, wrap });
      const seen = observe(program, { engine: 'interpreter', input: [] });
      t.like(seen, {
        ending: error?.code ?? 'finished',
        line: error?.line,
        output,
        litter: [],
        unrestored: [],
      });
      t.deepEqual(observe(program, { engine: 'wasm', input: [] }), seen, 'the engines agree');
    }
    const { output: expected, violation } = interpret(text, wrap);
    t.deepEqual([expected, violation?.line], [output, error?.line], 'the oracle agrees');
    if (error) return t.true(violation.codes.includes(error.code));

    for (const portable of [false, true]) {
      const machine = new Machine(assemble(compile(text, { file, wrap, portable }).pal));
      t.like(
        { ...machine.run(), output: machine.output },
        { reason: 'finished', output },
        'the assembly stands alone',
      );
    }
    if (file.startsWith('samples')) t.deepEqual(analysis.warnings(), []);
  });
}
