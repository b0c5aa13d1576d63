import test from 'ava';
import { Machine } from '../../simulator/machine.js';
import { janus } from '../../src/languages/janus/language.js';
import { compile } from '../../src/run/compile.js';
import { explainStop } from '../../src/run/explain.js';
import { errorsOf } from './helpers.js';

/** The statements start on line 2. */
const inMain = (statements) =>
  `procedure main() int x int y = 3 int a[3] stack s\n${statements}\nprocedure f(int p, int q[]) p += q[0]`;

const MISTAKES = {
  'x = 1': '2:3 syntax: this would lose the value of `x`, so it could not be undone',
  'x++': '2:2 syntax: Janus has no `++`',
  'x +=\ny += 1': '2:3 syntax: expected an expression after `+=`',
  'x += (y + 1': '2:11 syntax: expected `)` after `1`',
  'x += y + 1)': '2:11 syntax: `)` cannot follow `1`',
  'x <-> y': '2:3 syntax: a swap is written `<=>`',
  'f(x, a)': '2:1 unknown-statement: there is no statement `f`',
  'while x < 3 do\nx += 1\nend': '2:1 unknown-statement: Janus has no `while`',
  'if x = 0 and y = 0 then skip fi x = 0': '2:10 syntax: Janus has no `and`',
  'if x = 0\ny += 1\nfi x = 0': '2:8 syntax: expected `then` after `0`',
  'if x = 0 then\ny += 1\nend': '4:1 syntax: `end` has no place here, in the `if` of line 2',
  'if x = 0 then\nskip\nfii x = 0': '4:1 unknown-statement: there is no statement `fii`',
  'local int t\nif x = 0 then\ndelocal int t':
    '3:1 syntax: this `if` has no `fi` before the `delocal` on line 4',
  'from x = 0\nx += 1\nuntil x = 3': '3:1 syntax: the statements of a `from` need `do` or `loop` before them',
  'iterate i = 0 to 3\nx += i\nend': '2:9 syntax: expected `int` after `iterate`, but found `i`',
  'local int t\ndelocal int u': '3:13 syntax: this `delocal` ends `u`, but the `local` on line 2 has `t`',
  'local int t\ndelocal stack t': '3:9 syntax: `t` is a stack here, but a number in the `local` on line 2',
  'local int t\ndelocal int t = t': '3:17 alias: the `delocal` of `t` reads `t` itself',
  'local int x\ndelocal int x': '2:11 duplicate-name: `x` is already declared, on line 1',
  'int size': '2:5 syntax: `size` is a reserved word, so it cannot be a name',
  'skip int z': '2:6 syntax: a plain declaration can stand only at the start of `main`',
  'int z[]': '2:1 type: the size of `z` is missing',
  'int z[2] = {1, 2, 3}': '2:19 out-of-bounds: this list is too long: `z` has room for 2 elements here',
  'print("a\\q")': '2:9 syntax: a string cannot have `\\q`',
  'print("abc)': '2:7 syntax: this string does not end on its line',
  'x += 1\u200B': '2:6 syntax: there is an invisible character here, U+200B',
  'printf("%d", a)': '2:9 type: `%d` cannot print `a`, which is an array',
  'call f(s, a)': '2:8 type: `s` is a stack, but `p` of `f` is a number',
  'push(s, x)': '2:6 type: `push` takes the number first, then the stack',
  'print(x)': '2:7 syntax: `print` takes only a string',
  'x += size(a[0])': '2:12 syntax: `size` takes a whole variable, with no index',
  'if x = 0 then skip': '2:1 syntax: this `if` has no `fi` before the end of its procedure',
  'call main()': '2:6 unknown-name: `main` cannot be called',
  'assert !x': '2:8 type: `!` needs a condition, but `x` is a number',
  'a[x] <=> x': '2:3 alias: this changes `x` and also reads it',
  'pop(a[size(s)], s)': '2:12 alias: this changes `s` and also reads it',
  'constant int k = 1\ncall f(k, a)': '3:8 not-a-place: `k` is a `constant`, but `f` may change it, as `p`',
};

test('each mistake gets one message', (t) => {
  for (const [statements, message] of Object.entries(MISTAKES))
    t.deepEqual(errorsOf(inMain(statements)), [message]);
});

test('a missing `fi` does not hide a misspelt name', (t) => {
  t.is(errorsOf(inMain('if x = 0 then yy += 1')).length, 2);
});

const FOREIGN = [
  [inMain('u8 z'), '`u8`'],
  [inMain('local i32 z = 0 delocal i32 z = 0'), '`i32`'],
  [inMain('bool z'), '`bool`'],
  [inMain('char z[3]'), '`char`'],
  [inMain('int z, w'), 'several names'],
  [inMain('int[3] z'), 'sizes before the name'],
  [inMain('x += (int) y'), 'casts'],
  [inMain('push(1, s)'), '`push` of a value'],
  [inMain('show(a[0])'), '`show` of an element'],
  [inMain('printf("%s", a)'), '`%s`'],
  [inMain('call external g(x)'), '`external`'],
  [inMain('read x'), '`read`'],
  [inMain('stack t = {1}'), 'a stack that starts'],
  [`#define N 3\n${inMain('x += N')}`, '`#define`'],
  [`#include "a.ja"\n${inMain('call g()')}`, '`#include`'],
  [`struct P { int x }\n${inMain('P p p.x += 1')}`, '`struct`'],
  [`int g\n${inMain('g += 1')}`, 'global variables'],
  ['procedure f(x, y) x += y', 'parameters without types'],
  ['n x\nprocedure f\n  n : x\nprocedure main\n  call f', '1982'],
  ['void main() { int x; x += 1; }', 'C-like'],
];

test('what other dialects have is refused by name', (t) => {
  for (const [text, name] of FOREIGN) {
    const errors = errorsOf(text);
    t.is(errors.length, 1, text);
    t.true(errors[0].includes(' unsupported: ') && errors[0].includes(name), errors[0]);
  }
  t.deepEqual(
    errorsOf(inMain('int char int end int string iterate int i = 0 to end char += string end')),
    [],
  );
});

test('a title above the program is not taken for global variables', (t) => {
  t.deepEqual(errorsOf(`Sorting\n${inMain('skip')}`), ['1:1 syntax: `Sorting` stands outside any procedure']);
  t.regex(errorsOf(`n\n${inMain('n += 1')}`)[0], /global variables/);
});

test('a suggestion can be applied', (t) => {
  for (const statements of [
    'cal f(x, a)',
    'call F(x, a)',
    'X += 1',
    'x++',
    'pop(s, x)',
    'assert !y',
    'printf("%d", s)',
    'assert x ≠ 1',
    'local int t delocal int u',
  ]) {
    const lines = inMain(statements).split('\n');
    const [{ column, endColumn, replacement }] = janus.analyse(lines.join('\n')).errors;
    lines[1] = lines[1].slice(0, column - 1) + replacement + lines[1].slice(endColumn - 1);
    t.deepEqual(errorsOf(lines.join('\n')), [], statements);
  }
});

test('warnings', (t) => {
  const text =
    'procedure g(int u) skip\nprocedure main()\nlocal int t = 1, int v\nt += 2\ndelocal int t = 1, int v';
  t.deepEqual(
    janus
      .analyse(text)
      .warnings()
      .map(({ line, code }) => `${line} ${code}`),
    ['1 unused-routine', '1 unused-parameter', '3 unused-local', '5 not-zero'],
  );
});

const VIOLATIONS = {
  'if empty(s) && a[1] < y then push(x, s) fi empty(s) && a[1] < y':
    '`empty(s) && a[1] < y` must be true after the `then` branch, but is false (`size(s)` is 1, `a[1]` is 0, `y` is 3)',
  'assert y < 3 && a[y] = 0 || !empty(s) && top(s) = 1':
    '`y < 3 && a[y] = 0 || !empty(s) && top(s) = 1` must be true, but is false (`y` is 3, `size(s)` is 0)',
  'from x < 2 loop x += 1 until x = y':
    '`x < 2` must be false when this loop comes round, but is true (`x` is 1)',
  'local int t t += y delocal int t = y + 1': '`t` must be 4 when it ends here, but is 3',
  'local int t[y] = {y} y += 1 delocal int t[y - 1] = {y}':
    'this element must be 4 when its array ends here, but is 3',
  'iterate int i = y to 0 skip end': '`i` starts at 3 and goes in steps of 1, so it never lands on 0',
  'x += y << 30': '3 << 30 is outside the range of an `int`',
  'x -= 2147483647 x -= 1 y += -x': '-(-2147483648) is outside the range of an `int`',
  'x += size(a) * 1000000000': '3 * 1000000000 is outside the range of an `int`',
  'x += 99999 local int t[x][x] skip delocal int t[x][x]':
    'there is no room for an array of 99999 by 99999 elements',
  'x += top(s)': 'the stack `s` is empty',
  'a[y] += 1': 'index 3 is outside `a`, whose elements are 0 to 2',
  'call f(a[0], a)': 'this changes `p` and also reads `q[0]`, but both are `a[0]`',
  'error("no\\u001b")': 'no␛',
};

test('a violation is put in the words of Janus', (t) => {
  for (const [statements, message] of Object.entries(VIOLATIONS)) {
    const program = compile(inMain(statements), { optimise: false });
    const machine = new Machine(program);
    t.is(explainStop(program.build, machine, machine.run())?.message, message);
  }
});
