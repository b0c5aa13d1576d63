import test from 'ava';
import { DebugSession } from '../../src/debug/session.js';
import { compile } from '../../src/run/compile.js';
import { complete } from '../../src/run/task.js';
import { changesOf, debug, stoppedAt, TOUR } from './helpers.js';

const named = (session: DebugSession, way: 'forward' | 'backward' = 'forward') =>
  changesOf(session, way).map(({ name, after }) => `${name} ${after}`);

test('a watchpoint covers a whole array, or a slice', (t) => {
  const session = debug(TOUR);
  const id = session.addWatchpoint('squares');
  t.deepEqual(named(session), ['(squares _ 1) 1', '(squares _ 2) 4', '(squares _ 3) 9']);
  session.remove(id);
  session.addWatchpoint('squares[0..2]');
  t.deepEqual(named(session, 'backward'), ['(squares _ 2) 4', '(squares _ 1) 1']);
  t.throws(() => session.addWatchpoint('squares[2..4]'), { message: /within 0\.\.3/ });
});

test('a call of the library that changes many words of an array is one change', (t) => {
  const session = debug('(defarray a 1 2 3)\n(defspace b 3)\n(defmain m\n(call copy a b 3))');
  session.addWatchpoint('b');
  session.forward('continue');
  t.is(session.describe(), 'line 4 changed `(b _ 0)` from 0 to 1, and 2 more words');
});

test("a watchpoint's condition is tested after the change, with the names of its frame or of the change", (t) => {
  const [onWord, onLoop, onLocal] = [debug(TOUR), debug(TOUR), stoppedAt(12)];
  onWord.addWatchpoint('total', 'total >= 20');
  t.deepEqual(
    [named(onWord), named(onWord, 'backward')],
    [
      ['total 20', 'total 30'],
      ['total 30', 'total 20'],
    ],
  );
  onLoop.addWatchpoint('squares', 'i = 2');
  t.deepEqual(named(onLoop), ['(squares _ 2) 4']);
  onLocal.addWatchpoint('a', 'a = 5');
  t.deepEqual(named(onLocal), ['a 5']);
  t.throws(() => onWord.addWatchpoint('total', 'totl > 1'), { message: /did you mean `total`/ });
});

test('a disabled breakpoint is passed, and a temporary one stops once', (t) => {
  const session = debug(TOUR);
  const { id } = session.stoppoints.addBreakpoint('4');
  session.stoppoints.enable(id, false);
  session.stoppoints.addBreakpoint('17', { isTemporary: true });
  session.forward('continue');
  t.is(session.describe(), 'breakpoint 2 at main.r:17');
  t.is(session.forward('continue').reason, 'finished');
  session.stoppoints.enable(id, true);
  t.deepEqual(session.backward('continue'), { reason: 'breakpoint', id });
});

function afterSaving(previous: DebugSession, text: string, optimise = false) {
  const session = new DebugSession(compile(text, { file: 'main.r', optimise }), {}, previous);
  complete(session.run({ kind: 'return' }));
  return session;
}

test('after a change of the program, a session returns to the same visit of the same line', (t) => {
  const before = stoppedAt(17, 'i = 2');
  const id = before.addBreakpoint(9);
  const session = afterSaving(
    before,
    `; new\n${TOUR.replace('count-down 3', 'count-down 30').replace('(i * i)', '(i + 7)')}`,
  );
  t.is(session.describe(), 'back at line 18, visit 3');
  t.deepEqual(
    [session.evaluate('i'), session.evaluate('total'), session.evaluate('squares _ 1')],
    [2, 300, 8],
  );
  t.like(session.stoppoints.all, [{ id, line: 10 }]);
});

test('where the place cannot be told, the session says why and stays at the start', (t) => {
  const edited = stoppedAt(17);
  edited.set('total', 1);
  for (const [before, text, why] of [
    [stoppedAt(17, 'i = 2'), TOUR.replace('0 to 3', '0 to 1'), /line 17 is now reached only 2 of 3 times/],
    [stoppedAt(13), TOUR.replace('    (println a)\n', ''), /line 13 is gone/],
    [edited, TOUR, /had been edited/],
  ] as const) {
    const session = afterSaving(before, text);
    t.regex(session.describe(), why);
    t.is(session.machine.cycle, 0);
  }
});

test('a change of comments alone keeps the cycle and the marks, in optimised code too', (t) => {
  const before = debug(TOUR, { optimise: true });
  before.goto(31);
  before.timeline.mark('here');
  const session = afterSaving(before, `; new\n${TOUR}`, true);
  t.deepEqual([session.machine.cycle, session.timeline.marks.get('here')], [31, 31]);
});

test('a change is told before the violation that follows it at the same cycle', (t) => {
  const session = debug('(defword i 0)\n(defarray a 1 2)\n(defmain m\n(i += 5)\n((a _ i) ++))');
  session.addWatchpoint('i');
  t.deepEqual(
    [1, 2].map(() => session.forward('continue').reason),
    ['change', 'violation'],
  );
});
