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

/** Probes, found by address. */
export class ProbeSet {
  readonly probes: readonly Probe[];
  readonly #byAddress = new Map<number, NumberedProbe[]>();

  constructor(probes: readonly Probe[]) {
    this.probes = [...probes];
    probes.forEach(({ address, dir, test }, index) => {
      if (!this.#byAddress.has(address)) this.#byAddress.set(address, []);
      this.#byAddress.get(address)!.push({ address, dir, test, index });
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
    const probes = this.#byAddress.get(pc);
    return probes?.filter((probe) => probe.dir === undefined || (probe.dir === dir && br === 0)) ?? NONE;
  }
}
