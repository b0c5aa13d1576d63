/** What some steps may use and change. Checks count as readers, so what they read stays in place. */
import { readsMemory } from '../../model/queries.js';
import { mayAlias, type Access } from './aliasing.js';
import { bookkeeping, isNowhere, nowhere, sameRegions, union } from './regions.js';
import { ownSize } from './size.js';
import { blocksOf, localsOf, targetsOf, termsOf } from './steps.js';
import { same } from './terms.js';
import type { Load, Local, Step, Steps, Term } from './types.js';

export interface Footprint {
  /** Locals from outside the steps. Those changed count as used too. */
  readonly uses: Set<Local>;
  readonly changes: Set<Local>;
  /** Memory that is read or written. */
  readonly accesses: Access[];
  readonly stores: Access[];
  /** Whether the program's own routines are called. */
  calls: boolean;
  /** An estimate of the instructions. */
  size: number;
  steps: number;
}

/** Beyond this many, accesses are merged, and all but a few constant addresses are lost. */
const MAX_ACCESSES = 48;

/** Blocks never change, so each keeps its footprint. A `WeakMap` of them slows the collector by a third. */
const MEASURED = Symbol('footprint');

const empty = (): Footprint => ({
  uses: new Set(),
  changes: new Set(),
  accesses: [],
  stores: [],
  calls: false,
  size: 0,
  steps: 0,
});

const isSameAccess = (a: Access, b: Access): boolean =>
  a.address && b.address
    ? same(a.address, b.address) && sameRegions(a.regions, b.regions)
    : a.address === b.address && a.regions === b.regions;

function record(list: Access[], access: Access): void {
  if (isNowhere(access.regions)) return;
  for (let at = list.length - 1; at >= 0; at--) if (isSameAccess(list[at]!, access)) return;
  list.push(access);
  if (list.length <= MAX_ACCESSES) return;
  const fixed = new Map<number, Access>();
  let others = nowhere;
  for (const each of list.splice(0)) {
    const address = each.address?.kind === 'constant' ? each.address.value : undefined;
    if (address !== undefined && (fixed.has(address) || fixed.size < MAX_ACCESSES / 2))
      fixed.set(address, each);
    else others = union(others, each.regions);
  }
  list.push(...fixed.values(), { regions: others });
}

function addTerm(footprint: Footprint, term: Term): void {
  switch (term.kind) {
    case 'constant':
      return;
    case 'local':
      return void footprint.uses.add(term.local);
    case 'load':
      record(footprint.accesses, term);
      return addTerm(footprint, term.address);
    case 'outside':
      record(footprint.accesses, { regions: bookkeeping });
      break;
    case 'ask':
      if (readsMemory(term.query)) record(footprint.accesses, { regions: 'anywhere' });
      break;
    case 'binary':
  }
  addTerm(footprint, term.left);
  addTerm(footprint, term.right);
}

function merge(into: Footprint, other: Footprint): void {
  for (const local of other.uses) into.uses.add(local);
  for (const local of other.changes) into.changes.add(local);
  for (const access of other.accesses) record(into.accesses, access);
  for (const access of other.stores) record(into.stores, access);
  into.calls ||= other.calls;
  into.size += other.size;
  into.steps += other.steps;
}

function addStep(footprint: Footprint, step: Step): Footprint {
  footprint.steps++;
  // Most steps are checks.
  if (step.kind === 'check') {
    addTerm(footprint, step.test);
    for (const value of step.values) addTerm(footprint, value);
    return footprint;
  }
  for (const block of blocksOf(step)) merge(footprint, footprintOf(block));
  for (const local of localsOf(step)) {
    footprint.uses.delete(local);
    footprint.changes.delete(local);
  }
  for (const term of termsOf(step)) addTerm(footprint, term);
  footprint.size += ownSize(step);
  for (const target of targetsOf(step)) {
    if (target.kind === 'local') footprint.changes.add(target.local);
    else record(footprint.stores, target);
  }
  if (step.kind === 'call') {
    const { reads, writes, role } = step.procedure;
    record(footprint.accesses, { regions: union(reads, writes) });
    record(footprint.stores, { regions: writes });
    footprint.calls ||= role !== 'runtime';
  }
  return footprint;
}

export const footprintOfStep = (step: Step): Footprint => addStep(empty(), step);

const ofNothing = empty();

export function footprintOf(steps: Steps & { [MEASURED]?: Footprint }): Footprint {
  if (steps.length === 0) return ofNothing;
  return (steps[MEASURED] ??= steps.reduce(addStep, empty()));
}

export function footprintOfTerms(terms: readonly Term[]): Footprint {
  const footprint = empty();
  for (const term of terms) addTerm(footprint, term);
  return footprint;
}

export const mayTouch = (footprint: Footprint, word: Load): boolean =>
  footprint.accesses.some((access) => mayAlias(access, word));

/** Whether nothing that the term reads is changed. */
export function isSteady(term: Term, footprint: Footprint): boolean {
  switch (term.kind) {
    case 'constant':
      return true;
    case 'local':
      return !footprint.changes.has(term.local);
    case 'load':
      return isSteady(term.address, footprint) && !footprint.stores.some((store) => mayAlias(store, term));
    // What an `outside` means changes when a local array is made or ends.
    case 'ask':
    case 'outside':
      return false;
    case 'binary':
      return isSteady(term.left, footprint) && isSteady(term.right, footprint);
  }
}
