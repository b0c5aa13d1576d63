import { evaluate, type Formula } from '../../simulator/formula.js';
import type { Machine } from '../../simulator/machine.js';
import type { Probe } from '../../simulator/probe.js';
import type { Point } from '../model/debug-info.js';

export const constant = (value: number): Formula => ({ kind: 'constant', value });

export const register = (index: number): Formula => ({ kind: 'register', index });

export const equals = (left: Formula, value: number): Formula => ({
  kind: 'binary',
  operator: '=',
  left,
  right: constant(value),
});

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

const indexes = new WeakMap<readonly Probe[], Map<number, Probe[]>>();

/** Whether any of these fires at the present state. A run names only the first of those that fire together. */
export function fires(probes: readonly Probe[], machine: Machine): boolean {
  let index = indexes.get(probes);
  if (!index) indexes.set(probes, (index = groupBy(probes, (probe) => probe.address)));
  return (index.get(machine.pc) ?? []).some(
    ({ dir, test }) =>
      (dir === undefined || (dir === machine.dir && machine.br === 0)) && evaluate(test, machine) !== 0,
  );
}
