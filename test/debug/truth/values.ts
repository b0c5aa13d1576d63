/** Holds what the debugger shows against what the tree-walking interpreter has. Each check throws on a false value. */
import assert from 'node:assert/strict';
import { ifAvailable } from '../../../src/debug/data/errors.js';
import { arrayText } from '../../../src/debug/inspect/value-text.js';
import type { DebugSession } from '../../../src/debug/session.js';
import { textOf } from '../../janus/oracle/evaluate.js';
import { interpret as interpretJanus } from '../../janus/oracle/interpret.js';
import {
  isInAssembly,
  MOST_FRAMES,
  oracleStates,
  sessionOf,
  staticAddresses,
  type Subject,
} from './subject.js';

/** How many values were shown, how many of those were lent, and how many were not available. */
export const newTally = () => ({ shown: 0, lent: 0, absent: 0 });

type Tally = ReturnType<typeof newTally>;

function shownState(session: DebugSession, addresses: number[]) {
  const { inspect } = session;
  const frames = inspect.frames(0, MOST_FRAMES).map(({ routine, index }) => ({
    routine: routine.toLowerCase(),
    variables: inspect.variables(index).filter(({ place }) => place?.kind === 'variable'),
  }));
  const { file, line, isResuming, keyword } = inspect.position ?? {};
  const isBeforeStatement =
    file === 'main.r' && !isResuming && inspect.depth > 0 && !/^def/i.test(keyword?.text);
  return {
    line: isBeforeStatement ? line : undefined,
    isInAssembly: isInAssembly(session),
    depth: inspect.depth,
    frames,
    words: addresses.map((address) => inspect.word(address, '')),
  };
}

type Shown = ReturnType<typeof shownState>;

function agrees(shown: Shown, state): boolean {
  // In assembly, the names are as they were before its call.
  const frames = shown.frames.slice(Number(shown.isInAssembly));
  const hasVariables = ({ routine, variables }, index: number) =>
    state.frames[index].routine === routine &&
    variables.every(
      ({ name, value }) =>
        value === undefined || state.frames[index].variables.get(name.toLowerCase()) === value,
    );
  return (
    (shown.line === undefined || shown.line === state.line) &&
    shown.words.every(({ value }, index) => value === undefined || value === state.words[index]) &&
    (shown.depth === 0 || state.depth === shown.depth - Number(shown.isInAssembly)) &&
    frames.every(hasVariables)
  );
}

const plain = ({ line, frames, words }: Shown) =>
  JSON.stringify([
    line,
    frames.map(({ routine, variables }) => [routine, variables.map(({ name, value }) => `${name}=${value}`)]),
    words.map(({ value }) => value),
  ]);

/** How a run is walked. */
export interface Walk {
  readonly motion: 'instruction' | 'statement';
  readonly mostSteps: number;
}

/** What `look` gives at each step, up to the end or the limit. Going back, it must give the same again. */
function* atEveryStep<Seen>(
  session: DebugSession,
  { motion, mostSteps }: Walk,
  look: () => Seen,
  textOf: (seen: Seen) => string,
) {
  const { machine } = session;
  const texts = new Map<number, string>();
  do {
    const seen = look();
    texts.set(machine.cycle, textOf(seen));
    yield seen;
  } while (texts.size < mostSteps && session.forward(motion).reason === 'arrived');
  // A violation shows the state of its own check, which may share a cycle with the last step.
  for (const [cycle, text] of [...texts].reverse().slice(1)) {
    session.goto(cycle);
    assert.equal(textOf(look()), text, `going back: cycle ${cycle}`);
  }
}

/** `evaluate` reads a name by another way than the list of variables does. */
function checkEvaluation(session: DebugSession, { frames }: Shown): void {
  const variables = frames[0]?.variables ?? [];
  for (const { name, value } of variables.filter(
    (_, index) => index === session.machine.cycle % variables.length,
  ))
    assert.equal(
      ifAvailable(() => session.evaluate(`${name} + 0`)),
      value,
      `evaluate differs: ${name}`,
    );
}

/** At every step, all that is shown is one state of the oracle's, before the line that is shown, and in order. */
export function checkValues(subject: Subject, walk: Walk, tally: Tally): void {
  const session = sessionOf(subject);
  const addresses = staticAddresses(session);
  const states = oracleStates(subject, addresses);
  let reached = 0;
  for (const shown of atEveryStep(session, walk, () => shownState(session, addresses), plain)) {
    const where = `cycle ${session.machine.cycle}, line ${session.position?.line}`;
    const from = reached;
    while (reached < states.length && !agrees(shown, states[reached])) reached++;
    assert(reached < states.length, `false state: ${where}: ${plain(shown)} is not after state ${from}`);
    checkEvaluation(session, shown);
    for (const { value, isLent } of [...shown.words, ...shown.frames.flatMap(({ variables }) => variables)]) {
      assert(subject.optimise || value !== undefined, `not available without -O: ${where}`);
      tally[value === undefined ? 'absent' : isLent ? 'lent' : 'shown']++;
    }
  }
}

const STATES_AT_AN_END = 3;

/** At a violation, what is shown is one of the oracle's last states: it finds some a little later, as a form ends. */
export function checkViolation(subject: Subject): void {
  const session = sessionOf(subject);
  const addresses = staticAddresses(session);
  const latest = oracleStates(subject, addresses).slice(-STATES_AT_AN_END);
  if (session.forward('continue').reason !== 'violation') return;
  const shown = shownState(session, addresses);
  const isShown = (state) => {
    // One of the two may be inside a call that has returned or not begun.
    const outer = state.frames.slice(Math.max(0, state.depth - shown.depth));
    const frames = shown.frames
      .slice(Math.max(0, shown.depth - state.depth))
      .map(({ routine, variables }, index) => ({
        routine,
        variables: variables.filter(({ name }) => outer[index].variables.has(name.toLowerCase())),
      }));
    return agrees(
      { ...shown, frames, line: undefined, depth: 0, isInAssembly: false },
      { ...state, frames: outer },
    );
  };
  assert(latest.some(isShown), `false state: ${session.describe()}: ${plain(shown)}`);
}

const MOST_JANUS_STATES = 30_000;

/** The same for Janus, whose oracle has only the variables of the innermost frame. */
export function checkJanus(subject: Subject, walk: Walk, tally: Tally): void {
  const states: Map<string, string>[] = [];
  interpretJanus(subject.text, subject.wrap, (frame) => {
    if (states.length < MOST_JANUS_STATES)
      states.push(new Map([...frame].map(([name, value]) => [name, textOf(value)])));
  });
  const session = sessionOf({ ...subject, file: 'main.ja' });
  const { inspect } = session;
  const look = () =>
    inspect.variables(inspect.ownFrame).map(({ name, value, array }) => {
      const text = array ? arrayText(inspect, array, 'signed', Infinity) : String(value ?? '?');
      return [name, text.includes('?') ? undefined : text];
    });
  let reached = 0;
  for (const shown of atEveryStep(session, walk, look, JSON.stringify)) {
    const known = shown.filter(([, text]) => text !== undefined);
    reached = states.findIndex(
      (state, at) => at >= reached && known.every(([name, text]) => state.get(name) === text),
    );
    const where = `cycle ${session.machine.cycle}, line ${session.position?.line}`;
    assert(reached >= 0, `false state: ${where}: ${JSON.stringify(shown)}`);
    assert(subject.optimise || known.length === shown.length, `not available without -O: ${where}`);
    tally.shown += known.length;
    tally.absent += shown.length - known.length;
  }
}
