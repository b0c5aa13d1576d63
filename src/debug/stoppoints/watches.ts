import type { Probe } from '../../../simulator/probe.js';
import { STACK_WORDS } from '../../model/limits.js';
import type { Expression, Variable } from '../../model/tree.js';
import { type Span, spanLine } from '../../text/source.js';
import { DebugError, NotAvailable, orRefusal } from '../data/errors.js';
import type { Change } from '../data/halt.js';
import { arrayKey, homeKey, type ValuePlace, type Region, wordKey } from '../data/values.js';
import type { Names } from '../inspect/names.js';
import { Evaluation, readWords } from '../program/evaluation.js';
import { writersOf } from '../program/instruction-facts.js';
import type { ProgramMap, ProgramState, ScopedVariable, VariableHome } from '../program/program-map.js';

/** A value to watch. The engines look only for its probes, and the mover then decides whether it really changes. */
export interface Watch {
  readonly name: string;
  /** That of its `NamedValue`. */
  readonly key: string;
  /** One of these fires somewhere in every statement that changes the value. */
  readonly probes: readonly Probe[];
  /** Where to compare it. Absent if that is at every cycle. */
  readonly points?: readonly Probe[];
  /** Whether its name means the same in a fresh run. */
  readonly isLasting: boolean;
  /** Its words, of which one that is not available is NaN. A variable that does not exist has none. */
  read(state: ProgramState): ArrayLike<number>;
  nameOf(index: number): string;
}

/** Undefined if it needs a value that is not available. */
export type WatchCondition = (state: ProgramState) => boolean | undefined;

interface WatchReading {
  readonly words: ArrayLike<number>;
  /** The statement that comes next. */
  readonly span: Span | undefined;
}

export const readingOf = (watch: Watch, state: ProgramState): WatchReading => ({
  words: watch.read(state),
  span: state.position?.span,
});

/**
 * The change from one cycle that has statements to the next, whose readings are `later`, and the reading that
 * first has all of it. A local that ends there is taken as it last was.
 */
export function changeBetween<Later extends WatchReading>(
  watch: Watch,
  first: WatchReading,
  later: readonly Later[],
) {
  const last = later.findLast(({ words }) => words.length > 0) ?? later[0]!;
  const difference = compare(watch, first.words, last.words);
  if (!difference) return undefined;
  const index = Math.max(
    0,
    later.findIndex((each) => each === last || !compare(watch, each.words, last.words)),
  );
  const [reading, { span }] = [later[index]!, later[index - 1] ?? first];
  if (difference === 'unknown') return { change: difference, reading } as const;
  return { change: { ...difference, file: span?.source.name, line: span && spanLine(span) }, reading };
}

function compare(
  watch: Watch,
  before: ArrayLike<number>,
  after: ArrayLike<number>,
): Pick<Change, 'name' | 'before' | 'after' | 'others'> | 'unknown' | undefined {
  let [first, count, isKnown] = [-1, 0, true];
  for (let index = Math.max(before.length, after.length) - 1; index >= 0; index--) {
    // A local is 0 when it begins or ceases to exist, so that alone is no change.
    const difference = (before[index] ?? 0) - (after[index] ?? 0);
    if (Number.isNaN(difference)) isKnown = false;
    else if (difference !== 0) [first, count] = [index, count + 1];
  }
  if (count === 0) return isKnown ? undefined : 'unknown';
  return {
    name: watch.nameOf(first),
    before: before[first],
    after: after[first],
    ...(count > 1 && { others: count - 1 }),
  };
}

/** Makes the watches of one session. */
export class WatchFactory {
  constructor(
    private readonly map: ProgramMap,
    private readonly names: Names,
  ) {}

  on(place: ValuePlace): Watch {
    switch (place.kind) {
      case 'word':
        return this.#word(place.address);
      case 'array':
        return this.#array(place.array);
      case 'register': {
        const { image, registers } = this.map.machine;
        const name = `$${place.index}`;
        const probes = writersOf(image, place.index);
        return {
          name,
          key: name,
          probes,
          isLasting: true,
          read: () => [registers[place.index]!],
          nameOf: () => name,
        };
      }
      case 'variable': {
        const { name } = place;
        const { home } = this.names.variableAt(place);
        if (!home)
          throw new DebugError(`\`${name}\` cannot be watched: it is not available in this optimised code`);
        return home.kind === 'word'
          ? { ...this.#word(home.address), name, nameOf: () => name, isLasting: false }
          : this.#variable(name, home);
      }
    }
  }

  /** The names are those of the frame. If they are not all there, they are those of wherever a change is made. */
  condition(text: string, frame: number): WatchCondition {
    const { expressions, machine } = this.map;
    const holds = (expression: Expression, state: ProgramState, variables: readonly ScopedVariable[]) => {
      const value = orRefusal(() => new Evaluation(state, machine.registers, variables).value(expression));
      return value instanceof NotAvailable ? undefined : !(value instanceof DebugError) && value !== 0;
    };
    const read = (variables: readonly Variable[]) => orRefusal(() => expressions.read(text, variables));
    const here = (this.map.state().frame(frame)?.variables() ?? []).map(({ variable, home }) => ({
      variable,
      home,
    }));
    const bound = read(here.map(({ variable }) => variable));
    if (!(bound instanceof DebugError)) {
      return (state) =>
        holds(
          bound,
          state,
          here.map(({ variable, home }) => ({
            variable,
            get value() {
              const value = home && (home.kind === 'word' ? state.word(home.address) : state.valueAt(home));
              if (value === null) throw new DebugError(`\`${variable.name}\` no longer exists`);
              return value;
            },
          })),
        );
    }
    if (![...this.map.scopes()].some((scope) => !(read(scope) instanceof DebugError))) throw bound;
    const byFrame = new Map<unknown, Expression | DebugError>();
    return (state) => {
      const { span, variables } = state.frame(0)!;
      if (!byFrame.has(span)) byFrame.set(span, read(variables().map(({ variable }) => variable)));
      const expression = byFrame.get(span)!;
      return !(expression instanceof DebugError) && holds(expression, state, variables());
    };
  }

  #memory(name: string, key: string, address: number, length: number): Watch {
    const { map, names } = this;
    return {
      name,
      key,
      probes: map.wordProbes(address, length),
      points: map.valuePoints,
      isLasting: map.valuePoints === undefined || names.staticAt(address) !== undefined,
      read: (state) => readWords(state, address, length),
      // A local array's words may be another's by then.
      nameOf: (index) => names.wordName(address + index),
    };
  }

  #word(address: number): Watch {
    return this.#memory(this.names.wordName(address), wordKey(address), address, 1);
  }

  #array(array: Region): Watch {
    const { name, kind, address, length } = array;
    if (kind !== 'stack') return this.#memory(name, arrayKey(array), address, length);
    const depth = (state: ProgramState) =>
      Math.min(STACK_WORDS - 1, Math.max(0, state.word(address - 1) ?? 0));
    return {
      ...this.#memory(name, arrayKey(array), address - 1, STACK_WORDS),
      read: (state) => readWords(state, address - 1, 1 + depth(state)),
    };
  }

  #variable(name: string, home: VariableHome): Watch {
    return {
      name,
      key: homeKey(home),
      probes: this.map.variableProbes(home),
      points: this.map.valuePoints,
      isLasting: false,
      read(state) {
        const value = state.valueAt(home);
        return value === null ? [] : [value ?? NaN];
      },
      nameOf: () => name,
    };
  }
}
