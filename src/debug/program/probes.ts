import { evaluate, type Formula } from '../../../simulator/formula.js';
import type { Machine } from '../../../simulator/machine.js';
import type { Probe } from '../../../simulator/probe.js';
import type { Point } from '../../model/debug-info.js';

export const constant = (value: number): Formula => ({ kind: 'constant', value });

export const register = (index: number): Formula => ({ kind: 'register', index });

export const equals = (left: Formula, value: number): Formula => ({
  kind: 'binary',
  operator: '=',
  left,
  right: constant(value),
});

export function isWithin(address: Formula, start: number, length: number): Formula {
  if (length === 1) return equals(address, start);
  const offset: Formula = { kind: 'binary', operator: '-', left: address, right: constant(start) };
  return { kind: 'binary', operator: 'unsigned<', left: offset, right: constant(length) };
}

export const ALWAYS = constant(1);

export const NO_PROBES: readonly Probe[] = [];

export const probeAt = ({ address, dir }: Point, test = ALWAYS): Probe => ({ address, dir, test });

export function range(start: number, end: number): number[] {
  return Array.from({ length: Math.max(0, end - start) }, (_, offset) => start + offset);
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

const unions = new WeakMap<readonly Probe[], WeakMap<readonly Probe[], readonly Probe[]>>();

/** The same array for the same two, since the engines cache their translations by it. */
export function union(first: readonly Probe[], second: readonly Probe[]): readonly Probe[] {
  if (first.length === 0 || second.length === 0 || first === second) return first.length > 0 ? first : second;
  const known = unions.get(first) ?? new WeakMap<readonly Probe[], readonly Probe[]>();
  if (!known.has(second)) unions.set(first, known.set(second, first.concat(second)));
  return known.get(second)!;
}

export const probeFires = ({ address, dir, test }: Probe, machine: Machine): boolean =>
  address === machine.pc &&
  (dir === undefined || (dir === machine.dir && machine.br === 0)) &&
  evaluate(test, machine) !== 0;

const indexes = new WeakMap<readonly Probe[], Map<number, Probe[]>>();

/** The first of these that fires at the present state. A run names only the first of all its probes. */
export function firing(probes: readonly Probe[], machine: Machine): Probe | undefined {
  let index = indexes.get(probes);
  if (!index) indexes.set(probes, (index = groupBy(probes, (probe) => probe.address)));
  return index.get(machine.pc)?.find((probe) => probeFires(probe, machine));
}

export const fires = (probes: readonly Probe[], machine: Machine): boolean =>
  firing(probes, machine) !== undefined;
