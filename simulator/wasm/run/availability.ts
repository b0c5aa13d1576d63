/** Whether this process can have WebAssembly memory. That is a fact about the process, so it is kept for all images. */
import type { ImagePages } from '../../pages.js';
import { CYCLES_BEFORE_WARNING } from '../tuning.js';
import { Host } from './host.js';

const WARNING =
  'pendulum: there is no address space for WebAssembly, so programs are interpreted, which is far slower. ' +
  'Raise the limit of `ulimit -v`, or set NODE_OPTIONS=--disable-wasm-trap-handler, with which 2 GB is enough.';

/** The cycles interpreted since memory was refused. V8 collects all its garbage before it refuses, so we ask only once. */
let cyclesSinceRefusal: number | undefined;

export const mayHaveHost = (): boolean =>
  typeof WebAssembly !== 'undefined' && cyclesSinceRefusal === undefined;

export function newHost(pages: ImagePages): Host | undefined {
  try {
    return new Host(pages);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    cyclesSinceRefusal = 0;
    return undefined;
  }
}

/** Says once why a run is slow, when it has been long enough for that to matter. */
export function noteCyclesWithoutHost(cycles: number): void {
  if (cyclesSinceRefusal === undefined || cyclesSinceRefusal >= CYCLES_BEFORE_WARNING) return;
  cyclesSinceRefusal += cycles;
  if (cyclesSinceRefusal >= CYCLES_BEFORE_WARNING) console.warn(WARNING);
}
