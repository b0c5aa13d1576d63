/** The spots in the code at which the compiler knows where everything is. */
import type { Formula } from '../../../simulator/formula.js';
import type { Direction } from '../../../simulator/probe.js';
import type { Layout, Placement } from '../allocate/lines.js';
import type { Failure } from '../../model/failures.js';
import type { OpOf, Scope, Spot } from '../generate/code.js';
import { isWord } from '../generate/loans.js';
import { blocksOf, localsOf, targetsOf } from '../ir/steps.js';
import { localTerm, visitTerm } from '../ir/terms.js';
import type { Local, Step, Steps, Target, Term } from '../ir/types.js';
import { frameBaseFormula, number, termFormula, valueFormula } from './formulas.js';
import { constantAddress, firstHome } from './homes.js';
import type {
  ChangeTarget,
  CodeRange,
  LentWord,
  Origin,
  Point,
  VariableLocation,
} from '../../model/debug-info.js';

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

/** An inlined call's arguments are bound by the statement of the call, but belong to the routine that it calls. */
function inOwnFrame(scope: Scope, { origin, unit }: Site): Scope[] {
  const variable = scope.local.source!;
  if (unit.procedure.parameters.includes(scope.local)) return [scope];
  let level = origin;
  while (level.inlined && level.inlined !== scope.inlined && level.inlined.at.inlined !== scope.inlined)
    level = level.inlined.at;
  if (!level.routine.parameters.includes(variable)) return [scope];
  return level.inlined === scope.inlined ? [] : [{ ...scope, inlined: level.inlined }];
}

const knownScopes = new WeakMap<Site, readonly Scope[]>();

/** Outermost first. */
export function scopesAt(site: Site): readonly Scope[] {
  let scopes = knownScopes.get(site);
  if (scopes) return scopes;
  const written: Scope[] = [];
  for (let each = site.scope; each; each = each.outer) written.push(each);
  knownScopes.set(site, (scopes = written.reverse().flatMap((scope) => inOwnFrame(scope, site))));
  return scopes;
}

function locationOf({ local, value, inlined }: Scope, { placement, unit }: Site): VariableLocation {
  const held = valueFormula(value, placement, unit);
  const variable = local.source!;
  return local.holdsAddress
    ? { variable, inlined, value: { kind: 'load', address: held }, address: held }
    : { variable, inlined, value: held };
}

/** The steps of one statement, without the statements inside it. */
function ownSteps(steps: Steps, origin: Origin): Step[] {
  return steps
    .filter((step) => step.origin === origin)
    .flatMap((step) => [step, ...blocksOf(step).flatMap((block) => ownSteps(block, origin))]);
}

function addressAt(site: Site, address: Term): Formula | undefined {
  const known = new Map(scopesAt(site).map(({ local, value }) => [local, value]));
  let isKnown = true;
  visitTerm(address, (part) => {
    if (part.kind === 'local' && !known.has(part.local)) isKnown = false;
    if (part.kind === 'load' && site.loans) isKnown = false;
  });
  if (!isKnown) return undefined;
  return termFormula(address, (local) => valueFormula(known.get(local)!, site.placement, site.unit));
}

/** A change of a local that stands in for a word or a variable is a change of that. */
function localChange(local: Local, { loans = [] }: Site): ChangeTarget[] {
  const loan = loans.find(({ standIn }) => standIn === local);
  const home = loan ? firstHome(loan, loans) : local;
  if (!('values' in home)) return home.source ? [{ kind: 'variable', variable: home.source }] : [];
  const address = constantAddress(home);
  return [address === undefined ? { kind: 'lent-word' } : { kind: 'word', address: number(address) }];
}

function changesOf(steps: readonly Step[], site: Site): ChangeTarget[] {
  // An earlier step may change what a later one's address reads.
  const isAlone = steps.filter((step) => targetsOf(step).length > 0).length === 1;
  const changeOf = (target: Target): ChangeTarget[] => {
    if (target.kind === 'local') return localChange(target.local, site);
    const isFixed = isAlone || target.address.kind === 'constant';
    const address = isFixed ? addressAt(site, target.address) : undefined;
    const mayBeLent = !address && site.loans?.some(({ isForReading }) => isForReading);
    return [{ kind: 'word', address }, ...(mayBeLent ? [{ kind: 'lent-word' } as const] : [])];
  };
  return steps.flatMap((step) => [...targetsOf(step), ...localsOf(step).map(localTerm)].flatMap(changeOf));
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
    const { site } = this;
    return scopesAt(site)
      .filter(({ value }) => !site.loans?.some(({ home }) => home === value.cell))
      .map((scope) => locationOf(scope, site));
  }

  lentWords(): LentWord[] {
    const words = (this.site.loans ?? []).map(({ home }) => home).filter(isWord);
    return words.map((word) => ({ address: constantAddress(word) }));
  }

  changes(): ChangeTarget[] {
    return changesOf(ownSteps(this.op.statement, this.origin), this.site);
  }
}

/** A point within an `extern` has none. */
export const siteOf = (point: Point): Site | undefined =>
  point instanceof SitePoint ? point.site : undefined;
