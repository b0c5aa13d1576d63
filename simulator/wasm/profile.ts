import { instructionAt, type Image } from '../image.js';
import { foundMark, marks, quietMark } from '../marks.js';
import { origin, PlaceMap, type Place } from './place.js';

/** What the interpreter has seen a program do, in one direction of time. It guides guesses and proves nothing. */
export class Profile {
  readonly #marks: Uint16Array;
  readonly #image: Image;
  readonly #landings = new PlaceMap<true>();
  readonly #returns = new Map<number, Place[]>();

  constructor(image: Image, addressMarks: Uint16Array) {
    this.#image = image;
    this.#marks = addressMarks;
  }

  /** Notes a place that was reached with `BR` not 0. */
  land(place: Place): void {
    if (this.hasLanded(place)) return;
    this.#landings.set(place, true);
    const from = origin(place);
    if (instructionAt(this.#image, from)?.kind !== 'swap-branch') return;
    if (!this.#returns.has(from)) this.#returns.set(from, []);
    this.#returns.get(from)!.push(place);
  }

  hasLanded(place: Place): boolean {
    if (this.#landings.get(place)) return true;
    // A quiet leap is not reported again, even for the other direction of time.
    const from = origin(place);
    return (
      (this.#marks[from]! & quietMark(place.dir)) !== 0 &&
      instructionAt(this.#image, from)?.label === place.pc
    );
  }

  /** Where the `SWAPBR` at a place has gone. */
  returnsFrom({ pc, dir }: Place): Place[] {
    return this.#returns.get(pc)?.filter((landing) => landing.dir === dir) ?? [];
  }

  noteOddLoad({ pc }: Place): void {
    this.#marks[pc]! |= marks.oddLoad;
  }

  hasOddLoad({ pc }: Place): boolean {
    return (this.#marks[pc]! & marks.oddLoad) !== 0;
  }

  reachesFar({ pc }: Place): boolean {
    return (this.#marks[pc]! & marks.far) !== 0;
  }

  /** Whether the `EXCH` at a place has only found zeros, as one does that pushes or puts a word back. */
  findsOnlyZero({ pc, dir }: Place): boolean {
    return (this.#marks[pc]! & (foundMark(dir, 0) | foundMark(dir, 1))) === foundMark(dir, 0);
  }
}
