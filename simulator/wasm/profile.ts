import { instructionAt, type Image } from '../image.js';
import { exchangeMark, FAR_EXCHANGE } from '../interpreter.js';
import { origin, PlaceMap, type Place } from './place.js';

/** What the interpreter has seen a program do, in one direction of time. It guides guesses and proves nothing. */
export class Profile {
  /** The interpreter's `exchangeMark`s, by address. */
  readonly exchanges: Uint8Array;
  readonly #image: Image;
  readonly #landings = new PlaceMap<true>();
  readonly #returns = new Map<number, Place[]>();

  constructor(image: Image) {
    this.#image = image;
    this.exchanges = new Uint8Array(image.size);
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
    return this.#landings.get(place) === true;
  }

  /** Where the `SWAPBR` at a place has gone. */
  returnsFrom({ pc, dir }: Place): Place[] {
    return this.#returns.get(pc)?.filter((landing) => landing.dir === dir) ?? [];
  }

  reachesFar({ pc }: Place): boolean {
    return (this.exchanges[pc]! & FAR_EXCHANGE) !== 0;
  }

  /** Whether the `EXCH` at a place has only found zeros, as one does that pushes or puts a word back. */
  findsOnlyZero({ pc, dir }: Place): boolean {
    const marks = this.exchanges[pc]!;
    return (marks & exchangeMark(dir, 0)) !== 0 && (marks & exchangeMark(dir, 1)) === 0;
  }
}
