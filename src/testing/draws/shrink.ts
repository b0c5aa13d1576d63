/** Makes a failing draw as plain as it can be while it still fails. */
import type { Task } from '../../run/task.js';
import { clamp, isSingleWord, SHORT_ARRAY, type Draw, type Inputs, type Slot } from '../inputs.js';
import { near, SMALL, valuesBySize, WORDS_DRAWN } from './draws.js';

/** How far a draw is from the plainest one. */
export function sizeOf(inputs: Inputs, draw: Draw): number {
  const distance = ([position, value]: [number, number]) =>
    Math.abs(value - inputs.restAt(position)) + (value < 0 ? 0.5 : 0);
  return [...draw].reduce((sum, entry) => sum + distance(entry), 0);
}

/** Whether a draw still fails; undefined once there is no time to ask. */
export type Attempt = (draw: Draw) => Task<boolean | undefined>;

class Shrinker {
  readonly #tried = new Set<string>();
  #isSpent = false;

  constructor(
    readonly inputs: Inputs,
    public draw: Draw,
    readonly attempt: Attempt,
  ) {
    this.#tried.add([...draw].join());
  }

  *run(): Task<void> {
    // Every attempt with a long list is slow.
    for (const position of this.inputs.sizePositions)
      if (this.inputs.valueAt(this.draw, position) > WORDS_DRAWN) yield* this.#reduceWord(position);
    for (let before; before !== this.draw;) {
      before = this.draw;
      // Data that plays no part goes first, so that the case says what matters.
      for (const slot of this.inputs.slots.toReversed()) yield* this.#rest(this.#changedIn(slot));
      yield* this.#shorten();
      for (const slot of this.inputs.slots) yield* this.#reduce(slot);
      yield* this.#reduceTogether();
    }
  }

  /** Takes the changes if the draw still fails with them. No draw is tried twice, so shrinking ends. */
  *#take(changes: readonly (readonly [number, number])[]): Task<boolean> {
    const { inputs } = this;
    if (
      this.#isSpent ||
      changes.some(([position, value]) => value !== clamp(value, inputs.rangeAt(position)))
    )
      return false;
    const draw = inputs.tidied(new Map([...this.draw, ...changes]));
    const key = [...draw].join();
    if (this.#tried.has(key)) return false;
    this.#tried.add(key);
    const fails = yield* this.attempt(draw);
    this.#isSpent = fails === undefined;
    if (fails) this.draw = draw;
    return fails === true;
  }

  #changedIn(slot: Slot): number[] {
    return [...this.draw.keys()].filter((position) => this.inputs.slotAt(position) === slot);
  }

  /** Puts back as many of these words as it can, by halves. */
  *#rest(positions: readonly number[]): Task<void> {
    if (positions.length === 0) return;
    const isDone = yield* this.#take(positions.map((position) => [position, this.inputs.restAt(position)]));
    if (isDone || positions.length === 1 || this.#isShownWhole(this.inputs.slotAt(positions[0]!))) return;
    yield* this.#rest(positions.slice(positions.length >> 1));
    yield* this.#rest(positions.slice(0, positions.length >> 1));
  }

  /** A short static array is shown in full once any word differs, so it reads best with all of them small. */
  #isShownWhole(slot: Slot): boolean {
    return slot.role.kind === 'static' && slot.length <= SHORT_ARRAY;
  }

  *#reduce(slot: Slot): Task<void> {
    const changed = this.#changedIn(slot);
    if (changed.length === 0) return;
    const used = () =>
      Array.from({ length: this.inputs.lengthIn(this.draw, slot) }, (_, index) => slot.start + index);
    for (const position of this.#isShownWhole(slot) ? used() : changed) yield* this.#reduceWord(position);
    if (isSingleWord(slot) || slot.role.kind === 'stack' || slot.length > SHORT_ARRAY) return;
    // Where only the order matters, 1 0 says it better than 0 -1.
    const values = used().map((position) => this.inputs.valueAt(this.draw, position));
    const least = Math.min(...values);
    if (least < 0) yield* this.#take(values.map((value, index) => [slot.start + index, value - least]));
  }

  *#reduceWord(position: number): Task<void> {
    const range = this.inputs.rangeAt(position);
    const value = this.inputs.valueAt(this.draw, position);
    const isPlainer = (other: number) => Math.abs(other) < Math.abs(value) || (other === -value && other > 0);
    // Halving alone steps over a failure that comes and goes, as with `(n % 7)`, so the smallest words go first.
    const reach =
      isSingleWord(this.inputs.slotAt(position)) || this.inputs.sizePositions.includes(position) ? SMALL : 2;
    for (const small of [...valuesBySize(near(range, reach, reach)), -value].filter(isPlainer)) {
      if (yield* this.#take([[position, small]])) return;
    }
    let [passes, fails] = [clamp(0, range), value];
    while (Math.abs(fails - passes) > 1) {
      const middle = passes + Math.trunc((fails - passes) / 2);
      if (yield* this.#take([[position, middle]])) fails = middle;
      else passes = middle;
    }
  }

  /** Words that must stay equal or in step cannot shrink one at a time. */
  *#reduceTogether(): Task<void> {
    for (const position of [...this.draw.keys()].slice(0, SHORT_ARRAY)) {
      const value = this.inputs.valueAt(this.draw, position);
      const group = [...this.draw].filter(([, other]) => Math.abs((other - value) | 0) <= 1);
      if (Math.abs(value) <= 1 || group.length < 2) continue;
      for (let step = value; step !== 0; step = Math.trunc(step / 2)) {
        if (yield* this.#take(group.map(([at, other]) => [at, (other - step) | 0]))) break;
      }
    }
  }

  /** Takes out the first words of the lists whose size is at this position. A smaller size alone drops the last. */
  *#dropFirst(sizeAt: number, starts: readonly number[]): Task<void> {
    for (let size; (size = this.inputs.valueAt(this.draw, sizeAt)) > 1;) {
      const moved = starts.flatMap((start) =>
        Array.from(
          { length: size! - 1 },
          (_, index) => [start + index, this.inputs.valueAt(this.draw, start + index + 1)] as const,
        ),
      );
      if (!(yield* this.#take([[sizeAt, size - 1], ...moved]))) return;
    }
  }

  *#shorten(): Task<void> {
    const { slots } = this.inputs;
    for (const { role, start } of slots) {
      if (role.kind !== 'stack' && role.kind !== 'size') continue;
      const hasThisSize = ({ role: other }: Slot) =>
        other.kind === 'array' && other.dimensions.length === 1 && other.dimensions[0] === role;
      const rows = role.kind === 'stack' ? [start + 1] : slots.filter(hasThisSize).map((row) => row.start);
      if (rows.length > 0 && this.inputs.valueAt(this.draw, start) <= WORDS_DRAWN)
        yield* this.#dropFirst(start, rows);
    }
  }
}

export function* shrink(inputs: Inputs, draw: Draw, attempt: Attempt): Task<Draw> {
  const shrinker = new Shrinker(inputs, inputs.tidied(draw), attempt);
  yield* shrinker.run();
  return shrinker.draw;
}
