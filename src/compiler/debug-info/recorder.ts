/** Collects the checks and the debug information as the code gets its addresses. */
import type { Formula } from '../../../simulator/formula.js';
import type { Direction, Probe } from '../../../simulator/probe.js';
import type { Layout, Placement } from '../allocate/lines.js';
import { callChecks } from '../checks/calls.js';
import type { Failure } from '../../model/failures.js';
import type { OpOf, Spot } from '../generate/code.js';
import { runsBackward } from '../generate/generate.js';
import type { Local } from '../ir/types.js';
import type { Routine } from '../../model/tree.js';
import { number, termFormula, valueFormula } from './formulas.js';
import { SitePoint, type CallSite, type CheckSite, type Site } from './sites.js';
import type { Binding, CodeRange, DebugInfo, Origin, Point } from '../../model/debug-info.js';

type GrowingRange = Omit<CodeRange, 'end'> & { end: number };

/** An `extern` calls nothing of ours, so one number below any real frame serves as its base. */
export const EXTERN_FRAME_BASE = -(2 ** 31);

const keyOf = (address: number, dir: Direction): number => address * 2 + Number(dir < 0);

export class Recorder {
  readonly calls = new Map<number, CallSite>();
  readonly #ranges: CodeRange[] = [];
  readonly #points: Point[] = [];
  readonly #checks: { probe: Probe; site: CheckSite }[] = [];
  readonly #bindings: Binding[] = [];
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

  #site({ origin, scope }: Spot, placement: Placement): Site {
    const { unit, code } = this.#current!;
    return { origin, scope, placement, unit, code };
  }

  /** `next` is the address of the instruction after the spot. Code that never runs in reverse needs one side. */
  #arrival(next: number, forward: boolean): { address: number; dir: Direction } | undefined {
    if (forward) return { address: next, dir: 1 };
    return runsBackward(this.#current!.unit.procedure) ? { address: next - 1, dir: -1 } : undefined;
  }

  #check(
    next: number,
    forward: boolean,
    test: Formula,
    site: Site,
    failure: Failure,
    values: CheckSite['values'],
  ): void {
    const arrival = this.#arrival(next, forward);
    if (arrival)
      this.#checks.push({
        probe: { address: arrival.address, dir: arrival.dir, test },
        site: { ...site, failure, values },
      });
  }

  mark(next: number, op: OpOf<'check' | 'point'>, placement: Placement): void {
    const arrival = this.#arrival(next, op.kind === 'check' ? op.step.forward : op.forward);
    if (!arrival) return;
    const site = this.#site(op, placement);
    if (op.kind === 'check') {
      const { forward, test, values, failure } = op.step;
      const locate = (local: Local) => valueFormula(op.values.get(local)!, placement, site.unit);
      this.#check(next, forward, termFormula(test, locate), site, failure, () =>
        values.map((value) => termFormula(value, locate)),
      );
      return;
    }
    this.#points.push(new SitePoint(arrival.address, arrival.dir, op, site));
  }

  call(address: number, call: OpOf<'call'>, placement: Placement, recursive: boolean): void {
    const site = { ...this.#site(call, placement), call };
    this.calls.set(address, site);
    call.args.forEach((cell, index) => {
      const parameter = call.procedure.parameters[index]!.source;
      if (cell.source && parameter) this.#bindings.push({ argument: cell.source, parameter });
    });
    const { before, after } = callChecks(call, recursive);
    for (const { test, failure } of before) this.#check(address, true, test, site, failure, () => []);
    for (const { test, failure } of after.toReversed())
      this.#check(address, false, test, site, failure, () => []);
    for (const { test, failure } of after) this.#check(address + 1, true, test, site, failure, () => []);
    for (const { test, failure } of before.toReversed())
      this.#check(address + 1, false, test, site, failure, () => []);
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
        changes: () => [],
      });
    }
  }

  /** Whatever was recorded at one spot for `DIR` = −1 is passed in the opposite order. */
  checks(): { probes: Probe[]; sites: CheckSite[] } {
    const checks = inPassingOrder(this.#checks, ({ probe }) => probe.dir);
    return { probes: checks.map(({ probe }) => probe), sites: checks.map(({ site }) => site) };
  }

  debugInfo(origins: readonly (Origin | undefined)[]): DebugInfo {
    const points = inPassingOrder(this.#points, ({ dir }) => dir).sort((a, b) => a.address - b.address);
    let byArrival: Map<number, Point[]> | undefined;
    return {
      code: this.#ranges,
      points,
      bindings: this.#bindings,
      originAt: (address) => origins[address],
      pointsAt: (address, dir) => (byArrival ??= indexPoints(points)).get(keyOf(address, dir)) ?? [],
    };
  }
}

function inPassingOrder<Item>(items: readonly Item[], dirOf: (item: Item) => Direction | undefined): Item[] {
  return [
    ...items.filter((item) => dirOf(item) === 1),
    ...items.filter((item) => dirOf(item) !== 1).reverse(),
  ];
}

function indexPoints(points: readonly Point[]): Map<number, Point[]> {
  const byArrival = new Map<number, Point[]>();
  for (const point of points) {
    const key = keyOf(point.address, point.dir);
    if (!byArrival.get(key)?.push(point)) byArrival.set(key, [point]);
  }
  return byArrival;
}
