import type { Formula } from '../formula.js';
import { REGISTER_COUNT } from '../instructions.js';
import { NEAR_WORDS } from '../limits.js';
import type { Direction } from '../probe.js';
import { fields, type Records } from './records.js';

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
export const FIRST_SAMPLES = 64;
export const SAMPLE_INTERVAL = 13;

/** What has been seen of all the runs of one image. It guides the translator's guesses, and proves nothing. */
export class Profile {
  /** The selects of probes whose quick test has failed. */
  readonly fallbacks = new Set<Formula>();
  readonly #records: Records;

  constructor(records: Records) {
    this.#records = records;
  }

  note(address: number, bits: number): void {
    this.#records.setFlags(address, bits);
  }

  hasSeen(address: number, bits: number): boolean {
    return (this.#records.get(address, fields.flags) & bits) !== 0;
  }

  zeroRegistersAt(address: number): number {
    return ~this.#records.get(address, fields.busyRegisters);
  }

  sample(address: number, slots: Int32Array): void {
    const busy = this.#records.get(address, fields.busyRegisters) | nonZeroRegisters(slots);
    this.#records.set(address, fields.busyRegisters, busy);
  }

  noteCall(address: number, slots: Int32Array): void {
    const count = this.#records.get(address, fields.calls);
    this.#records.set(address, fields.calls, count + 1);
    if (count >>> 0 < FIRST_SAMPLES || count % SAMPLE_INTERVAL === 0) this.sample(address, slots);
    this.note(address, events.called);
  }
}

/** A bit for each. */
export function nonZeroRegisters(slots: Int32Array): number {
  let bits = 0;
  for (let index = 0; index < REGISTER_COUNT; index++) if (slots[index] !== 0) bits |= 1 << index;
  return bits;
}
