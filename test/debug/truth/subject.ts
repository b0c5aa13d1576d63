/** A program under test, and what the tree-walking interpreter has before each of its statements. */
import fc from 'fast-check';
import type { DebugSession } from '../../../src/debug/session.js';
import { interpret } from '../../oracle/oracle.js';
import { debug, type Settings } from '../helpers.js';

export interface Subject extends Settings {
  readonly text: string;
}

export const MOST_FRAMES = 6;
const MOST_WORDS_OF_AN_ARRAY = 24;

export const sessionOf = ({ text, input, optimise, portable, wrap, file }: Subject) =>
  debug(text, { input, optimise, portable, wrap, file });

export const staticAddresses = ({ inspect }: DebugSession): number[] =>
  inspect.statics().flatMap(({ array, place }) => {
    const length = Math.min(array?.length ?? 1, MOST_WORDS_OF_AN_ARRAY);
    return Array.from({ length }, (_, index) => (array ?? place).address + index);
  });

export const isInAssembly = ({ position }: DebugSession) => position?.file.endsWith('.pal') ?? false;

export function oracleStates({ text, input }: Subject, addresses: number[]) {
  const states = [];
  const folded = ({ routine, variables }) => ({
    routine: routine.toLowerCase(),
    variables: new Map(Object.entries(variables).map(([name, value]) => [name.toLowerCase(), value])),
  });
  interpret(text, {
    input,
    observe(view, line) {
      const frames = view.frames();
      const words = addresses.map((address) => view.readMemory(address));
      states.push({
        line,
        depth: frames.length,
        frames: frames.slice(0, 2 * MOST_FRAMES).map(folded),
        words,
      });
    },
  });
  return states;
}

/** What `look` sees at each statement, up to the end or a limit. */
export function byStatement<Seen>(session: DebugSession, mostSteps: number, look: () => Seen): Seen[] {
  const seen = [look()];
  for (let reason = 'arrived'; reason === 'arrived' && seen.length < mostSteps;) {
    reason = session.forward('statement').reason;
    if (!isInAssembly(session)) seen.push(look());
  }
  return seen;
}

/** Draws whole numbers below a limit, the same ones for the same seed. */
export function drawing(seed: number): (limit: number) => number {
  const numbers = fc.sample(fc.nat(), { seed, numRuns: 32, unbiased: true });
  return (limit) => numbers.pop()! % limit;
}
