/** Holds an edited run against a fresh one that is loaded with the start that the edit leads back to. */
import assert from 'node:assert/strict';
import { Machine } from '../../../simulator/machine.js';
import { DebugError, orRefusal } from '../../../src/debug/data/errors.js';
import type { DebugSession } from '../../../src/debug/session.js';
import { complete } from '../../../src/run/task.js';
import { byStatement, sessionOf, staticAddresses, type Subject } from './subject.js';

/** An edit can make a run endless, either way. */
const MOST_CYCLES = 200_000;

/** Draws a whole number below `limit`. */
type Draw = (limit: number) => number;

function runOn(session: DebugSession, direction: number) {
  const halt = complete(
    session.run({ kind: 'goto', cycle: session.machine.cycle + direction * MOST_CYCLES }),
  );
  const { cycle, output, registers } = session.machine;
  return { reason: halt.reason, message: halt.diagnostic?.message, cycle, output, registers: [...registers] };
}

/** Sets a value, and checks that only the names of that value then show anything new. Gives false if it is refused. */
function edit(session: DebugSession, draw: Draw): boolean {
  const { inspect } = session;
  const frame = draw(Math.min(inspect.depth, 3) || 1);
  const addresses = staticAddresses(session);
  const look = () => [
    ...inspect.variables(frame).filter(({ place }) => place?.kind === 'variable'),
    ...addresses.map((address) => inspect.word(address)),
  ];
  const before = look();
  const chosen = before[draw(2) ? draw(before.length) : draw(Math.min(before.length, 4))];
  if (chosen?.value === undefined) return false;
  const value = [chosen.value + 1, chosen.value - 1, chosen.value ^ 4][draw(3)] | 0;
  if (orRefusal(() => session.set(chosen.place, value, frame)) instanceof DebugError) return false;
  const expected = before.map((each) => `${each.name} = ${each.key === chosen.key ? value : each.value}`);
  assert.deepEqual(
    look().map((each) => `${each.name} = ${each.value}`),
    expected,
    `wrong after the edit: ${chosen.name}`,
  );
  return true;
}

/** A fresh run from the session's present data and input. It is never optimised, so it assumes nothing of them. */
function freshRun(session: DebugSession, subject: Subject) {
  const { image } = sessionOf({ ...subject, optimise: false }).machine;
  const machine = new Machine(image, { input: session.input.slice(session.machine.inputPosition) });
  for (const { address } of session.machine.changedWords())
    machine.writeMemory(address, session.machine.readMemory(address));
  const { reason } = machine.run({ maxCycles: 20 * MOST_CYCLES });
  return { reason, output: machine.output };
}

/** Makes an edit or two at some statement, perhaps after running past it. Gives what became of it. */
export function checkEdit(subject: Subject, mostSteps: number, draw: Draw): string {
  const session = sessionOf(subject);
  const cycles = byStatement(session, mostSteps, () => session.machine.cycle);
  const cycle = cycles[draw(cycles.length)];
  const edited = draw(2) ? session : sessionOf(subject);
  edited.goto(cycle);
  if (!edit(edited, draw)) return 'refused';
  if (draw(3) === 0) {
    for (const direction of [[1], [-1], [-1, 1]][draw(3)]) runOn(edited, direction);
    // The way back may be closed.
    if (complete(edited.run({ kind: 'goto', cycle })).reason === 'arrived') edit(edited, draw);
    else if (edited.machine.cycle < cycle) return 'past unsound';
  }

  const future = draw(2) ? runOn(edited, 1) : undefined;
  const past = runOn(edited, -1);
  const isLoadable = past.reason === 'start' && past.registers.every((value) => value === 0);
  assert(past.reason !== 'start' || isLoadable, `the start has values in registers: ${edited.describe()}`);
  const fresh = isLoadable ? freshRun(edited, subject) : undefined;
  const again = runOn(edited, 1);
  if (past.reason === 'arrived' || again.reason === 'arrived' || future?.reason === 'arrived')
    return 'endless';
  if (fresh && fresh.reason !== 'cycle-limit') {
    const { reason, output, message } = again;
    assert.deepEqual({ reason, output }, fresh, `differs from a fresh run: ${message}`);
  }
  assert(past.reason !== 'start' || again.cycle >= cycle, `cannot come back to the edit: ${again.message}`);
  if (future && again.cycle >= cycle) {
    const ending = ({ reason, message, cycle, registers }) => ({ reason, message, cycle, registers });
    assert.deepEqual(ending(again), ending(future), 'the future differs the second time');
  }
  return `past ${past.reason}, future ${again.reason}`;
}
