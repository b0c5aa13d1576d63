import { ifAvailable } from '../data/errors.js';
import { holds, homeKey, type Region } from '../data/values.js';
import { readWords, regionOf } from '../program/evaluation.js';
import type { ProgramMap } from '../program/program-map.js';

/** Shared among the arrays, the shortest first, so that a step stays quick whatever the size of the data. */
const MOST_WORDS = 1 << 17;
const MOST_FRAMES = 8;

/** The values before a motion, kept only to show what it changed. */
export class PreviousValues {
  readonly #values = new Map<string, number>();
  readonly #copies: { readonly address: number; readonly words: Float64Array }[] = [];
  #latest = 0;

  constructor(map: ProgramMap, locals: readonly Region[]) {
    const { machine, regions } = map;
    const state = map.state();
    machine.registers.forEach((value, index) => this.#values.set(`$${index}`, value));
    this.#values.set('BR', machine.br).set('DIR', machine.dir);
    for (let index = 0; index < MOST_FRAMES; index++) {
      for (const { home, value } of state.frame(index)?.variables() ?? [])
        if (home && value !== undefined) this.#values.set(homeKey(home), value);
    }
    let room = MOST_WORDS;
    const statics = regions.flatMap((region) => ifAvailable(() => regionOf(region, state)) ?? []);
    for (const { address, length } of [...statics, ...locals].sort((a, b) => a.length - b.length)) {
      if (room === 0) break;
      this.#copies.push({ address, words: readWords(state, address, Math.min(room, length)) });
      room -= Math.min(room, length);
    }
  }

  value(key: string): number | undefined {
    return this.#values.get(key);
  }

  word(address: number): number | undefined {
    const has = (copy?: { address: number; words: Float64Array }) =>
      copy !== undefined && holds({ address: copy.address, length: copy.words.length }, address);
    if (!has(this.#copies[this.#latest])) this.#latest = this.#copies.findIndex(has);
    const copy = this.#copies[this.#latest];
    const word = copy?.words[address - copy.address];
    return Number.isNaN(word) ? undefined : word;
  }
}
