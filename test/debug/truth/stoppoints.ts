/** Holds watchpoints and conditions against what stepping shows. Each check throws on a difference. */
import assert from 'node:assert/strict';
import { DebugError, orRefusal } from '../../../src/debug/data/errors.js';
import {
  byStatement,
  isInAssembly,
  MOST_FRAMES,
  sessionOf,
  staticAddresses,
  type Subject,
} from './subject.js';

/** A watchpoint on each word stops just where stepping shows it to change, or says that it cannot tell. Gives how often. */
export function checkWatchpoints(subject: Subject, mostSteps: number, mostWords: number): number {
  const session = sessionOf(subject);
  const addresses = staticAddresses(session);
  const look = () => ({
    cycle: session.machine.cycle,
    words: addresses.map((address) => session.inspect.word(address, '').value),
  });
  const states = byStatement(session, mostSteps, look);
  const end = states.at(-1).cycle;
  const changing = [...addresses.keys()].filter((index) =>
    states.some(({ words }) => words[index] !== states[0].words[index]),
  );
  let count = 0;
  for (const index of changing.slice(0, mostWords)) {
    const changes = states.slice(1).flatMap(({ cycle, words }, at) => {
      const [before, after] = [states[at].words[index], words[index]];
      const isChange = before !== after && before !== undefined && after !== undefined;
      return isChange ? [{ from: states[at].cycle, to: cycle, before, after }] : [];
    });
    const id = session.addWatchpoint(`(* ${addresses[index]})`);
    for (const way of ['backward', 'forward'] as const) {
      const found = [];
      for (
        let halt;
        ['change', 'unknown'].includes((halt = session[way]('continue')).reason) &&
        session.machine.cycle <= end;
      )
        if (halt.reason === 'change')
          found.push([session.machine.cycle, halt.change.before, halt.change.after]);
      const expected = changes.map(({ from, to, before, after }) => [
        way === 'forward' ? to : from,
        before,
        after,
      ]);
      assert.deepEqual(
        way === 'forward' ? found : found.reverse(),
        expected,
        `${way}, word ${addresses[index]}`,
      );
    }
    session.remove(id);
    session.goto(end);
    count += changes.length;
  }
  return count;
}

/** A condition on a word stops at just those visits of a line at which that word is shown to have the value. */
export function checkConditions(subject: Subject, mostSteps: number, mostLines: number): number {
  const session = sessionOf(subject);
  const addresses = staticAddresses(session);
  const look = () => ({
    ...session.inspect.position,
    words: addresses.map((address) => session.inspect.word(address, '')),
  });
  const states = byStatement(session, mostSteps, look);
  const end = session.machine.cycle;
  const trials = states.flatMap(({ file, line, isResuming, words }) =>
    file === 'main.r' && !isResuming
      ? words.filter(({ isLent, value }) => isLent && value).map((word) => ({ line, ...word }))
      : [],
  );
  const stopsAt = (line: number, condition?: string, counts = () => true) => {
    const [id, cycles] = [session.addBreakpoint(line, condition), []];
    session.goto(0);
    for (let halt; 'id' in (halt = session.forward('continue')) && session.machine.cycle <= end;)
      if (halt.reason === 'breakpoint' && counts()) cycles.push(session.machine.cycle);
    session.remove(id);
    return cycles;
  };
  const chosen = [...new Map(trials.map((trial) => [trial.line, trial])).values()].slice(0, mostLines);
  for (const { line, place, value } of chosen) {
    const hasValue = () => session.inspect.word(place.address).value === value;
    const found = stopsAt(
      line,
      `(* ${place.address}) = ${value}`,
      () => (assert(hasValue(), `line ${line}`), true),
    );
    // A line may have several statements at one cycle, of which a plain breakpoint shows the first.
    assert.deepEqual(
      stopsAt(line, undefined, hasValue).filter((cycle) => !found.includes(cycle)),
      [],
      `line ${line}`,
    );
  }
  return chosen.length;
}

/**
 * The same two checks for a local, from some statement on and while stepping shows its value. A condition on it stops
 * at the statement where it was seen. Gives how many changes there were.
 */
export function checkLocal(subject: Subject, mostSteps: number, draw: (limit: number) => number): number {
  const session = sessionOf(subject);
  const { inspect, machine } = session;
  const isLocal = ({ place, key, value }) =>
    place?.kind === 'variable' && !key.startsWith('*') && value !== undefined;
  const statements = byStatement(session, mostSteps, () => ({
    ...inspect.position,
    cycle: machine.cycle,
    locals: inspect.variables().filter(isLocal),
  }));
  const starts = statements.filter(
    ({ locals, isResuming, keyword }) => locals.length > 0 && !isResuming && !/^def/i.test(keyword?.text),
  );
  if (starts.length === 0) return 0;
  const { cycle, line, locals } = starts[draw(starts.length)];
  const { name, key, value } = locals[draw(locals.length)];

  session.goto(cycle - 1);
  const id = session.addBreakpoint(line, `${name} = ${value}`);
  const halt = session.forward('continue');
  // A violation at the breakpoint's own cycle is reported in its place.
  if (halt.reason === 'violation' && machine.cycle === cycle) return 0;
  assert.equal(halt.id, id, `a condition is passed: ${name} = ${value} at line ${line}`);
  assert.equal(machine.cycle, cycle, `a condition stops late: ${name} = ${value} at line ${line}`);
  session.remove(id);

  session.goto(cycle - 1);
  session.goto(cycle);
  if (orRefusal(() => session.addWatchpoint(name)) instanceof DebugError) return 0;
  session.stoppoints.enable(id + 1, false);
  const valueNow = () =>
    inspect
      .frames(0, MOST_FRAMES)
      .flatMap(({ index }) => inspect.variables(index))
      .find((each) => each.key === key)?.value;
  const seen = [[cycle, value]];
  while (
    seen.length < mostSteps &&
    session.forward('statement').reason === 'arrived' &&
    !isInAssembly(session)
  ) {
    if (valueNow() === undefined) break;
    seen.push([machine.cycle, valueNow()]);
  }
  const expected = seen
    .slice(1)
    .flatMap(([at, after], index) => (after === seen[index][1] ? [] : [[at, seen[index][1], after]]));
  session.stoppoints.enable(id + 1, true);
  session.goto(cycle);
  const found = [];
  for (let halt; 'id' in (halt = session.forward('continue')) && machine.cycle <= seen.at(-1)[0];)
    if (halt.reason === 'change') found.push([machine.cycle, halt.change.before, halt.change.after]);
  assert.deepEqual(found, expected, `a watchpoint differs: ${name} from cycle ${cycle}`);
  return expected.length;
}
