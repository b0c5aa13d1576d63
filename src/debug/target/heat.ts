import { profile } from '../../run/costs.js';
import type { DebugTask } from '../data/halt.js';
import type { DebugTarget } from './debug-target.js';
import { runToward } from './run-toward.js';
import type { SecondMachine } from './second-machine.js';

/** A program need not end, so heat is counted no further than this. */
const MOST_CYCLES_COUNTED = 2 ** 30;

interface Summary {
  readonly total: number;
  readonly lines: ReadonlyMap<string, number>;
  readonly hottestLine: number;
  readonly hottestAddress: number;
}

/** The cycles that the whole run, without any edits, spends at each address and line. */
export class Heat {
  /** The cycles counted so far. */
  total = 0;
  isWhole = false;
  #counts: Float64Array;
  #summary: Summary | undefined;

  constructor(
    private readonly target: DebugTarget,
    private readonly second: SecondMachine,
    private readonly onReach: (cycle: number, isEnd: boolean) => void,
  ) {
    this.#counts = new Float64Array(target.image.size);
  }

  *measure(): DebugTask<void> {
    const machine = this.second.fresh();
    this.#counts = new Float64Array(this.#counts.length);
    const run = runToward(machine, 1, MOST_CYCLES_COUNTED, () => ({ counts: this.#counts }));
    for (let step = run.next(); ; step = run.next()) {
      this.total = machine.cycle;
      this.isWhole = step.done === true && step.value.reason !== 'cycle-limit';
      this.onReach(this.total, this.isWhole);
      if (step.done) return;
      yield step.value;
    }
  }

  /** The cycles on a line, and those on the hottest line. */
  ofLine(file: string, line: number): [cycles: number, hottest: number] {
    const { lines, hottestLine } = this.#summarise();
    return [lines.get(`${line}:${file}`) ?? 0, hottestLine];
  }

  ofAddress(address: number | undefined): [cycles: number, hottest: number] {
    return [this.#counts[address ?? -1] ?? 0, this.#summarise().hottestAddress];
  }

  #summarise(): Summary {
    if (this.#summary?.total === this.total) return this.#summary;
    const { lines } = profile(this.target, this.#counts);
    return (this.#summary = {
      total: this.total,
      lines: new Map(lines.map(({ file, line, cycles }) => [`${line}:${file}`, cycles])),
      hottestLine: lines[0]?.cycles ?? 0,
      hottestAddress: this.#counts.reduce((most, count) => Math.max(most, count), 0),
    });
  }
}
