import { clamp } from '../text/numbers.js';

/** A selected row in a list, and the part of the list that is in view. */
export class Cursor {
  index = 0;
  #top = 0;
  #length = Infinity;
  #page = 1;

  /** Gives false for a key that does not move a cursor. */
  press(key: string): boolean {
    const distance = new Map([
      ['up', -1],
      ['k', -1],
      ['down', 1],
      ['j', 1],
      ['page-up', -this.#page],
      ['page-down', this.#page],
      ['home', -this.index],
      ['end', Number.MAX_SAFE_INTEGER],
    ]).get(key);
    if (distance !== undefined) this.index = clamp(this.index + distance, 0, this.#length - 1);
    return distance !== undefined;
  }

  /** The first row to show. The view moves only when it must, and after a far jump it centres the cursor. */
  scroll(length: number, height: number, margin = 0): number {
    [this.#length, this.#page] = [length, Math.max(1, height - 1)];
    this.index = clamp(this.index, 0, length - 1);
    const isFar = this.index < this.#top - 1 || this.index > this.#top + height;
    if (isFar) this.#top = this.index - Math.floor((height - 1) / 2);
    const kept = Math.min(margin, (height - 1) >> 1);
    this.#top = clamp(
      clamp(this.#top, this.index + kept - height + 1, this.index - kept),
      0,
      length - height,
    );
    return this.#top;
  }

  /** As `scroll`, for items laid out in columns of `height`: gives the first item to show. */
  scrollColumns(length: number, height: number, columns: number): number {
    [this.#length, this.#page] = [length, height * columns];
    this.index = clamp(this.index, 0, length - 1);
    const column = Math.floor(this.index / height);
    const first = clamp(Math.floor(this.#top / height), column - columns + 1, column);
    return (this.#top = clamp(first, 0, Math.ceil(length / height) - columns) * height);
  }
}
