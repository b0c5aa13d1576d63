/** The state of a compiled program, with every variable that its text has in scope, available or not. */
import type { Frame } from '../../model/debug-info.js';
import type { Expression, Variable } from '../../model/tree.js';
import { placesIn } from '../../model/walk.js';
import type { StateReading } from '../../run/stack.js';
import type { SourceFile } from '../../text/source.js';
import { DebugError, orRefusal } from '../data/errors.js';
import { Evaluation } from '../program/evaluation.js';
import type { ProgramState, ScopedVariable, StateFrame, VariableHome } from '../program/program-map.js';
import { isPastItsEnd, statementsAt, variablesAt } from '../program/statements.js';

const FRAMES_REMEMBERED = 1024;

export class CompiledState implements ProgramState {
  readonly #frames = new Map<number, StateFrame>();

  constructor(
    readonly reading: StateReading,
    readonly position: ProgramState['position'],
    private readonly shows: (source: SourceFile) => boolean,
  ) {}

  get depth(): number {
    return this.reading.depth;
  }

  word(address: number): number | undefined {
    return this.reading.word(address);
  }

  isLent(address: number): boolean {
    return this.reading.isLent(address);
  }

  valueAt(home: VariableHome): number | null | undefined {
    const { unwinder } = this.reading;
    return unwinder ? unwinder.valueAt(home) : null;
  }

  frame(index: number): StateFrame | undefined {
    if (!Number.isInteger(index)) return undefined;
    if (this.#frames.size > FRAMES_REMEMBERED) this.#frames.clear();
    const frame = this.#frames.has(index) ? undefined : this.reading.frame(index);
    if (frame) {
      const { routine, span, reversed, address } = frame;
      let known: ScopedVariable[] | undefined;
      const variables = () => (known ??= this.#variablesOf(frame, index));
      const isLibrary = !this.shows(span.source);
      this.#frames.set(index, { name: routine.name, routine, span, reversed, address, isLibrary, variables });
    }
    return this.#frames.get(index);
  }

  #variablesOf(frame: Frame, index: number): ScopedVariable[] {
    const located = new Map(frame.variables().map((each) => [each.variable, each]));
    const point = index === 0 ? this.reading.point : undefined;
    return variablesAt(frame.routine, frame.span, point?.kind === 'resume', located.keys())
      .filter((variable) => !point || !isPastItsEnd(point, frame.reversed, variable))
      .map(
        (variable) => located.get(variable) ?? this.#inlinedArgument(frame, index, variable) ?? { variable },
      );
  }

  /** The optimiser puts an inlined call's arguments in place of its parameters, but the call still says what they are. */
  #inlinedArgument(
    { routine, isInlined }: Frame,
    index: number,
    variable: Variable,
  ): ScopedVariable | undefined {
    const position = routine.parameters.indexOf(variable);
    const caller = isInlined && position >= 0 ? this.frame(index + 1)! : undefined;
    const calls = caller
      ? statementsAt(caller.routine!, caller.span).filter((each) => each.kind === 'call')
      : [];
    if (calls.length !== 1 || calls[0]!.routine !== routine) return undefined;
    const { args } = calls[0]!;
    const argument = args[position]!;
    const outer = (name: Expression) =>
      name.kind === 'variable'
        ? caller!.variables().find((each) => each.variable === name.variable)
        : undefined;
    if (argument.kind === 'variable') {
      const passed = outer(argument);
      return {
        variable,
        value: passed?.value,
        get home() {
          return passed?.home;
        },
      };
    }
    if (argument.kind === 'static') {
      const { address } = argument.data;
      return { variable, value: this.word(address), home: { kind: 'word', address } };
    }
    const { changesParameter } = routine.effects;
    const changed = args.filter((_, at) => changesParameter[at]).map(outer);
    const isSteady = (place: Expression) =>
      outer(place)?.home?.kind === 'variable' && !changed.includes(outer(place));
    if (changesParameter[position] || !placesIn(argument).every(isSteady)) return undefined;
    const value = orRefusal(() => new Evaluation(this, [], caller!.variables()).value(argument));
    return value instanceof DebugError ? undefined : { variable, value };
  }
}
