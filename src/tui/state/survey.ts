/** Looks at the whole run on a second machine, which leaves the one being debugged where it is. */
import type { Stop } from '../../../simulator/stop.js';
import { profile } from '../../profile/profile.js';
import type { Debugging } from './debugging.js';
import type { Task } from './runner.js';

const SLICE_CYCLES = 1 << 19;

/** A program need not end, so the heat gutter counts no further than this. */
const MOST_CYCLES_COUNTED = 2 ** 30;

const scout = ({ session, options }: Debugging) => session.subject.load({ ...options, keepOutput: false });

interface Summary {
  readonly total: number;
  readonly lines: ReadonlyMap<string, number>;
  readonly hottestLine: number;
  readonly hottestAddress: number;
}

/** The cycles that a run spends at each address and line. */
export class Heat {
  readonly counts: Float64Array;
  total = 0;
  isWhole = false;
  #summary: Summary | undefined;

  constructor(private readonly debugging: Debugging) {
    this.counts = new Float64Array(debugging.session.machine.image.size);
  }

  *measure(): Task {
    const machine = scout(this.debugging);
    while (!this.isWhole && this.total < MOST_CYCLES_COUNTED) {
      this.isWhole = machine.run({ maxCycles: SLICE_CYCLES, counts: this.counts }).reason !== 'cycle-limit';
      this.total = machine.cycle;
      this.debugging.horizon = Math.max(this.debugging.horizon, this.total);
      yield 'slice';
    }
  }

  /** The cycles on a line, and those on the hottest line. */
  ofLine(file: string, line: number): [cycles: number, hottest: number] {
    const { lines, hottestLine } = this.#summarise();
    return [lines.get(`${line}:${file}`) ?? 0, hottestLine];
  }

  ofAddress(address: number | undefined): [cycles: number, hottest: number] {
    return [this.counts[address ?? -1] ?? 0, this.#summarise().hottestAddress];
  }

  #summarise(): Summary {
    if (this.#summary?.total === this.total) return this.#summary;
    const { subject } = this.debugging.session;
    const { lines } = profile(subject, this.counts);
    return (this.#summary = {
      total: this.total,
      lines: new Map(lines.map(({ file, line, cycles }) => [`${line}:${file}`, cycles])),
      hottestLine: lines[0]?.cycles ?? 0,
      hottestAddress: this.counts.reduce((most, count) => Math.max(most, count), 0),
    });
  }
}

/** Finds how long the run is, or that it is longer than `limit`. */
export function* measureLength(debugging: Debugging, limit: number): Task {
  const machine = scout(debugging);
  for (
    let stop: Stop | undefined;
    (!stop || stop.reason === 'cycle-limit') && machine.cycle < limit;
    yield 'slice'
  ) {
    stop = machine.run({ maxCycles: SLICE_CYCLES });
    debugging.horizon = Math.max(debugging.horizon, machine.cycle);
  }
}
