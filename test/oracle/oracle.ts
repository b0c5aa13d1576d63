/** A second, plain implementation of R, against which the compiler is tested. */
import { type Ending, Halt } from './halt.js';
import { Interpreter, type View } from './interpreter.js';
import { load, type LoadedProgram } from './load.js';
import { Memory } from './memory.js';
import { Malformed } from './reader.js';
import type { Routine } from './syntax.js';

export interface Options {
  readonly file?: string;
  readonly input?: ArrayLike<number>;
  /** About one step is a statement. */
  readonly maxSteps?: number;
  /** Called before every statement, with its line, and at the end of every block. */
  readonly observe?: (view: View, nextLine?: number) => void;
}

export type Outcome = Ending & {
  /** What the `text` mode shows, leaving out `rawprint`. */
  readonly output: string;
  readonly rawWords: readonly number[];
  readonly steps: number;
  /** What the program has left in free memory, by address. */
  readonly strayWords: ReadonlyMap<number, number>;
};

export function interpret(text: string, options: Options = {}): Outcome {
  const program = load(text, options.file ?? 'program.r');
  if (!program.main) throw new Malformed('there is no defmain');
  return runRoutine(program, program.main, options);
}

export function runRoutine(program: LoadedProgram, routine: Routine, options: Options = {}): Outcome {
  const memory = new Memory(program);
  const interpreter = new Interpreter(memory, options.input ?? [], options.maxSteps ?? 1e8, options.observe);
  let ending: Ending = { status: 'finished' };
  try {
    interpreter.run(routine);
  } catch (thrown) {
    if (!(thrown instanceof Halt)) throw thrown;
    ending = thrown.ending;
  }
  return {
    ...ending,
    output: interpreter.printer.text,
    rawWords: interpreter.rawWords,
    steps: interpreter.steps,
    strayWords: memory.strayWords(),
  };
}
