/** Holds what the debugger shows against what the tree-walking interpreter has. Each check throws on a false value. */
import assert from 'node:assert/strict';
import type { DebugSession } from '../../src/debug/session.js';
import { interpret } from '../oracle/oracle.js';
import { debug } from './helpers.js';

export interface Subject {
  readonly text: string;
  readonly input?: number[];
}

export interface Tally {
  shown: number;
  absent: number;
  lent: number;
}

const MOST_WORDS_OF_AN_ARRAY = 24;
const MOST_FRAMES = 6;

const wordsOf = (session: DebugSession): number[] =>
  session.inspect
    .statics()
    .flatMap(({ array, place }) =>
      array
        ? Array.from(
            { length: Math.min(array.length, MOST_WORDS_OF_AN_ARRAY) },
            (_, index) => array.address + index,
          )
        : [place.address],
    );

function shownState({ inspect }: DebugSession, addresses: number[]) {
  const frames = inspect.frames(0, MOST_FRAMES).map(({ routine, index }) => ({
    routine: routine.toLowerCase(),
    variables: inspect.variables(index).filter(({ place }) => place?.kind === 'variable'),
  }));
  return { depth: inspect.depth, frames, words: addresses.map((address) => inspect.word(address, '')) };
}

function oracleStates({ text, input }: Subject, addresses: number[]) {
  const states = [];
  const folded = (variables) =>
    new Map(Object.entries(variables).map(([name, value]) => [name.toLowerCase(), value]));
  interpret(text, {
    input,
    observe(view) {
      const frames = view.frames();
      states.push({
        depth: frames.length,
        frames: frames.slice(0, 2 * MOST_FRAMES).map(({ routine, variables }) => ({
          routine: routine.toLowerCase(),
          variables: folded(variables),
        })),
        words: addresses.map((address) => view.readMemory(address)),
      });
    },
  });
  return states;
}

/** Optimised code may give a statement of the caller's some instructions that run within an inlined call. */
function agrees(
  shown: ReturnType<typeof shownState>,
  state,
  isInAssembly: boolean,
  optimise: boolean,
): boolean {
  if (!shown.words.every(({ value }, index) => value === undefined || value === state.words[index]))
    return false;
  // In assembly, the names are as they were before its call.
  const unseen = state.depth - shown.depth + Number(isInAssembly);
  return (
    (optimise ? unseen >= 0 : unseen === 0) &&
    shown.frames.slice(Number(isInAssembly)).every(({ routine, variables }, index) => {
      const frame = state.frames[index + unseen];
      const isTrue = ({ name, value }) =>
        value === undefined || frame.variables.get(name.toLowerCase()) === value;
      return frame?.routine === routine && variables.every(isTrue);
    })
  );
}

const plain = ({ frames, words }: ReturnType<typeof shownState>) =>
  JSON.stringify([
    frames.map(({ routine, variables }) => [routine, variables.map(({ name, value }) => `${name}=${value}`)]),
    words.map(({ value }) => value),
  ]);

/** At every cycle, all that is shown is one state of the oracle's, in order; going back, it is the same again. */
export function checkEveryCycle(subject: Subject, optimise: boolean, mostCycles: number, tally: Tally): void {
  const session = debug(subject.text, { input: subject.input, optimise });
  const addresses = wordsOf(session);
  const states = oracleStates(subject, addresses);
  const seen: string[] = [];
  for (let reached = 0, isOver = false; !isOver;) {
    const shown = shownState(session, addresses);
    const { cycle } = session.machine;
    seen[cycle] = plain(shown);
    const isInAssembly = session.position?.file.endsWith('.pal') ?? false;
    const from = reached;
    while (reached < states.length && !agrees(shown, states[reached], isInAssembly, optimise)) reached++;
    const where = `cycle ${cycle}, line ${session.position?.line}`;
    assert(reached < states.length, `${where}: the program never has ${seen[cycle]} after its state ${from}`);
    for (const { value, isLent } of [...shown.words, ...shown.frames.flatMap(({ variables }) => variables)]) {
      assert(optimise || value !== undefined, `${where}: a value is not available without -O`);
      tally[value === undefined ? 'absent' : isLent ? 'lent' : 'shown']++;
    }
    session.forward('instruction');
    isOver = session.machine.cycle === cycle || cycle === mostCycles;
  }
  for (session.goto(seen.length - 1); ; session.backward('instruction')) {
    assert.equal(plain(shownState(session, addresses)), seen[session.machine.cycle]);
    if (session.machine.cycle === 0) return;
  }
}

/** What `look` sees at each statement, up to the end or a limit. */
function byStatement<Seen>(session: DebugSession, mostSteps: number, look: () => Seen): Seen[] {
  const seen = [look()];
  for (let reason = 'arrived'; reason === 'arrived' && seen.length < mostSteps;) {
    reason = session.forward('statement').reason;
    if (!session.position?.file.endsWith('.pal')) seen.push(look());
  }
  return seen;
}

/** A watchpoint on each word stops just where stepping shows it to change, or says that it cannot tell. Gives how often. */
export function checkWatchpoints(
  subject: Subject,
  optimise: boolean,
  mostSteps: number,
  mostWords: number,
): number {
  const session = debug(subject.text, { input: subject.input, optimise });
  const addresses = wordsOf(session);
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
export function checkConditions(
  subject: Subject,
  optimise: boolean,
  mostSteps: number,
  mostLines: number,
): number {
  const session = debug(subject.text, { input: subject.input, optimise });
  const addresses = wordsOf(session);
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
