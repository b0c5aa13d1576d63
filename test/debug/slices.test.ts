import test from 'ava';
import type { MotionRequest } from '../../src/debug/data/requests.js';
import type { DebugSession } from '../../src/debug/session.js';
import { complete, drive } from '../../src/run/task.js';
import { debug, palOf, programText, stoppedAt } from './helpers.js';

const LONG = programText('long.r');

const step = (motion, direction = 1): MotionRequest => ({ kind: 'step', motion, direction }) as MotionRequest;

/** Gives the most cycles that a motion went between two of its first pauses. It must still be running after them. */
function longestSlice(session: DebugSession, request: MotionRequest): number {
  const run = session.run(request);
  let longest = 0;
  for (let pauses = 0; pauses < 4; pauses++) {
    const from = session.machine.cycle;
    if (run.next().done) throw new Error(`${JSON.stringify(request)} ended: ${session.describe()}`);
    longest = Math.max(longest, Math.abs(session.machine.cycle - from));
  }
  run.return({ reason: 'interrupted' });
  return longest;
}

test('every long motion pauses, in R and in PAL', (t) => {
  const requests: MotionRequest[] = [
    step('continue'),
    step('out'),
    { kind: 'step', motion: 'instruction', direction: 1, count: 1e9 },
    { kind: 'goto', cycle: Infinity },
    { kind: 'change', place: 'rare', direction: 1 },
    { kind: 'stride', cycles: 1e12, direction: 1 },
  ];
  for (const session of [debug(LONG), palOf(LONG)]) {
    for (const request of [...requests, step('out', -1), step('continue', -1)]) {
      if (request.direction < 0) session.goto(2e7);
      while (session.inspect.depth !== 1 || session.machine.br !== 0) session.forward('instruction');
      t.true(longestSlice(session, request) < 1 << 21);
      t.deepEqual(session.halt, { reason: 'interrupted' });
    }
  }
});

test('an aborted motion comes to rest at a statement', async (t) => {
  const session = debug(LONG);
  const ending = new AbortController();
  const halt = drive(session.run(step('continue')), { signal: ending.signal });
  t.is(session.halt, undefined);
  ending.abort();
  t.is(await halt, undefined);
  const { cycle } = session.machine;
  session.backward('statement');
  session.forward('statement');
  t.is(session.machine.cycle, cycle);
});

test('the length of the run and its heat are found without moving the machine', (t) => {
  const session = debug(programText('lent.r'));
  const heat = session.heat();
  complete(heat.measure());
  t.like(session, { machine: { cycle: 0 }, timeline: { isWhole: true, last: heat.total } });
  t.true(heat.ofLine('main.r', 9)[0] > heat.ofLine('main.r', 11)[0]);
  session.forward('continue');
  t.is(session.machine.cycle, heat.total);
});

test('any frame of a deep stack can be reached', (t) => {
  const session = stoppedAt(7, undefined, debug(programText('deep.r')));
  t.is(session.inspect.depth, 100_002);
  t.deepEqual(
    [99_999, 12_345, 0].map((frame) => session.evaluate('n', frame)),
    [99_999, 12_345, 0],
  );
  t.like(session.inspect.frames(100_001, 5), [{ routine: 'main', line: 10 }]);
  t.is(session.evaluate('acc', 100_001), ((100_000 * 100_001) / 2) | 0);
});
