import { clamp } from '../../debug/data/numbers.js';

/** The part of a list that is in view. */
export interface Viewport {
  /** The selected item. */
  readonly index: number;
  readonly top: number;
  readonly length: number;
  /** How far a page goes. */
  readonly page: number;
}

export type CursorView = Readonly<Pick<Cursor, 'index' | 'viewport' | 'columnViewport'>>;

/** A selected row in a list. Drawing only asks it what is in view, and it is told afterwards what was. */
export class Cursor {
  index = 0;
  #shown: Viewport = { index: 0, top: 0, length: Infinity, page: 1 };

  /** Gives false for a key that does not move a cursor. */
  press(key: string): boolean {
    const { page, length } = this.#shown;
    const distance = new Map([
      ['up', -1],
      ['k', -1],
      ['down', 1],
      ['j', 1],
      ['page-up', -page],
      ['page-down', page],
      ['home', -this.index],
      ['end', Number.MAX_SAFE_INTEGER],
    ]).get(key);
    if (distance !== undefined) this.index = clamp(this.index + distance, 0, length - 1);
    return distance !== undefined;
  }

  /** Moves the view, and the cursor with it. */
  scrollBy(rows: number): void {
    const { top, length } = this.#shown;
    this.index = clamp(this.index + rows, 0, length - 1);
    this.#shown = { ...this.#shown, top: Math.max(0, top + rows) };
  }

  remember(viewport: Viewport): void {
    [this.#shown, this.index] = [viewport, viewport.index];
  }

  /** The view moves only when it must, and after a far jump it centres the cursor. */
  viewport(length: number, height: number, margin = 0, wanted = this.index): Viewport {
    const index = clamp(wanted, 0, length - 1);
    const { top } = this.#shown;
    const isFar = index < top - 1 || index > top + height;
    const kept = Math.min(margin, (height - 1) >> 1);
    const near = clamp(
      isFar ? index - Math.floor((height - 1) / 2) : top,
      index + kept - height + 1,
      index - kept,
    );
    return { index, top: clamp(near, 0, length - height), length, page: Math.max(1, height - 1) };
  }

  /** As `viewport`, for items laid out in columns of `height`. */
  columnViewport(length: number, height: number, columns: number): Viewport {
    const index = clamp(this.index, 0, length - 1);
    const column = Math.floor(index / height);
    const first = clamp(Math.floor(this.#shown.top / height), column - columns + 1, column);
    return {
      index,
      top: clamp(first, 0, Math.ceil(length / height) - columns) * height,
      length,
      page: height * columns,
    };
  }
}
