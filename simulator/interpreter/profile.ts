import type { Formula } from '../formula.js';
import { NEAR_WORDS } from '../limits.js';
import type { Direction } from '../probe.js';

/** What the interpreter has seen happen at an address. Each is a bit, and is never cleared. */
export const events = {
  /** The machine leapt from here along `DIR`, or against it. */
  skipped: 1,
  looped: 2,
  /** It came here by a leap, and left by another. */
  strayed: 4,
  /** The `SWAPBR` here was executed. */
  called: 8,
  /** The `EXCH` here reached a near address below 0, a near one from 0 up, or a far one. */
  negative: 16,
  positive: 32,
  far: 64,
  /** The `EXCH` here finds a word that is not 0, when it is executed with `DIR` = +1, or −1. */
  wordForward: 128,
  wordReverse: 256,
  /** A probe here asked the monitor, or keeps using a tag in a far page that has no frame. */
  slowProbe: 512,
  /** A probe here read an instruction, or keeps reading such a page. */
  oddLoad: 8192,
} as const;

/** The probes at an address have bits of their own for the addresses that they reach, this much higher. */
export const PROBE_SHIFT = 6;

export function reachEvent(address: number): number {
  if (address < 0) return address >= -NEAR_WORDS ? events.negative : events.far;
  return address < NEAR_WORDS ? events.positive : events.far;
}

export const wordEvent = (dir: Direction): number => (dir > 0 ? events.wordForward : events.wordReverse);

/** Every call is sampled at first, and then a few. A guess; the interval is prime so as to fit no loop. */
const FIRST_SAMPLES = 16;
const SAMPLE_INTERVAL = 61;

/** What has been seen of all the runs of one image. It guides the translator's guesses, and proves nothing. */
export class Profile {
  readonly events: Uint16Array;
  /** The selects of probes whose quick test has failed. */
  readonly fallbacks = new Set<Formula>();
  /** For a branch or a `SWAPBR`, a bit for each register that was not 0 in some sample there. */
  readonly #busy: Int32Array;
  readonly #calls: Int32Array;

  constructor(size: number) {
    this.events = new Uint16Array(size);
    this.#busy = new Int32Array(size);
    this.#calls = new Int32Array(size);
  }

  zeroRegistersAt(address: number): number {
    return ~(this.#busy[address] ?? 0);
  }

  sample(address: number, registers: Int32Array): void {
    let busy = this.#busy[address]!;
    for (let index = 0; index < registers.length; index++) if (registers[index] !== 0) busy |= 1 << index;
    this.#busy[address] = busy;
  }

  noteCall(address: number, registers: Int32Array): void {
    const count = this.#calls[address]!++;
    if (count < FIRST_SAMPLES || count % SAMPLE_INTERVAL === 0) this.sample(address, registers);
    this.events[address]! |= events.called;
  }
}
