import test from 'ava';
import { assertReversible } from '../../src/index.js';
import { parseNamedArguments } from '../../src/run/named-arguments.js';
import { failure, fault, janus, passes, routines, wrongWhen } from './helpers.js';

test('the contents of a passed array are drawn and shrunk', (t) => {
  const error = failure(t, fault('arrays.r'), { sub: 'sort2', args: ['table'], runs: 100 });
  t.like(error, { check: 'violation', args: { a: 'table' }, statics: { table: [1, 0] } });
  t.regex(error.message, /fix them with `statics: \{ table: \[\] \}`/);
  t.regex(error.message, /pendulum debug arrays\.r --sub sort2 --arg a=table --arg table=1,0 --continue/);
});

test('a static word that the routine reaches is drawn, also through a call or a pointer', (t) => {
  t.deepEqual(failure(t, fault('arrays.r'), { sub: 'clamp' }).statics, { g: 101 });
  const clamp = '(defword g 0) (defword other 0) (defsub clamp (p) (if ((* p) > 9) then ((* p) -= 9)))';
  t.deepEqual(failure(t, routines(`${clamp} (defsub f () (other ++) (call clamp (& g)))`), {}).statics, {
    g: 10,
  });
});

test('a call that fixes every argument is that one case, unless it asks for draws', (t) => {
  const program = fault('arrays.r');
  const once = { passed: 1, skipped: 0, overBudget: 0, coverage: 'one', args: [[1, 2]] };
  t.like(assertReversible(program, { sub: 'sort2', args: ['table'], seed: 1 }), once);
  t.like(assertReversible(program, { sub: 'clamp', args: [] }), { coverage: 'one', statics: { g: 0 } });
  const statics = { table: { min: 5, max: 6 } };
  t.deepEqual(failure(t, program, { sub: 'sort2', args: ['table'], statics }).statics, { table: [6, 5] });
});

test('static data can be bounded and fixed by name', (t) => {
  const program = fault('arrays.r');
  t.like(passes(program, { sub: 'clamp', statics: { g: { min: 50, max: 100 } } }), {
    passed: 51,
    coverage: 'every',
  });
  t.like(passes(program, { sub: 'clamp', statics: { g: 7 } }), { passed: 1, statics: { g: 7 } });
  const ordered = [
    { min: 0, max: 3 },
    { min: 3, max: 5 },
  ];
  t.like(passes(program, { sub: 'sort2', args: ['table'], statics: { table: ordered } }), { passed: 12 });
});

test('the data as loaded is always a case', (t) => {
  const program = wrongWhen(
    '',
    '(((a _ 0) * (a _ 1)) = 1000730021)',
    '(defarray a 10007 100003) (defmain m ((a _ 0) ++))',
  );
  t.like(failure(t, program, { runs: 1 }), { check: 'violation', statics: {} });
});

test('a table that nothing changes is drawn only if asked for', (t) => {
  const source = `(defarray box 2 0 3 1) (defarray back 1 3 0 2) (defword mask 3)
    (defsub f (x) (assert (x = (x & mask))) (scope y (y <- (box _ x)) (x -> (back _ y)) (x <-> y)))`;
  t.true(passes(routines(source)).passed >= 4);
  t.is(
    failure(t, routines(source), { statics: { box: { min: 0, max: 3 } } }).diagnostics[0].code,
    'not-zero',
  );
  t.is(
    failure(t, routines(`${source} (defsub spoil () ((back _ 1) ++))`), {}).diagnostics[0].code,
    'not-zero',
  );
});

test('a word that holds an address keeps it, and what it points to is drawn', (t) => {
  const data = '(defarray items 0 0) (defword cursor items) (defsub advance () (cursor ++))';
  t.true(passes(routines(`${data} (defsub f (x) ((* cursor) += x))`)).passed > 60);
  t.deepEqual(failure(t, wrongWhen('', '((cursor _ 1) > 7)', data), {}).statics, { items: [0, 8] });
});

test('in a linked list the items are drawn and the links are not, and no item is taken for a link', (t) => {
  const list =
    '(defspace other 32) (defarray first 10 second) (defarray second 20 0) (defsub bump () (((first _ 1) _ 0) ++) ((other _ 0) ++))';
  t.true(passes(routines(`${list} (defsub f (sum) (sum += ((first _ 1) _ 0)))`)).passed > 60);
  t.deepEqual(failure(t, wrongWhen('', '(((first _ 1) _ 0) > 99)', list), {}).statics, { second: [100, 0] });
  t.deepEqual(
    failure(t, wrongWhen('', '((other _ 3) > ((first _ 1) _ 0))', list), { statics: { second: [] } }).statics,
    { other: { 3: 21 } },
  );
});

test('a parameter that is used as an address gets an array of its own, with bounds', (t) => {
  t.deepEqual(failure(t, fault('arrays.r'), { sub: 'sort2' }).args, { a: [1, 0, 0, 0, 0, 0, 0, 0] });
  t.is(passes(fault('arrays.r'), { sub: 'reverse', args: { count: { min: 0, max: 8 } } }).coverage, 'sample');
  const { args, message } = failure(t, fault('arrays.r'), { sub: 'reverse' });
  t.is(args.count, 9);
  t.regex(message, /`array` was given 8 words: bound the arguments to fit/);
});

test('an array is made long enough for a routine that keeps to some length', (t) => {
  t.true(
    passes(routines('(defsub f (a n) (assert (n <u 50)) (for i = 1 until n ((a _ i) += (a _ (i - 1)))))'))
      .passed > 60,
  );
  t.true(passes(janus('procedure f(int a[], int x) iterate int i = 0 to 9 x ^= a[i] end')).passed > 60);
  const pastTheEnd =
    '(defspace ten 10) (defsub f (a) (for i = 0 to 10 ((a _ i) ++))) (defmain m (call f ten))';
  t.is(failure(t, routines(pastTheEnd), {}).diagnostics[0].code, 'out-of-bounds');
});

test('data that is reached by a computed address is drawn', (t) => {
  const data =
    '(defarray a 1 2) (defarray b 3 4) (defconst gap (b - a)) (defsub swap () ((a _ 1) <-> (b _ 1)))';
  t.deepEqual(
    failure(t, wrongWhen('', '(((a + (gap * (phase & 1))) _ 0) > 50)', `${data} (defword phase 0)`), {
      statics: { phase: 1 },
    }).statics.b,
    [51, 0],
  );
});

test('zeros that a whole program never changes are a table too', (t) => {
  const mode = '(defword mode 0)';
  t.deepEqual(failure(t, wrongWhen('', 'mode', mode), {}).statics, { mode: 1 });
  t.is(passes(wrongWhen('', 'mode', `${mode} (defmain m (call f))`)).coverage, 'one');
});

test('a size that the routine names is drawn, and sizes differ if the precondition says how', (t) => {
  const long = janus('procedure f(int a[]) if size(a) > 20 then a[0] ^= a[size(a) - 21] fi size(a) > 20');
  t.regex(failure(t, long, {}).message, /a = \{0\}\*21\n/);
  t.true(
    passes(janus('procedure f(int a[], int b[]) assert size(b) = size(a) + 1 b[size(a)] ^= a[0]')).passed >
      30,
  );
});

test('a long list is shown by its words that are not 0', (t) => {
  const { message } = failure(t, wrongWhen('a', '((a _ 90) > 5)'), {});
  t.regex(message, /case: a = \[0\]\*91, a\[90\] = 6\n[^]*--arg 'a=\[0\]\*91' --arg 'a\[90\]=6' --continue/);
});

test("the debugger's arguments in a failure lead to the same violation", (t) => {
  for (const [program, options] of [
    [
      routines(
        '(defword g 0) (defsub inner (x) (if (x > g) then (x -= 3))) (defsub f (g) (assert (g = 4)) (call inner g))',
      ),
    ],
    [wrongWhen('a', '((a _ 90) > (big _ 70000))', '(defspace big 100000)')],
    [wrongWhen('a b', '((a _ 0) > (b _ 1))', '(defspace a 2) (defspace b 2)'), { args: ['b', 'a'], runs: 5 }],
    [
      janus(
        'procedure f(int m[][], stack s) m[0][0] ^= 1 assert size(s) < 20 || top(s) <= m[size(m) - 1][0]',
      ),
    ],
  ] as const) {
    const { message, diagnostics } = failure(t, program, options);
    const texts = [.../debug it: .*/.exec(message)[0].matchAll(/--arg '?([^' ]+)/g)].map(([, text]) => text);
    const { args, statics } = parseNamedArguments(program.checked, 'f', texts);
    t.is(
      t.throws(() => program.call('f', args, { statics }))['diagnostics'][0].message,
      diagnostics[0].message,
    );
  }
});

test('a static word is passed by reference', (t) => {
  const program = routines('(defword g 3) (defword h 4) (defsub f (x) (assert (x > 0)) (x += g))');
  t.deepEqual(assertReversible(program, { sub: 'f', args: ['h'] }).args, [7]);
  t.true(passes(program, { args: ['h'] }).passed > 30);
  t.is(failure(t, program, { args: ['g'] }).diagnostics[0].code, 'alias');
});

test('a word deep in a large array is drawn where the routine looks', (t) => {
  const big = '(defspace big 1000000)';
  t.deepEqual(failure(t, wrongWhen('', '((big _ 654321) < -5)', big), {}).statics, { big: { 654321: -6 } });
});

for (const [parameters, condition, smallest] of [
  ['x', '(((x ^ #x5555) + 3) = 70000)', { x: 69997 ^ 0x5555 }],
  ['x y z', '((x = 1234) && (y = -77) && (z > 99999))', { x: 1234, y: -77, z: 100000 }],
  ['x y', '((x > 5000) && (y = (x + 1)))', { x: 5001, y: 5002 }],
  ['x', '((x > 5000) && (x < 9000) && ((x & (x - 1)) = 0))', { x: 8192 }],
] as const) {
  test(`a fault when ${condition} is found and shrunk`, (t) => {
    const program = wrongWhen(parameters, condition);
    for (let seed = 0; seed < 5; seed++) t.deepEqual(failure(t, program, { seed }).args, smallest);
  });
}

for (const [name, body] of Object.entries({
  updates: '(x += y) (x ^= 77) (x <-> z) (if (z = 1000) then (z ++))',
  'nested branches': '(if (x > 1000000) then (if (y != 4242) then () else (if (z = (x + 7)) then (z ++))))',
  'a branch whose end is rarely wrong':
    '(if (x = 0) then (y += 5) else (z ^= x) fi ((x = 0) || (z = 99999)))',
})) {
  test(`the draws aim through ${name}`, (t) => {
    t.is(
      failure(t, routines(`(defsub f (x y z) ${body})`), { runs: 20 }).diagnostics[0].code,
      'condition-changed',
    );
  });
}

test('a helper that is also passed an address does not make a number one', (t) => {
  const program = routines(
    '(defspace a 4) (defsub f (x) (x ++)) (defsub g (p) (with (call f p) ((* p) ++)))',
  );
  t.true(passes(program).passed > 60);
});

test('a pointer that is stepped along gets more than one word', (t) => {
  t.true(passes(routines('(defsub f (p s) (for q = p until (p + 12) (s += (* q))))')).passed > 60);
});

test('the rare constant is the smallest case', (t) => {
  t.deepEqual(failure(t, fault('rare.r'), { sub: 'rare', runs: 1 }).args, { x: 255 });
});

test('sorted contents are drawn', (t) => {
  const source = `(defspace a 12) (defsub f () (scope n
    (with (for i = 1 to 11 (n += ((a _ (i - 1)) < (a _ i)))) (assert (n < 11)))))`;
  t.is(failure(t, routines(source), { runs: 1 }).check, 'violation');
});

test('the precondition aims the draws', (t) => {
  const narrow =
    '(defsub f (a b c) (assert ((a > 70000) && (b = (a + 12345)) && ((c & 255) = 77))) (a += c))';
  const { passed, skipped } = passes(routines(narrow), { runs: 300 });
  t.true(passed > 250 && passed > skipped, `${passed} passed, ${skipped} skipped`);
});

test('the verdict says whether it was one case, a sample or every case', (t) => {
  const program = routines('(defsub f (n x) (assert ((n >= 3) && (n < 9))) (x += n))');
  t.is(assertReversible(program, { sub: 'f', args: [3, 0] }).coverage, 'one');
  t.is(passes(program).coverage, 'sample');
  t.like(passes(program, { args: { x: 1 } }), { coverage: 'every', passed: 6 });
});

test('a draw that never ends is named, and is no pass', (t) => {
  const error = failure(t, fault('budget.r'), { sub: 'hang', maxCycles: 10_000 });
  t.like(error, { check: 'inconclusive', args: { x: -1 } });
  t.regex(error.message, /could not be shown to be reversible[^]*did not finish: x = -1[^]*bound the inputs/);
});

test('a fault that takes more than the budget to reach is found', (t) => {
  t.deepEqual(failure(t, fault('budget.r'), { sub: 'slow', runs: 1 }).args, { n: 1000001, s: 0 });
});

test("Janus's arrays, matrices and stacks are drawn at several sizes", (t) => {
  const reverse = (last) =>
    janus(`procedure f(int a[]) iterate int i = 0 to ${last} a[i] <=> a[size(a) - 1 - i] end`);
  t.true(passes(reverse('size(a) / 2 - 1')).passed > 60);
  t.like(failure(t, reverse('(size(a) - 1) / 2'), {}), {
    args: { a: [0] },
    diagnostics: [{ code: 'alias' }],
  });
  const corner = janus('procedure f(int m[][]) if m[1][0] > 4 then m[1][0] -= 4 fi m[1][0] > 4');
  t.deepEqual(failure(t, corner, {}).args.m[1], [5, 0, 0]);
  const drop = janus(
    'procedure f(stack s) assert size(s) > 1 local int x = 0 pop(x, s) delocal int x = top(s)',
  );
  t.regex(failure(t, drop, {}).message, /s = <(0, 1|1, 0)\]/);
});
