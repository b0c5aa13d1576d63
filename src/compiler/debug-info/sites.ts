/** The spots in the code at which the compiler knows where everything is. */
import type { Formula } from '../../../simulator/formula.js';
import type { Direction } from '../../../simulator/probe.js';
import type { Layout, Placement } from '../allocate/lines.js';
import type { Failure } from '../../model/failures.js';
import type { OpOf, Scope, Spot } from '../generate/code.js';
import { blocksOf, localsOf, targetsOf } from '../ir/steps.js';
import { localTerm, visitTerm } from '../ir/terms.js';
import type { Steps, Target } from '../ir/types.js';
import { frameBaseFormula, termFormula, valueFormula } from './formulas.js';
import type { ChangeTarget, CodeRange, Origin, Point, VariableLocation } from '../../model/debug-info.js';

export interface Site extends Spot {
  readonly unit: Layout;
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

/** What the steps of one statement change, without the statements inside it. */
function ownTargets(steps: Steps, origin: Origin): Target[] {
  return steps
    .filter((step) => step.origin === origin)
    .flatMap((step) => [
      ...targetsOf(step),
      ...localsOf(step).map(localTerm),
      ...blocksOf(step).flatMap((block) => ownTargets(block, origin)),
    ]);
}

/** A word whose address is not known at the site is left out. */
function changeTargets(targets: readonly Target[], site: Site): ChangeTarget[] {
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

/** A point of compiled code. There are many, so it works out its formulas only when asked. */
export class SitePoint implements Point {
  readonly kind: Point['kind'];
  readonly origin: Origin;
  readonly code: CodeRange;

  constructor(
    readonly address: number,
    readonly dir: Direction,
    private readonly op: OpOf<'point'>,
    readonly site: Site,
  ) {
    this.kind = op.point;
    this.origin = op.origin;
    this.code = site.code;
  }

  get frameBase(): Formula {
    return frameBaseFormula(this.site.placement);
  }

  variables(): VariableLocation[] {
    return scopesAt(this.site).map((scope) => locationOf(scope, this.site));
  }

  changes(): ChangeTarget[] {
    return changeTargets(ownTargets(this.op.statement, this.origin), this.site);
  }
}

/** A point within an `extern` has none. */
export const siteOf = (point: Point): Site | undefined =>
  point instanceof SitePoint ? point.site : undefined;
