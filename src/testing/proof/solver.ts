/** Questions for an SMT solver, and its answers. */
import { clamp } from '../inputs.js';
import { question, variableOf } from './smt.js';
import type { Input, Truth } from './terms.js';

/** A solver that speaks SMT-LIB. It is passed in, since only some platforms have one. */
export interface Solver {
  /** Gives what the script prints. With `isFresh` it first forgets all earlier scripts. */
  run(script: string, isFresh: boolean): Promise<string>;
  /** Ends any work in hand. */
  close(): Promise<void>;
}

export type Answer =
  | { readonly kind: 'none' }
  | { readonly kind: 'found'; readonly values: ReadonlyMap<Input, number> }
  | { readonly kind: 'unknown'; readonly reason: string };

/** The solver takes its text on a stack of 20 MB. */
const LONGEST_QUESTION = 8 << 20;

const firstLine = (text: string) => text.trim().split('\n')[0]!;

/** Looks for an input for which one of these holds. It does not reject: any trouble is an unknown answer. */
export async function findInput(solver: Solver, alternatives: readonly Truth[]): Promise<Answer> {
  const { text, inputs } = question(alternatives);
  if (text.length > LONGEST_QUESTION)
    return { kind: 'unknown', reason: 'the formula is too large for the solver' };
  try {
    // After an error the solver goes on with what it has read, so nothing but the bare word will do.
    const reply = (await solver.run(`(set-logic QF_BV)\n${text}\n(check-sat)`, true)).trim();
    if (reply === 'unsat') return { kind: 'none' };
    if (reply !== 'sat') return { kind: 'unknown', reason: `the solver gave up: ${firstLine(reply)}` };
    const model =
      inputs.length > 0 ? await solver.run(`(get-value (${inputs.map(variableOf).join(' ')}))`, false) : '';
    const found = new Map(
      Array.from(model.matchAll(/(\w+) #x(\w+)/g), ([, name, hex]) => [name, parseInt(hex!, 16) | 0]),
    );
    return {
      kind: 'found',
      values: new Map(inputs.map((input) => [input, clamp(found.get(variableOf(input)) ?? 0, input)])),
    };
  } catch (error) {
    const cause = firstLine(error instanceof Error ? error.message : String(error));
    return { kind: 'unknown', reason: `the solver could not run: ${cause}` };
  }
}
