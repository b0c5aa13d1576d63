import { evaluate, type MachineState, type Monitor } from './formula.js';
import type { Direction, Probe } from './probe.js';

/** Where the machine is, as forward time has it. */
export interface Position {
  readonly pc: number;
  readonly br: number;
  readonly dir: Direction;
}

export interface NumberedProbe extends Probe {
  readonly index: number;
}

export interface Firing {
  readonly index: number;
  readonly result: number;
}

const NONE: readonly NumberedProbe[] = [];

const applies = (probe: Probe, { br, dir }: Position): boolean =>
  probe.dir === undefined || (probe.dir === dir && br === 0);

/** Probes, found by address. */
export class ProbeSet {
  readonly #probes: readonly Probe[];
  readonly #byAddress = new Map<number, NumberedProbe[]>();

  constructor(probes: readonly Probe[]) {
    this.#probes = [...probes];
    probes.forEach(({ address, dir, test }, index) => {
      if (!this.#byAddress.has(address)) this.#byAddress.set(address, []);
      this.#byAddress.get(address)!.push({ address, dir, test, index });
    });
  }

  get addresses(): Iterable<number> {
    return this.#byAddress.keys();
  }

  equals(probes: readonly Probe[]): boolean {
    const same = (a: Probe, b: Probe): boolean =>
      a === b || (a.address === b.address && JSON.stringify(a) === JSON.stringify(b));
    return (
      probes.length === this.#probes.length && probes.every((probe, at) => same(probe, this.#probes[at]!))
    );
  }

  /** Those that apply at a position, in order. */
  at(position: Position): readonly NumberedProbe[] {
    return this.#byAddress.get(position.pc)?.filter((probe) => applies(probe, position)) ?? NONE;
  }

  firstToFire(position: Position, machine: MachineState, monitor?: Monitor): Firing | undefined {
    for (const probe of this.#byAddress.get(position.pc) ?? NONE) {
      const result = applies(probe, position) ? evaluate(probe.test, machine, monitor) : 0;
      if (result !== 0) return { index: probe.index, result };
    }
    return undefined;
  }
}
