/** Collects the checks and the debug information as the code gets its addresses. */
import type { Formula } from '../../../simulator/formula.js';
import type { Direction, Probe } from '../../../simulator/probe.js';
import type { Layout, Placement } from '../allocate/lines.js';
import { callChecks } from '../checks/calls.js';
import type { OpOf, Spot } from '../generate/code.js';
import { runsBackward } from '../generate/generate.js';
import { isWord } from '../generate/loans.js';
import type { Term } from '../ir/types.js';
import type { Routine } from '../../model/tree.js';
import { number, termFormula, valueFormula } from './formulas.js';
import { constantAddress, firstHome } from './homes.js';
import { SitePoint, type CallSite, type CheckSite, type Site } from './sites.js';
import type { Binding, CodeRange, DebugInfo, Origin, Point, WordLentAtCall } from '../../model/debug-info.js';

type GrowingRange = Omit<CodeRange, 'end'> & { end: number };

/** An `extern` calls nothing of ours, so one number below any real frame serves as its base. */
export const EXTERN_FRAME_BASE = -(2 ** 31);

const keyOf = (address: number, dir: Direction): number => address * 2 + Number(dir < 0);

/** A check at the spot before the instruction at `next`. Its formulas are made only if it is needed. */
interface RecordedCheck {
  readonly next: number;
  readonly forward: boolean;
  readonly site: CheckSite;
  test(): Formula;
}

/** Code that never runs in reverse is passed from one side only. */
function arrivalAt(next: number, dir: Direction, { procedure }: Layout) {
  if (dir > 0) return { address: next, dir };
  return runsBackward(procedure) ? { address: next - 1, dir } : undefined;
}

export interface SitedProbes {
  readonly probes: Probe[];
  readonly sites: CheckSite[];
}

export class Recorder {
  readonly calls = new Map<number, CallSite>();
  readonly #ranges: CodeRange[] = [];
  readonly #points: Point[] = [];
  readonly #checks: RecordedCheck[] = [];
  readonly #bindings: Binding[] = [];
  readonly #lentAtCalls: WordLentAtCall[] = [];
  #parksVariables = false;
  #current: { unit: Layout; code: CodeRange } | undefined;

  begin(unit: Layout, start: number): GrowingRange {
    const code = this.beginExtern(unit.procedure.routine, start);
    this.#current = { unit, code: Object.assign(code, { inverted: unit.procedure.inverted ?? false }) };
    return code;
  }

  beginExtern(routine: Routine, start: number): GrowingRange {
    const code = { routine, start, end: start, inverted: false };
    this.#ranges.push(code);
    return code;
  }

  #site({ origin, scope, loans }: Spot, placement: Placement): Site {
    const { unit, code } = this.#current!;
    this.#parksVariables ||= loans?.some(({ holder }) => isWord(holder)) ?? false;
    return { origin, scope, loans, placement, unit, code };
  }

  /** `next` is the address of the instruction after the spot. */
  mark(next: number, op: OpOf<'check' | 'point'>, placement: Placement): void {
    const site = this.#site(op, placement);
    if (op.kind === 'point') {
      const arrival = arrivalAt(next, op.forward ? 1 : -1, site.unit);
      if (arrival) this.#points.push(new SitePoint(arrival.address, arrival.dir, op, site));
      return;
    }
    const { forward, test, values, failure } = op.step;
    const formula = (term: Term) =>
      termFormula(term, (local) => valueFormula(op.values.get(local)!, placement, site.unit));
    this.#checks.push({
      next,
      forward,
      site: Object.assign(site, { failure, values: () => values.map(formula) }),
      test: () => formula(test),
    });
  }

  call(address: number, call: OpOf<'call'>, placement: Placement, recursive: boolean): void {
    const site = { ...this.#site(call, placement), call };
    const { procedure, args, loans = [] } = call;
    this.calls.set(address, site);
    args.forEach((cell, index) => {
      const parameter = procedure.parameters[index]!.source;
      if (cell.source && parameter && !call.offsets?.[index])
        this.#bindings.push({ argument: cell.source, parameter });
    });
    for (const loan of loans) {
      const home = firstHome(loan, loans);
      const parameter = procedure.parameters[args.findIndex((cell) => cell === loan.holder)]?.source;
      if (isWord(home))
        this.#lentAtCalls.push({ address: constantAddress(home), callee: procedure.routine, parameter });
    }
    const { before, after } = callChecks(call, recursive);
    const add = (next: number, forward: boolean, checks: typeof before) => {
      for (const { test, failure } of checks)
        this.#checks.push({ next, forward, site: { ...site, failure, values: () => [] }, test: () => test });
    };
    add(address, true, before);
    add(address, false, after.toReversed());
    add(address + 1, true, after);
    add(address + 1, false, before.toReversed());
  }

  externPoints(address: number, origin: Origin, code: CodeRange): void {
    const frameBase = number(EXTERN_FRAME_BASE);
    for (const dir of [1, -1] as const) {
      this.#points.push({
        address,
        dir,
        kind: 'start',
        origin,
        code,
        frameBase,
        variables: () => [],
        lentWords: () => [],
        changes: () => [],
      });
    }
  }

  checks(): SitedProbes {
    return this.#checksFor(1);
  }

  /** The checks for time that goes backward, which passes each statement as its inverse. */
  pastChecks(): SitedProbes {
    return this.#checksFor(-1);
  }

  #checksFor(time: Direction): SitedProbes {
    const [probes, sites]: [Probe[], CheckSite[]] = [[], []];
    for (const { next, forward, site, test } of inPassingOrder(this.#checks, ({ forward }) => forward)) {
      const arrival = arrivalAt(next, forward === time > 0 ? 1 : -1, site.unit);
      if (!arrival) continue;
      probes.push({ address: arrival.address, dir: arrival.dir, test: test() });
      sites.push(site);
    }
    return { probes, sites };
  }

  debugInfo(origins: readonly (Origin | undefined)[]): DebugInfo {
    const points = inPassingOrder(this.#points, ({ dir }) => dir > 0).sort((a, b) => a.address - b.address);
    let byArrival: Map<number, Point[]> | undefined;
    return {
      code: this.#ranges,
      points,
      bindings: this.#bindings,
      lentAtCalls: this.#lentAtCalls,
      parksVariables: this.#parksVariables,
      originAt: (address) => origins[address],
      pointsAt: (address, dir) => (byArrival ??= indexPoints(points)).get(keyOf(address, dir)) ?? [],
    };
  }
}

/** Whatever was recorded at one spot for steps that run backward is passed in the opposite order. */
function inPassingOrder<Item>(items: readonly Item[], isForward: (item: Item) => boolean): Item[] {
  return [...items.filter(isForward), ...items.filter((item) => !isForward(item)).reverse()];
}

function indexPoints(points: readonly Point[]): Map<number, Point[]> {
  const byArrival = new Map<number, Point[]>();
  for (const point of points) {
    const key = keyOf(point.address, point.dir);
    if (!byArrival.get(key)?.push(point)) byArrival.set(key, [point]);
  }
  return byArrival;
}
