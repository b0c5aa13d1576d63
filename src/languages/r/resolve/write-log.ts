/** A record of the writes met on one walk through a routine, from which any part's writes can be read off. */
import type { Expression, Place, Statement } from '../../../model/tree.js';
import { namedWord, targetsOf, type NamedWord } from '../../../model/walk.js';

export interface Watch {
  isUnwritten(place: Place): boolean;
  /** The statements that wrote a watched named word. Undefined stands for one that may not run exactly once, forward. */
  writesTo(expression: Expression): Iterable<Statement | undefined>;
}

interface Write {
  readonly statement: Statement;
  /** The number of branches, loops and undone blocks around it. */
  readonly depth: number;
}

export class WriteLog {
  readonly #writes = new Map<NamedWord, Write[]>();
  /** Calls and writes through an address, any of which may reach any static word. */
  #blindWrites = 0;
  #staticWrites = 0;
  #depth = 0;

  record(statement: Statement): void {
    const isCall = statement.kind === 'call';
    if (isCall) this.#blindWrites++;
    const targets = isCall
      ? statement.args.filter((_, index) => statement.routine.effects.changesParameter[index])
      : targetsOf(statement);
    for (const target of targets) {
      const word = namedWord(target);
      if (target.kind === 'static') this.#staticWrites++;
      if (!word) this.#blindWrites++;
      else this.#writesOf(word).push({ statement, depth: this.#depth });
    }
  }

  /** For a block that may run any number of times, or backward. */
  uncertainly<Result>(visit: () => Result): Result {
    this.#depth++;
    const result = visit();
    this.#depth--;
    return result;
  }

  /** Follows these places from now on. */
  watch(places: readonly Place[]): Watch {
    const [blindWrites, staticWrites, depth] = [this.#blindWrites, this.#staticWrites, this.#depth];
    const words = places.flatMap((place) => namedWord(place) ?? []);
    const starts = new Map(words.map((word) => [word, this.#writesOf(word).length]));
    const isBlurred = (place: Expression) => place.kind !== 'variable' && this.#blindWrites > blindWrites;
    return {
      isUnwritten: (place) => {
        const word = namedWord(place);
        return (
          !isBlurred(place) &&
          (word ? this.#writesOf(word).length === starts.get(word) : this.#staticWrites === staticWrites)
        );
      },
      writesTo: (expression) => {
        const word = namedWord(expression);
        if (!word || isBlurred(expression)) return [undefined];
        const writes = this.#writesOf(word);
        const found: (Statement | undefined)[] = [];
        for (let index = starts.get(word)!; index < writes.length; index++) {
          if (writes[index]!.depth !== depth) return [undefined];
          found.push(writes[index]!.statement);
        }
        return found;
      },
    };
  }

  #writesOf(word: NamedWord): Write[] {
    if (!this.#writes.has(word)) this.#writes.set(word, []);
    return this.#writes.get(word)!;
  }
}
