import test from 'ava';
import { compile } from '../../src/run/compile.js';
import { CompileError } from '../../src/text/diagnostic.js';
import { levels, run } from './helpers.js';

const nested = (depth, opening, innermost) =>
  Array.from({ length: depth }, (_, index) => opening(index)).join(' ') + innermost + ')'.repeat(depth);

const nestings = {
  'for … until': (depth) => nested(depth, (i) => `(for i${i} = x until (x + 1)`, '(println x)'),
  let: (depth) => nested(depth, (i) => `(let (v${i} <- (x ^ ${i})) (y += v${i}) (y -= v${i})`, '(println x)'),
  from: (depth) =>
    nested(depth, () => '(from (y = 0) do', '(println x)').replace(/\)(?=\)*$)(?<=\)\))/g, ' until x)'),
  '&&': (depth) => `(println ${nested(depth, () => '(x && ', '(x / x)')})`,
  '*': (depth) => `(println ${nested(depth, () => '(x * ', 'x')})`,
};

const programOf = (statement) => `(defword x 1) (defword y 0) (defmain m ${statement})`;

function outcomeOf(source, optimise) {
  try {
    return run(source, { optimise }).machine.output;
  } catch (error) {
    if (error instanceof CompileError) return error.diagnostics[0].code;
    throw error;
  }
}

for (const { optimise, level } of levels) {
  test(`forms nest 250 deep, and deeper they work or are refused, at ${level}`, (t) => {
    for (const [form, statement] of Object.entries(nestings)) {
      t.is(outcomeOf(programOf(statement(250)), optimise), '1\n', form);
      t.true(['1\n', 'limit'].includes(outcomeOf(programOf(statement(990)), optimise)), form);
    }
  });

  test(`endless recursion overflows the stack at ${level}`, (t) => {
    const { problem } = run('(defsub again ()\n(call again)) (defmain m (call again))', { optimise });
    t.like(problem, { code: 'stack-overflow', line: 2 });
  });
}

test('setups that double past the limit on instructions are refused', (t) => {
  const doubled = (depth) =>
    programOf(`${'(with '.repeat(depth)}(y ++)${' (x ++))'.repeat(depth)} (println x)`);
  t.is(run(doubled(10)).machine.output, '2\n');
  t.is(t.throws(() => compile(doubled(60)), { instanceOf: CompileError }).diagnostics[0].code, 'limit');
});

test('a chain of 3,000 calls compiles and runs', (t) => {
  const routines = Array.from({ length: 3000 }, (_, i) => `(defsub f${i} (n) (n ++) (call f${i + 1} n))`);
  const source = `${routines.join('\n')} (defsub f3000 (n) (println n)) ${programOf('(call f0 y)')}`;
  t.is(run(source).machine.output, '3000\n');
});
