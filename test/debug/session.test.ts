import test from 'ava';
import { DebugError } from '../../src/debug/data/errors.js';
import type { Motion } from '../../src/debug/data/requests.js';
import type { DebugSession } from '../../src/debug/session.js';
import { changesOf as changesMet, debug, debugPal, debugSample, stoppedAt, TOUR } from './helpers.js';

function linesOf(session: DebugSession, way: 'forward' | 'backward', motion: Motion, count: number) {
  return Array.from({ length: count }, () => (session[way](motion), session.position?.line));
}

/** The line, and the values before and after, of each change that `continue` stops at. */
const changesOf = (session: DebugSession, way: 'forward' | 'backward') =>
  changesMet(session, way).map(({ line, before, after }) => [line, before, after]);

test('a statement step enters calls, and runs an rcall from its last statement up', (t) => {
  t.deepEqual(linesOf(debug(TOUR), 'forward', 'statement', 10), [12, 4, 5, 3, 12, 13, 14, 5, 4, 3]);
});

test('a step over stays in its routine, in recursion too', (t) => {
  t.deepEqual(linesOf(debug(TOUR), 'forward', 'over', 7), [12, 13, 14, 15, 16, 17, 16]);
  const session = stoppedAt(8, 'n = 2');
  session.forward('over');
  t.like(session, { position: { line: 9 }, stack: { length: 3 } });
  t.deepEqual(session.variables(), { n: 2 });
});

test('a step out ends after the call going forward, and before it going back', (t) => {
  const [forward, backward] = [stoppedAt(5), stoppedAt(5)];
  forward.forward('out');
  backward.backward('out');
  t.deepEqual([forward.position?.line, forward.evaluate('a')], [12, 5]);
  t.deepEqual([backward.position?.line, backward.evaluate('a')], [12, 0]);
});

test('the stack names every frame, and marks those that run in reverse', (t) => {
  const session = stoppedAt(4, 'x = 5');
  t.deepEqual(session.stack, [
    { routine: 'add', reversed: true, file: 'main.r', line: 4 },
    { routine: 'tour', reversed: false, file: 'main.r', line: 14 },
  ]);
  t.deepEqual([session.variables(0), session.variables(1)], [{ x: 5, amount: 5 }, { a: 5 }]);
});

test('going back takes output away and un-reads input', (t) => {
  const session = debug('(defword x 0)\n(defmain echo\n(read x)\n(println x))', { input: [42] });
  t.is(session.forward('continue').reason, 'finished');
  t.like(session.machine, { output: '42\n', inputPosition: 1 });
  session.backward('statement');
  t.like(session.machine, { output: '', inputPosition: 1 });
  session.backward('statement');
  t.deepEqual([session.machine.inputPosition, session.evaluate('x')], [0, 0]);
});

for (const engine of ['interpreter', 'wasm'] as const) {
  test(`a conditional breakpoint stops at the same cycles both ways (${engine})`, (t) => {
    const session = debug(TOUR, { engine });
    session.addBreakpoint(17, '(i & 1) = 1');
    const stops = (way: 'forward' | 'backward') => {
      const found = [];
      while (session[way]('continue').reason === 'breakpoint')
        found.push([session.machine.cycle, session.evaluate('i')]);
      return found;
    };
    const forward = stops('forward');
    t.deepEqual(
      forward.map(([, i]) => i),
      [1, 3],
    );
    t.deepEqual(stops('backward'), forward.toReversed());
  });

  test(`a watchpoint stops at each change both ways (${engine})`, (t) => {
    const session = debug(TOUR, { engine });
    session.addWatchpoint('total');
    const changes = [
      [5, 0, 1],
      [5, 1, 0],
      [9, 0, 10],
      [9, 10, 20],
      [9, 20, 30],
    ];
    t.deepEqual(changesOf(session, 'forward'), changes);
    t.deepEqual(changesOf(session, 'backward'), changes.toReversed());
  });
}

test('a watchpoint on a local follows it into the routines that it is lent to', (t) => {
  const session = stoppedAt(12);
  session.addWatchpoint('a');
  t.deepEqual(changesOf(session, 'forward'), [
    [4, 0, 5],
    [4, 5, 0],
  ]);
});

test('a watchpoint on an element passes its neighbours, and writes that change nothing', (t) => {
  const session = debug(TOUR);
  session.addWatchpoint('squares _ 0');
  session.addWatchpoint('(squares _ 2)');
  t.deepEqual(changesOf(session, 'forward'), [[17, 0, 4]]);
});

test('a watchpoint set after a step over a call stops the mirror of that step', (t) => {
  const session = stoppedAt(12);
  session.forward('over');
  session.addWatchpoint('total');
  t.like(session.backward('over'), { reason: 'change', change: { line: 5 } });
});

test('a search for a change that finds none leaves the machine where it was', (t) => {
  const session = stoppedAt(16);
  const { cycle } = session.machine;
  t.deepEqual(session.lastChange('squares _ 3'), { reason: 'unchanged', name: '(squares _ 3)' });
  t.is(session.machine.cycle, cycle);
});

test('from a violation, the last change is its cause', (t) => {
  const session = debugSample('planted-bug');
  t.like(session.forward('continue'), { reason: 'violation', diagnostic: { code: 'not-zero', line: 30 } });
  t.is(session.forward('statement').reason, 'violation');
  t.like(session.failure, { culprit: { name: 'price', value: 223 } });
  t.like(session.lastChange('price'), { change: { before: 220, after: 223, line: 17 } });
  t.deepEqual([session.position?.text, session.evaluate('day')], ['(price += 3)', 45]);
});

test('optimised code keeps its lines and the frames of inlined calls', (t) => {
  const session = debugSample('planted-bug', { optimise: true });
  t.like(session.forward('continue'), { reason: 'violation', diagnostic: { line: 30 } });
  session.addBreakpoint(12);
  session.backward('continue');
  t.deepEqual(
    session.stack.map(({ routine, line }) => `${routine}:${line}`),
    ['sell:12', 'trade:23', 'shop:28'],
  );
  t.is(session.evaluate('day', 2), 365);
});

test('a local that breaks a rule as it ends is still in view, and its last change is found', (t) => {
  const session = debug('(defmain m\n(scope x\n(println 1)\n(x += 2))\n(println 3))');
  t.is(session.forward('continue').reason, 'violation');
  t.deepEqual([session.position?.line, session.variables()], [2, { x: 2 }]);
  t.like(session.lastChange('x'), { change: { line: 4, before: 0, after: 2 } });
});

test('steps enter included files and hand-written assembly, and come out again', (t) => {
  const session = stoppedAt('gray', undefined, debugSample('gray-code'));
  t.like(session.position, { file: 'samples/parts/gray.pal', line: 5 });
  t.deepEqual(linesOf(session, 'forward', 'statement', 2), [6, 7]);
  t.deepEqual(
    session.stack.map(({ routine }) => routine),
    ['gray', 'gray-code'],
  );
  session.forward('out');
  t.like(session.position, { file: 'samples/gray-code.r', text: '(code <- n)' });
  t.is(stoppedAt('count-ones', undefined, session).position?.file, 'samples/parts/bits.r');
});

test('a call of the library is one step', (t) => {
  const session = debug('(defword x 0)\n(defmain m\n(call mult 6 7 x)\n(x += (0.5 */ 8))\n(x ++))');
  t.deepEqual(linesOf(session, 'forward', 'statement', 3), [3, 4, 5]);
  t.is(session.evaluate('x'), 46);
});

test('a subroutine can be the entry, in either direction', (t) => {
  const session = debugSample('fibonacci', { entry: { sub: 'fib', args: [89, 144, 0], reverse: true } });
  session.forward('statement');
  t.like(session.stack[0], { routine: 'fib', reversed: true });
  t.is(session.forward('continue').reason, 'finished');
  session.backward('statement');
  t.deepEqual(session.variables(), { a: 0, b: 0, n: 10 });
});

test('requests that cannot be met say why', (t) => {
  const session = stoppedAt(13);
  const refusals: [() => unknown, RegExp][] = [
    [() => session.addBreakpoint(99), /at or after line 99/],
    [() => session.addBreakpoint('other.r:1'), /no file other\.r/],
    [() => session.addBreakpoint('count-dwon'), /did you mean `count-down`/],
    [() => session.addBreakpoint('*1'), /no instruction at address 1/],
    [() => session.addBreakpoint(4, 'a = 1'), /`a`/],
    [() => session.addWatchpoint('a + 1'), /not a place/],
    [() => session.evaluate('totl'), /did you mean `total`/],
    [() => session.evaluate('$32'), /\$0 to \$31/],
    [() => session.evaluate('1 / (a - 5)'), /divides by zero/],
    [() => session.evaluate(''), /missing/],
    [() => session.goto(-1), /not a cycle/],
    [() => session.forward('sideways' as Motion), /not a motion/],
    [() => session.evaluate('a', 0.5), /`a`/],
    [() => session.remove(7), /number 7/],
    [() => debug(TOUR, { entry: { test: 'none' } }), /no test `none`/],
  ];
  for (const [request, message] of refusals) t.throws(request, { instanceOf: DebugError, message });
});

test('in PAL, a branch to a SWAPBR is a call, to step over and out of in both directions', (t) => {
  const session = stoppedAt(17, '$5 = 1', debugPal());
  const before = session.machine.cycle;
  session.forward('over');
  t.deepEqual([session.position?.line, session.evaluate('count')], [18, 2]);
  session.goto(session.machine.cycle + 1);
  t.deepEqual(linesOf(session, 'backward', 'over', 2), [18, 17]);
  t.is(session.machine.cycle, before);

  stoppedAt(20, undefined, session).goto(session.machine.cycle + 5);
  t.is(session.machine.dir, -1);
  session.forward('out');
  t.deepEqual([session.position?.line, session.evaluate('count')], [21, 2]);
});

test('in PAL, labels name breakpoints and words, and registers can be watched', (t) => {
  const session = stoppedAt('bump', undefined, debugPal());
  t.deepEqual([session.position?.line, session.evaluate('table _ 1')], [7, 8]);
  session.addWatchpoint('$5');
  t.deepEqual(changesOf(session, 'forward'), [
    [18, 0, 1],
    [18, 1, 2],
    [18, 2, 3],
  ]);
  t.like(session.lastChange('count'), { change: { line: 9, before: 0, after: 2 } });
});

test('a PAL program that leaps out of itself stops at the leap, and can go back', (t) => {
  const session = debugPal('ADDI $1 5\nBRA 40\nFINISH');
  t.like(session.forward('continue'), { reason: 'fault', diagnostic: { code: 'pc-out-of-range', line: 2 } });
  t.is(session.backward('continue').reason, 'start');
  t.is(session.evaluate('$1'), 0);
});
