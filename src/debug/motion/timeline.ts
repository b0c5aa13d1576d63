import type { Machine } from '../../../simulator/machine.js';
import type { Direction } from '../../../simulator/probe.js';
import { DebugError } from '../data/errors.js';

/** What is known of the run's extent, and the cycles that have been given names. */
export class Timeline {
  readonly #marks: Map<string, number>;
  #first = 0;
  #last = 0;
  #isWhole = false;
  /** The cycle at which the last motion ended. */
  haltedAt = 0;

  constructor(
    private readonly machine: Machine,
    same?: Timeline,
  ) {
    this.#marks = new Map(same?.marks);
    if (same) this.learn(same.last, same.isWhole);
  }

  /** It is 0 unless an edit has given the run another past. */
  get first(): number {
    return Math.min(this.#first, this.machine.cycle);
  }

  /** The latest cycle that the run is known to reach. */
  get last(): number {
    return Math.max(this.#last, this.machine.cycle);
  }

  /** Whether the run is known to end at `last`. */
  get isWhole(): boolean {
    return this.#isWhole;
  }

  get marks(): ReadonlyMap<string, number> {
    return this.#marks;
  }

  /** Names the present cycle. */
  mark(name: string): void {
    if (!/^\p{L}\S*$/u.test(name))
      throw new DebugError("a mark's name is one word that starts with a letter");
    this.#marks.set(name, this.machine.cycle);
  }

  learn(cycle: number, isEnd: boolean): void {
    this.#last = Math.max(this.#last, cycle);
    this.#isWhole ||= isEnd;
  }

  /** `end` is the direction in which the run goes no further. */
  arrive(end: Direction | undefined): void {
    const { cycle } = this.machine;
    this.haltedAt = cycle;
    this.#first = end === -1 ? cycle : this.first;
    this.learn(cycle, end === 1);
  }

  /** An edit makes another run, which shares only the present cycle with this one. */
  restart(): void {
    this.#marks.clear();
    [this.#last, this.#isWhole, this.haltedAt] = [this.machine.cycle, false, this.machine.cycle];
  }
}
