/** The spots in the code at which the compiler knows where everything is. */
import type { Formula } from '../../../simulator/formula.js';
import type { Allocated, Placement } from '../allocate/lines.js';
import type { Failure } from '../checks/failures.js';
import type { OpOf, Scope, Spot } from '../generate/code.js';
import { visitTerm } from '../ir/terms.js';
import type { Target } from '../ir/types.js';
import { termFormula, valueFormula } from './formulas.js';
import type { ChangeTarget, CodeRange, VariableLocation } from './types.js';

export interface Site extends Spot {
  readonly unit: Allocated;
  readonly code: CodeRange;
  readonly placement: Placement;
}

export interface CallSite extends Site {
  readonly call: OpOf<'call'>;
}

export interface CheckSite extends Site {
  readonly failure: Failure;
  /** What the message shows. */
  values(): readonly Formula[];
}

/** Outermost first. */
export function scopesAt({ scope }: Site): Scope[] {
  const scopes: Scope[] = [];
  for (let each = scope; each; each = each.outer) scopes.push(each);
  return scopes.reverse();
}

export function locationOf({ local, value, inlined }: Scope, { placement, unit }: Site): VariableLocation {
  const held = valueFormula(value, placement, unit);
  const variable = local.source!;
  return local.holdsAddress
    ? { variable, inlined, value: { kind: 'load', address: held }, address: held }
    : { variable, inlined, value: held };
}

/** A word whose address is not known at the site is left out. */
export function changeTargets(targets: readonly Target[], site: Site): ChangeTarget[] {
  const known = new Map(scopesAt(site).map(({ local, value }) => [local, value]));
  return targets.flatMap((target): ChangeTarget[] => {
    if (target.kind === 'local')
      return target.local.source ? [{ kind: 'variable', variable: target.local.source }] : [];
    let isKnown = true;
    visitTerm(target.address, (part) => (isKnown &&= part.kind !== 'local' || known.has(part.local)));
    if (!isKnown) return [];
    const address = termFormula(target.address, (local) =>
      valueFormula(known.get(local)!, site.placement, site.unit),
    );
    return [{ kind: 'word', address }];
  });
}
