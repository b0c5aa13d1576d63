import type { Position } from './place.js';
import type { Probe } from './probe.js';

export interface NumberedProbe extends Probe {
  readonly index: number;
}

export interface Firing {
  readonly index: number;
  readonly result: number;
}

const NONE: readonly NumberedProbe[] = [];

/** The probes of one address that apply with `DIR` = −1, in a leap, and with `DIR` = +1. */
type ByWay = readonly [NumberedProbe[], NumberedProbe[], NumberedProbe[]];

/** Probes, found by address. */
export class ProbeSet {
  readonly probes: readonly Probe[];
  readonly #byAddress = new Map<number, ByWay>();

  constructor(probes: readonly Probe[]) {
    this.probes = [...probes];
    probes.forEach(({ address, dir, test }, index) => {
      let ways = this.#byAddress.get(address);
      if (!ways) this.#byAddress.set(address, (ways = [[], [], []]));
      const probe = { address, dir, test, index };
      if (dir) ways[1 + dir]!.push(probe);
      else for (const way of ways) way.push(probe);
    });
  }

  has(address: number): boolean {
    return this.#byAddress.has(address);
  }

  equals(probes: readonly Probe[]): boolean {
    const same = (a: Probe, b: Probe): boolean =>
      a === b || (a.address === b.address && JSON.stringify(a) === JSON.stringify(b));
    return probes.length === this.probes.length && probes.every((probe, at) => same(probe, this.probes[at]!));
  }

  /** Those that apply at a position, in order. */
  at({ pc, br, dir }: Position): readonly NumberedProbe[] {
    return this.#byAddress.get(pc)?.[br === 0 ? 1 + dir : 1] ?? NONE;
  }
}
