import test from 'ava';
import fc from 'fast-check';
import type { DebugSession } from '../../src/debug/session.js';
import { type Sample, validPrograms } from '../random/programs.js';
import { debug } from './helpers.js';

const SEED = 4;
const MOST_STEPS = 100;

const sessionFor = ({ text, input }: Sample, optimise: boolean) => debug(text, { input, optimise });

function stateOf(session: DebugSession) {
  const { cycle, pc, br, dir, registers, output, inputPosition } = session.machine;
  const { position, stack } = session;
  const variables = stack.map((_, frame) => session.variables(frame));
  return { cycle, pc, br, dir, registers: [...registers], output, inputPosition, position, stack, variables };
}

/** What `look` sees at each stop, until the run or the patience ends. */
function walk<Seen>(step: () => { reason: string }, look: () => Seen): Seen[] {
  const seen = [];
  while (seen.length < MOST_STEPS && step().reason === 'arrived') seen.push(look());
  return seen;
}

function lengthOf(session: DebugSession): number {
  session.forward('continue');
  return session.machine.cycle;
}

const steps = fc.array(fc.constantFrom('instruction', 'statement', 'over', 'out'), {
  minLength: 1,
  maxLength: 8,
});

for (const optimise of [false, true]) {
  const check = <Values extends [unknown, ...unknown[]]>(property: fc.IProperty<Values>) =>
    fc.assert(property, { seed: SEED, numRuns: 4 });

  test(`steps and their mirrors return to the same state, from any cycle (optimise: ${optimise})`, (t) => {
    const trips = fc.array(fc.tuple(fc.nat(), fc.boolean(), steps), { minLength: 6, maxLength: 6 });
    check(
      fc.property(validPrograms, trips, (sample, trips) => {
        const session = sessionFor(sample, optimise);
        const length = lengthOf(session);
        for (const [cycle, isForward, motions] of trips) {
          const [there, back] = isForward
            ? (['forward', 'backward'] as const)
            : (['backward', 'forward'] as const);
          session.goto(cycle % length);
          const taken = motions.flatMap((motion) => {
            const before = stateOf(session);
            session[there](motion);
            return session.machine.cycle === before.cycle ? [] : [{ motion, before }];
          });
          for (const { motion, before } of taken.reverse()) {
            session[back](motion);
            t.deepEqual(stateOf(session), before, sample.text);
          }
        }
      }),
    );
  });

  test(`a session that never stepped forward finds the same statements backward (optimise: ${optimise})`, (t) => {
    // An inlined call can share its cycle with its first statement, and a step over it then ends inside.
    const motions = optimise ? fc.constant('statement') : fc.constantFrom('statement', 'over');
    check(
      fc.property(validPrograms, motions, (sample, motion) => {
        const [first, second] = [sessionFor(sample, optimise), sessionFor(sample, optimise)];
        const forward = walk(
          () => first.forward(motion),
          () => stateOf(first),
        );
        second.goto(first.machine.cycle);
        const backward = walk(
          () => second.backward(motion),
          () => stateOf(second),
        );
        t.deepEqual(
          backward.reverse(),
          forward.filter(({ cycle }) => cycle < first.machine.cycle),
          sample.text,
        );
      }),
    );
  });
}

test('a step over never ends in a deeper call, and a step out ends in the caller', (t) => {
  const property = fc.property(
    validPrograms,
    fc.nat(),
    fc.constantFrom('forward', 'backward'),
    (sample, cycle, way) => {
      const session = sessionFor(sample, false);
      session.goto(cycle % lengthOf(session));
      session.forward('statement');
      for (const motion of ['over', 'out', 'over', 'out'] as const) {
        const depth = session.stack.length;
        if (session[way](motion).reason !== 'arrived' || depth === 0) break;
        if (motion === 'out') t.is(session.stack.length, depth - 1, sample.text);
        else t.true([depth, depth - 1].includes(session.stack.length), sample.text);
      }
    },
  );
  fc.assert(property, { seed: SEED, numRuns: 12 });
});
