import type { Code } from '../../interpreter/code.js';
import type { Memory } from '../../memory.js';
import type { ImagePages } from '../../pages.js';
import {
  CYCLES_BEFORE_HOST,
  CYCLES_BEFORE_WARNING,
  CYCLES_PER_MOVED_PAGE,
  EAGER_SHARE,
  PAGES_PER_MOVE,
} from '../tuning.js';
import { Host } from './host.js';

const WARNING =
  'pendulum: there is no address space for WebAssembly, so long runs are 30 or more times slower. ' +
  'Raise the limit of `ulimit -v`, or set NODE_OPTIONS=--disable-wasm-trap-handler, with which 2 GB is enough.';

/** The cycles interpreted since memory was refused. V8 collects all its garbage before it refuses, so a process asks only once. */
let cyclesSinceRefusal: number | undefined;

/** Says once why a run is slow, when it has been long enough for that to matter. */
function noteCyclesWithoutHost(cycles: number): void {
  if (cyclesSinceRefusal === undefined || cyclesSinceRefusal >= CYCLES_BEFORE_WARNING) return;
  cyclesSinceRefusal += cycles;
  if (cyclesSinceRefusal >= CYCLES_BEFORE_WARNING) console.warn(WARNING);
}

/** Decides when an image gets a host, and when a machine moves into it. Until then, a machine runs in JavaScript. */
export class Hosting {
  readonly #pages: ImagePages;
  readonly #code: Code;
  #host: Host | undefined;
  /** The latest memory whose machine ran outside the host, and for how many cycles. With no host, all count. */
  #waiting: Memory | undefined;
  #waited = 0;

  constructor(pages: ImagePages, code: Code) {
    this.#pages = pages;
    this.#code = code;
  }

  /** The host, if a machine is in it or has earned its place there. */
  hostFor(memory: Memory, isEager: boolean): Host | undefined {
    if (this.cyclesToWait(memory, isEager) > 0) return undefined;
    try {
      return (this.#host ??= new Host(this.#pages, this.#code));
    } catch (error) {
      // A page's security policy may forbid compiling, and then there is nothing for the user to change.
      if (!(error instanceof RangeError || error instanceof WebAssembly.CompileError)) throw error;
      cyclesSinceRefusal = error instanceof RangeError ? 0 : Infinity;
      return undefined;
    } finally {
      if (this.#waiting === memory) [this.#waiting, this.#waited] = [undefined, 0];
    }
  }

  /** A machine waits for about as long as making the host, or changing places with its resident, would take. */
  cyclesToWait(memory: Memory, isEager: boolean): number {
    const share = isEager ? EAGER_SHARE : 1;
    if (!this.#host) {
      const isPossible = typeof WebAssembly !== 'undefined' && cyclesSinceRefusal === undefined;
      return isPossible ? share * CYCLES_BEFORE_HOST - this.#waited : Infinity;
    }
    const { resident } = this.#host;
    if (!resident || resident === memory) return 0;
    const price = share * (PAGES_PER_MOVE + resident.pageCount + memory.pageCount) * CYCLES_PER_MOVED_PAGE;
    return price - (this.#waiting === memory ? this.#waited : 0);
  }

  /** Spares the next machine copying this memory out of the host. */
  discard(memory: Memory): void {
    if (this.#host?.resident !== memory) return;
    memory.vacate();
    this.#host.resident = undefined;
  }

  noteWaited(memory: Memory, cycles: number): void {
    if (!this.#host) noteCyclesWithoutHost(cycles);
    else if (this.#waiting !== memory) this.#waited = 0;
    this.#waiting = memory;
    this.#waited += cycles;
  }
}
