import type { Breakpoint, Location } from './breakpoints.js';
import { DebugError } from './halt.js';
import { makeStops, NO_STOPS, type Stops, type StopSettings } from './stops.js';
import type { Watch } from './watchpoints.js';

/** The breakpoints, watchpoints and intervals of a session. The first two share one series of numbers. */
export class StopList {
  #current = NO_STOPS;
  #lastId = 0;

  get current(): Stops {
    return this.#current;
  }

  addBreakpoint(location: Location, condition?: string): Breakpoint {
    const breakpoint = { ...location, condition, id: ++this.#lastId };
    this.#change({ breakpoints: [...this.#current.breakpoints, breakpoint] });
    return breakpoint;
  }

  addWatchpoint(watch: Watch): number {
    const same = this.#current.watchpoints.find((each) => each.watch.key === watch.key);
    if (same) return same.id;
    this.#change({ watchpoints: [...this.#current.watchpoints, { id: ++this.#lastId, watch }] });
    return this.#lastId;
  }

  remove(id: number): void {
    const { breakpoints, watchpoints } = this.#current;
    if (![...breakpoints, ...watchpoints].some((each) => each.id === id)) {
      throw new DebugError(`no breakpoint or watchpoint has the number ${id}`);
    }
    this.#change({
      breakpoints: breakpoints.filter((each) => each.id !== id),
      watchpoints: watchpoints.filter((each) => each.id !== id),
    });
  }

  setInterval(kind: 'stopEvery' | 'redrawEvery', cycles: number | undefined): void {
    this.#change({ [kind]: cycles });
  }

  clear(): void {
    this.#current = NO_STOPS;
  }

  #change(settings: Partial<StopSettings>): void {
    this.#current = makeStops({ ...this.#current, ...settings });
  }
}
