import test from 'ava';
import { DebugError } from '../../src/debug/data/errors.js';
import { debug, debugPal, debugSample, palOf, stoppedAt, TOUR } from './helpers.js';

const SUM = '(defword x 3)\n(defword y 4)\n(defmain m\n(x += y)\n(y += x)\n(println x))';

test('an edit changes the future, and going back shows the data that would have led to it', (t) => {
  const session = stoppedAt(6, undefined, debug(SUM));
  t.like(session.set('x', 'x + 3'), { name: 'x', value: 10, formerly: 7 });
  t.like(session.edits, [{ name: 'x', before: 7, after: 10 }]);
  session.forward('continue');
  t.is(session.machine.output, '10\n');
  t.is(session.backward('continue').reason, 'start');
  t.is(session.describe(), 'at the start of the edited run: it begins with x = 9 (not 3), y = 1 (not 4)');
  t.is(session.forward('continue').reason, 'finished');
  t.is(session.machine.output, '10\n');
});

test('the new past may begin before cycle 0, or after it', (t) => {
  for (const [a, b, n, sign] of [
    [21, 34, 7, -1],
    [2, 3, 2, 1],
  ]) {
    const session = debugSample('fibonacci', { entry: { sub: 'fib', args: [0, 0, 5] } });
    session.forward('continue');
    session.backward('statement');
    session.set('a', a);
    session.set('b', b);
    t.is(session.backward('continue').reason, 'start');
    t.is(Math.sign(session.machine.cycle), sign);
    t.regex(
      session.describe(),
      new RegExp(`${sign < 0 ? 'earlier' : 'later'} than before: it begins with n = ${n} \\(not 5\\)$`),
    );
    t.is(session.timeline.first, session.machine.cycle);
    t.is(session.backward('statement').reason, 'start');
    session.forward('continue');
    t.is(session.describe(), `fib returned: a = ${a}, b = ${b}, n = 0`);
  }
});

test('going back stops where the new past breaks a rule, and can go forward again', (t) => {
  const text =
    '(defword x 1)\n(defmain m\n(if (x > 0) then\n(x += 5)\nfi (x > 5))\n(scope y\n(y += x)\n(println y)\n(y -= x)))';
  const session = stoppedAt(8, undefined, debug(text));
  session.set('y', 2);
  for (let tries = 0; tries < 2; tries++)
    t.like(session.backward('continue'), { reason: 'violation', diagnostic: { code: 'not-zero', line: 6 } });
  t.regex(session.describe(), /^no run leads to the edit/);
  t.like(session.forward('continue'), { reason: 'violation', diagnostic: { code: 'not-zero', line: 6 } });
  t.is(session.machine.output, '2\n');

  const other = stoppedAt(6, undefined, debug(text));
  other.set('x', 4);
  t.like(other.backward('continue'), { diagnostic: { code: 'condition-changed', line: 3 } });
});

test('an edit that mends a violation lets the run go on', (t) => {
  const session = debugSample('planted-bug');
  session.forward('continue');
  session.set('price', 250);
  t.is(session.failure, undefined);
  t.is(session.forward('continue').reason, 'finished');
});

test('cycles that were sound before an edit are checked again', (t) => {
  const session = debug('(defword i 1)\n(defarray a 1 2)\n(defmain m\n(i += 0)\n(println 1)\n((a _ i) ++))');
  session.forward('continue');
  session.goto(0);
  stoppedAt(5, undefined, session).set('i', 2);
  t.like(session.forward('continue'), { diagnostic: { code: 'out-of-bounds' } });
});

test('the checks still know of the calls in progress after going back to edit', (t) => {
  const text =
    '(defword w 1)\n(defword peek 0)\n(defsub f (v)\n(v ++)\n(if peek then (println w)))\n(defmain m\n(call f w))';
  const session = debug(text);
  t.is(session.forward('continue').reason, 'finished');
  session.addBreakpoint(5);
  session.backward('continue');
  session.set('peek', 1);
  t.like(session.forward('continue'), { diagnostic: { code: 'alias' } });
});

test('an edit of what was read is put down to the input', (t) => {
  const input = [20, 1];
  const session = debug(
    '(defword a 0)\n(defword b 6)\n(defmain m\n(read a)\n(read b)\n(a += b)\n(println a))',
    { input },
  );
  stoppedAt(7, undefined, session).set('a', 100);
  session.backward('continue');
  t.is(session.describe(), 'at the start of the edited run: it begins with input word 1 = 93 (not 20)');
  t.deepEqual(
    [[...session.input], input],
    [
      [93, 1],
      [20, 1],
    ],
  );
  session.forward('continue');
  t.is(session.machine.output, '100\n');
});

test('a variable of an outer frame is set where its callee has it', (t) => {
  const session = stoppedAt(5);
  session.set('a', 9, 1);
  t.deepEqual([session.evaluate('x'), session.evaluate('a', 1)], [9, 9]);
  t.like(session.forward('continue'), { diagnostic: { code: 'not-zero', line: 11 } });
});

test('an edit in the middle of a statement is made before it', (t) => {
  const session = stoppedAt(4, undefined, debug(SUM));
  const { cycle } = session.machine;
  session.goto(cycle + 3);
  session.set('y', 40);
  t.is(session.machine.cycle, cycle);
  session.forward('continue');
  t.is(session.machine.output, '43\n');
});

test('an edit of a copy that the compiler never checks is caught', (t) => {
  const session = stoppedAt(4);
  session.set('amount', 6);
  t.regex(session.forward('continue').diagnostic.message, /the edit leaves 1 in \$\d+/);
});

test('registers and words of a PAL program can be set', (t) => {
  const session = stoppedAt(20, undefined, debugPal());
  session.set('count', 10);
  session.set('$7', '$6 + 1');
  t.is(session.backward('continue').reason, 'start');
  t.regex(session.describe(), /begins with count = 7 \(not 0\), \$7 = 4 \(not 0\)$/);
});

test('edits that cannot be made say why, and change nothing', (t) => {
  const session = stoppedAt(4);
  const optimised = stoppedAt(
    17,
    undefined,
    debug(TOUR.replace('0 to 3', '0 to (total >> 4)'), { optimise: true }),
  );
  const pointing = stoppedAt(
    2,
    undefined,
    debug('(defarray a 1)(defarray b 2)(defsub f (p)\n(println (* p)))\n(defmain m (call f a))'),
  );
  for (const [edit, message] of [
    [() => session.set('squares', 1), /is an array/],
    [() => session.set('x + 1', 1), /not a place/],
    [() => session.set('x', 'nothing'), /`nothing`/],
    [() => session.set('(* 0)', 1), /holds an instruction/],
    [() => pointing.set('p', 'b'), /`p` points into `a`/],
    [() => optimised.set('total', 1), /without -O/],
  ] as const)
    t.throws(edit, { instanceOf: DebugError, message });
  t.deepEqual([session.edits, optimised.edits], [[], []]);
});

test('plain code computes rightly with a value that the program itself could never give a variable', (t) => {
  const session = stoppedAt(
    2,
    undefined,
    debug('(defsub f (n)\n(printf "%d %d" (n / 2) (n % 4)))\n(defmain m (call f 5))'),
  );
  session.set('n', -7);
  session.forward('continue');
  t.is(session.machine.output, '-3 -3');
});

test('a loop whose counter is set off its course stops, either way, until the counter is set back', (t) => {
  const inLoop = () => stoppedAt(4, 'i = 2', debug('(defword w 0)\n(defmain m\n(for i = 0 to 3\n(w += i)))'));
  const [session, other] = [inLoop(), inLoop()];
  session.set('i', 100);
  const ending = { reason: 'violation', diagnostic: { code: 'runaway-loop', line: 3 } };
  t.like(session.forward('continue'), ending);
  session.set('i', 1);
  t.is(session.forward('continue').reason, 'finished');
  t.is(session.evaluate('w'), 1 + 100 + 2 + 3);

  other.set('i', -5);
  t.like(other.backward('continue'), ending);
});

test('what the old past printed is gone at the start of a new one that prints less', (t) => {
  const text = '(defword n 3)\n(defmain m\n(for i = 1 to n (println i))\n(println 0))';
  const session = stoppedAt(4, undefined, debug(text));
  session.set('n', 1);
  session.backward('continue');
  t.is(session.machine.output, '');
  session.forward('continue');
  t.is(session.machine.output, '1\n0\n');
});

test('a new past is also held to the rules that can be checked only forward', (t) => {
  const text =
    '(defword w 1)\n(defword peek 0)\n(defsub f (v)\n(v ++)\n(if peek then (println w)))\n(defmain m\n(call f w)\n(println 0))';
  const session = stoppedAt(8, undefined, debug(text));
  session.set('peek', 1);
  t.like(session.backward('continue'), { reason: 'violation', diagnostic: { code: 'alias' } });
  t.regex(session.describe(), /^no run leads to the edit/);
});

test('a new past that reads less or more says so', (t) => {
  const text = '(defword n 2)\n(defspace a 3)\n(defmain m\n(for i = 0 until n (read (a _ i)))\n(println n))';
  for (const [n, said] of [
    [1, /words of input already read = 1/],
    [3, /reads more input than this run has/],
  ] as const) {
    const session = stoppedAt(5, undefined, debug(text, { input: [7, 8] }));
    session.set('n', n);
    session.backward('continue');
    t.regex(session.describe(), said);
  }
});

test('the arguments of a routine that is run alone can be seen and set before it begins', (t) => {
  const session = debugSample('fibonacci', { entry: { sub: 'fib', args: [0, 0, 10] } });
  t.deepEqual(session.variables(), { a: 0, b: 0, n: 10 });
  session.set('n', 5);
  session.forward('continue');
  t.is(session.describe(), 'fib returned: a = 8, b = 13, n = 0');
});

test('output that an interrupted run has taken back is read afresh when it is printed again', (t) => {
  const text =
    '(defword wide 0)\n(defmain m\n(for i = 1 to 100000 (if wide then (println) (println) else (println i)))\n(println 0))';
  const session = palOf(text);
  session.forward('continue');
  t.is(session.output.count, 100_001);
  session.set('wide', 1);
  const back = session.run({ kind: 'goto', cycle: -Infinity });
  back.next();
  back.return({ reason: 'interrupted' });
  session.forward('continue');
  t.is(session.output.count, session.machine.output.replace(/\n$/, '').split('\n').length);
});
