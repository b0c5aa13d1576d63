import type { Image } from '../image.js';
import { ProbeSet } from '../probe-set.js';
import type { Direction, Probe } from '../probe.js';
import { Profile } from './profile.js';
import { Records } from './records.js';

/** The top bits of an address's flags say why the interpreter may have to stop at it. */
export const marks = {
  checkForward: 1 << 26,
  checkReverse: 1 << 27,
  breakpoint: 1 << 28,
  /** Translated code can take over here. */
  entry: 1 << 29,
} as const;

export const checkMark = (dir: Direction): number => (dir > 0 ? marks.checkForward : marks.checkReverse);

/** A debugger goes back and forth between a few sets of breakpoints. */
const REMEMBERED_BREAKPOINT_SETS = 8;

/** An image as the interpreter runs it. All the machines that load the image share one. */
export class Code {
  readonly records: Records;
  readonly profile: Profile;
  readonly checks: ProbeSet | undefined;
  /** The set that is marked comes first. Translated code belongs to a set, so equal ones must be the same one. */
  #breakpointSets = [new ProbeSet([])];

  constructor({ size, checks }: Image) {
    this.records = new Records(size);
    this.profile = new Profile(this.records);
    this.checks = checks && new ProbeSet(checks.probes);
    for (const { address, dir } of checks?.probes ?? []) {
      this.records.setFlags(address, dir ? checkMark(dir) : marks.checkForward | marks.checkReverse);
    }
  }

  breakpointSet(probes: readonly Probe[]): ProbeSet {
    return this.#breakpointSets.find((known) => known.equals(probes)) ?? new ProbeSet(probes);
  }

  markBreakpoints(set: ProbeSet): void {
    const sets = this.#breakpointSets;
    if (set === sets[0]) return;
    for (const { address } of sets[0]!.probes) this.records.clearFlags(address, marks.breakpoint);
    for (const { address } of set.probes) this.records.setFlags(address, marks.breakpoint);
    this.#breakpointSets = [set, ...sets.filter((known) => known !== set)].slice(
      0,
      REMEMBERED_BREAKPOINT_SETS,
    );
  }
}
