/** What editors and the debugger ask of the language, and its limits. */
import test from 'ava';
import { janus } from '../../src/languages/janus/language.js';
import { MAX_NESTING, MAX_SOURCE_SIZE, MAX_STACKS, STACK_WORDS } from '../../src/model/limits.js';
import { compile } from '../../src/run/compile.js';
import { SourceFile, spanLine, spanText } from '../../src/text/source.js';
import { errorsOf, run } from './helpers.js';

test('definitions and their uses survive errors', (t) => {
  const text =
    'procedure f(int a[], constant int k)\nlocal int t = k\na[t] = 1\na[t] += nothing\ndelocal int t = k\nprocedure main()\nint v[2]\ncall f(v, 1)';
  const { errors, definitions } = janus.analyse(text);
  t.deepEqual(
    errors.map(({ line }) => line),
    [3, 4],
  );
  t.deepEqual(
    definitions().map(({ kind, name, uses }) => `${kind} ${name} ${uses.map(spanLine)}`),
    ['routine f 8', 'routine main ', 'parameter a 4', 'parameter k 2,5', 'local t 4,5', 'data v 8'],
  );
  t.deepEqual(definitions()[0].parameters, ['int a[]', 'constant int k']);
  t.is(spanText(definitions()[4].visibleIn), '\na[t] = 1\na[t] += nothing\ndelocal int t = k');
});

test('a name may have any letters, and its accents may be composed or not', (t) => {
  t.is(run('procedure main() int größe gro\u0308ße += 1').output, 'größe = 1\n');
});

test('a call of a missing procedure in a branch stops the run only if it is reached', (t) => {
  const text = (value) => `procedure main() int x = ${value} if x then call abstract(x) fi x`;
  t.like(janus.analyse(text(0)).warnings(), [{ code: 'unknown-name', severity: 'warning' }]);
  t.deepEqual([run(text(0)).ending, run(text(1)).ending], ['finished', 'unknown-name']);
  t.is(errorsOf(`${text(0)} x += y`).length, 2);
  t.is(errorsOf(`${text(0)} procedure abstrakt(int x) skip`).length, 1);
});

test('an unknown name in a procedure that `main` never calls does not keep `main` from running', (t) => {
  const text = (statement) =>
    `procedure stale(int x) x += gone procedure user(int x) call stale(x) procedure main() int x ${statement}`;
  t.is(run(text('x += 1')).output, 'x = 1\n');
  const { checked } = compile(text('skip'), { language: 'janus' });
  t.true(checked.warnings.some(({ code }) => code === 'unknown-name'));
  t.throws(() => checked.findRoutine('user'), { message: /there is no variable `gone`/ });
  t.like(janus.analyse(text('skip'), { requireMain: false }).errors, [{ code: 'unknown-name' }]);
  t.deepEqual(errorsOf(text('call user(x)')), ['1:29 unknown-name: there is no variable `gone` here']);
  t.is(errorsOf(text('x += nil')).length, 2);
  t.is(errorsOf(text('skip procedure typo(int count) cuont += 1')).length, 2);
});

test('tokens', (t) => {
  const source = new SourceFile('test.ja', 'end += a[0x1] /* c */ end "s" @');
  t.is(
    janus
      .tokens(source)
      .map(({ kind }) => kind)
      .join(' '),
    'name operator name punctuation number punctuation comment keyword string invalid',
  );
});

test('an expression sees the variables of main, and is checked', (t) => {
  const { program } = janus.analyse('procedure main() int m[2][2] stack s');
  t.is(janus.analyseExpression('m[1][size(s)]', program).kind, 'element');
  t.throws(() => janus.analyseExpression('top(m)', program), { message: /error\[type\]/ });
  t.throws(() => janus.analyseExpression('m[', program), { message: /expected an expression after `\[`/ });
});

const codesOf = (text) => janus.analyse(text).errors.map(({ code }) => code);

test('nesting has a limit', (t) => {
  const nestings = [
    (n) => `x += ${'('.repeat(n)}y${')'.repeat(n)}`,
    (n) => `x += ${'-'.repeat(n)}y`,
    (n) => `x += y${' ^ y'.repeat(n)}`,
    (n) => `x += ${'y ? 1 : '.repeat(n)}2`,
    (n) => `${'if y then '.repeat(n)}skip${' fi y'.repeat(n)}`,
    (n) =>
      Array.from({ length: n }, (_, index) => `int t${index}`).reduce(
        (body, local) => `local ${local} ${body} delocal ${local}`,
        'skip',
      ),
    (n) => Array.from({ length: n }, (_, index) => `skip ancilla int t${index}`).join(' '),
  ];
  for (const nest of nestings) {
    const program = (n) => `procedure main() int x int y ${nest(n)}`;
    t.deepEqual(codesOf(program(MAX_NESTING)), [], nest(1));
    t.deepEqual(codesOf(program(MAX_NESTING + 1)), ['limit'], nest(1));
  }
});

test('size has limits', (t) => {
  t.deepEqual(codesOf(`procedure main() skip${' '.repeat(MAX_SOURCE_SIZE)}`), ['limit']);
  t.deepEqual(codesOf('procedure main() int a[65536][65536][65536]'), ['limit']);
  t.deepEqual(codesOf('procedure main() int a[2000000000] = {1}'), ['limit']);
  t.is(errorsOf(`procedure main() ${'x = 1\n'.repeat(500)}`).length, 100);
});

test('the sizes of arrays count as parameters only where they are unknown', (t) => {
  const list = (count, item) => Array.from({ length: count }, (_, index) => item(index)).join(', ');
  const program = (count, size) =>
    `procedure f(${list(count, (index) => `int a${index}[]`)}) a0[0] += size(a${count - 1})
     procedure main() int n = 2 local int t[${size}] call f(${list(count, () => 't')}) show(t) delocal int t[${size}] = {2}`;
  t.is(run(program(29, '2')).output, 't[2] = {2, 0}\nn = 2\n');
  t.deepEqual(codesOf(program(30, '2')), ['too-many-arguments']);
  t.is(run(program(14, 'n')).output, 't[2] = {2, 0}\nn = 2\n');
  t.deepEqual(codesOf(program(15, 'n')), ['too-many-arguments']);
  t.throws(() => compile(program(29, '2')).checked.findRoutine('f'), { message: /too-many-arguments/ });
});

test('a stack holds a million items, and a thousand can be live', (t) => {
  const filled = (
    count,
  ) => `procedure fill(stack s) iterate int i = 1 to ${count} local int x = i push(x, s) delocal int x end
    procedure main() int n local stack s call fill(s) n += size(s) uncall fill(s) delocal stack s`;
  t.like(run(filled(STACK_WORDS - 1)), { output: `n = ${STACK_WORDS - 1}\n`, litter: [], unrestored: [] });
  t.is(run(filled(STACK_WORDS)).ending, 'stack-overflow');
  const nested = (
    count,
  ) => `procedure nest(int n) if n > 0 then local stack s push(n, s) call nest(top(s) - 1) pop(n, s) delocal stack s fi n > 0
    procedure main() int n = ${count} call nest(n)`;
  t.like(run(nested(MAX_STACKS)), { output: `n = ${MAX_STACKS}\n`, litter: [], unrestored: [] });
  t.is(run(nested(2 * MAX_STACKS)).ending, 'stack-overflow');
});

test('a local array that has no room is a violation', (t) => {
  t.is(
    run('procedure main() int n = 1000000000 local int t[n] skip delocal int t[n]').ending,
    'stack-overflow',
  );
});
