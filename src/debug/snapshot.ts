import type { Frame } from '../model/debug-info.js';
import type { Guide, Region } from './guide.js';
import { homeKey } from './r-watches.js';
import { type NamedValue, regionAt } from './values.js';

/** Shared among the regions, in order, so that a step stays quick whatever the size of the data. */
const MOST_WORDS = 1 << 20;
const MOST_FRAMES = 16;

/** The values before a motion, kept only to show what it changed. */
export class Snapshot {
  readonly #values = new Map<string, number>();
  readonly #words = new Map<Region, Int32Array>();

  constructor(
    private readonly guide: Guide,
    frames: readonly Frame[],
  ) {
    const { machine, regions } = guide;
    machine.registers.forEach((value, index) => this.#values.set(`$${index}`, value));
    this.#values.set('BR', machine.br).set('DIR', machine.dir);
    for (const frame of frames.slice(0, MOST_FRAMES)) {
      for (const { home, value } of frame.variables().toReversed()) {
        if (!this.#values.has(homeKey(home))) this.#values.set(homeKey(home), value);
      }
    }
    let room = MOST_WORDS;
    for (const region of regions.toSorted((a, b) => a.length - b.length)) {
      const words = new Int32Array(Math.min(room, region.length));
      for (let index = 0; index < words.length; index++)
        words[index] = machine.readMemory(region.address + index);
      this.#words.set(region, words);
      room -= words.length;
    }
  }

  /** What the value was, if it was something else. */
  formerly({ key, value, address }: Pick<NamedValue, 'key' | 'value' | 'address'>): number | undefined {
    const region = address === undefined ? undefined : regionAt(this.guide, address);
    const before = region ? this.#words.get(region)![address! - region.address] : this.#values.get(key);
    return before === value ? undefined : before;
  }

  isChanged(region: Region, index: number): boolean {
    const before = this.#words.get(region)?.[index];
    return before !== undefined && before !== this.guide.machine.readMemory(region.address + index);
  }

  /** The index of the first word that differs, or -1. */
  firstChange(region: Region): number {
    const { machine } = this.guide;
    const words = this.#words.get(region) ?? [];
    for (let index = 0; index < words.length; index++) {
      if (words[index] !== machine.readMemory(region.address + index)) return index;
    }
    return -1;
  }
}
