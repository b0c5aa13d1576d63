import { hasEffect, type Formula } from '../formula.js';
import { truthOf } from './facts.js';
import type { Step } from './graph.js';
import { load } from './memory-access.js';
import type { Path } from './path.js';
import type { Residue } from './statements.js';
import type { Value } from './values.js';

type Loader = ((address: Value) => Value) | undefined;

const known = (value: Value): Residue => ({ kind: 'value', value });

/** Turns as much of a formula as it can into values. `loadNow` is given where a load may happen at once. */
function reduce(path: Path, formula: Formula, loadNow: Loader): Residue {
  const { algebra } = path;
  switch (formula.kind) {
    case 'constant':
      return known(algebra.constant(formula.value));
    case 'register':
      return known(path.read(formula.index));
    case 'load': {
      const address = reduce(path, formula.address, loadNow);
      return loadNow && address.kind === 'value' ? known(loadNow(address.value)) : { kind: 'load', address };
    }
    case 'tag':
      return { kind: 'tag', address: reduce(path, formula.address, loadNow) };
    case 'set-tag':
      return {
        kind: 'set-tag',
        left: reduce(path, formula.address, loadNow),
        right: reduce(path, formula.value, loadNow),
      };
    case 'lookup': {
      const key = reduce(path, formula.key, loadNow);
      return { kind: 'lookup', table: formula.table, address: key };
    }
    case 'binary':
    case 'ask': {
      const left = reduce(path, formula.left, loadNow);
      const right = reduce(path, formula.right, loadNow);
      if (formula.kind === 'binary' && formula.operator.match(/floor|[^*].?overflows|^.overflows|^\*\*/))
        return { kind: 'compute', operator: formula.operator, left, right };
      if (formula.kind === 'ask' || left.kind !== 'value' || right.kind !== 'value')
        return { ...formula, left, right };
      return known(algebra.apply(formula.operator, left.value, right.value));
    }
    case 'select': {
      const condition = reduce(path, formula.condition, loadNow);
      const truth = condition.kind === 'value' ? truthOf(path.facts, condition.value) : undefined;
      if (truth !== undefined) return reduce(path, truth ? formula.then : formula.else, loadNow);
      const yes = reduce(path, formula.then, undefined);
      const no = reduce(path, formula.else, undefined);
      if (condition.kind === 'value' && yes.kind === 'value' && no.kind === 'value') {
        return known(algebra.select(condition.value, yes.value, no.value));
      }
      return { kind: 'select', condition, then: yes, else: no };
    }
  }
}

function valueOf(path: Path, formula: Formula, loadNow: Loader): Value {
  const residue = reduce(path, formula, loadNow);
  if (residue.kind === 'value') return residue.value;
  const result = path.algebra.opaque();
  if (!path.ended) path.statements.push({ kind: 'formula', result, residue });
  return result;
}

/**
 * A probe that fires, or is unsure of a load, exits and leaves the interpreter to evaluate it again.
 * Once the monitor may have been asked, that would ask it twice, so the exit itself names the violation.
 */
export function runProbes(path: Path, { at, checks, breakpoints }: Step & { kind: 'probe' }): void {
  const loader = (checked: boolean): Loader =>
    path.analysis.job.profile.hasOddLoad(at)
      ? undefined
      : (address) => load(path, address, { at, checked, forProbe: true });
  let asked = false;
  for (const { test, index } of checks) {
    asked ||= hasEffect(test);
    const result = valueOf(path, test, asked ? undefined : loader(false));
    path.guard(result, {
      at,
      checked: asked,
      cause: 'plain',
      violation: asked ? { index, result } : undefined,
    });
  }
  for (const { test } of breakpoints) {
    const result = valueOf(path, test, loader(true));
    path.guard(result, { at, checked: true, cause: 'plain' });
  }
}
