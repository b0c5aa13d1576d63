/** Where compiled code may change a word or a variable. A probe too many costs time, and one too few a change. */
import type { Probe } from '../../../simulator/probe.js';
import type { Build } from '../../compiler/build.js';
import { siteOf } from '../../compiler/debug-info/sites.js';
import type { DebugInfo, Origin, Point } from '../../model/debug-info.js';
import type { Variable } from '../../model/tree.js';
import { exchangesWith } from '../program/instruction-facts.js';
import { ALWAYS, equals, groupBy, isWithin, probeAt, range } from '../program/probes.js';
import type { VariableHome } from '../program/program-map.js';
import { statementsAt } from '../program/statements.js';

/** The parameters that may stand for these variables, through any chain of calls. */
function standIns({ bindings }: DebugInfo, variables: readonly Variable[]): Set<Variable> {
  const byArgument = groupBy(bindings, ({ argument }) => argument);
  const parametersFor = (argument: Variable) =>
    (byArgument.get(argument) ?? []).map(({ parameter }) => parameter);
  const found = new Set(variables.flatMap(parametersFor));
  for (const each of found) for (const parameter of parametersFor(each)) found.add(parameter);
  return found;
}

export function wordProbes({ debug, image }: Build, start: number, length: number): Probe[] {
  const covers = (address = start) => (address - start) >>> 0 < length;
  const lentAs = debug.lentAtCalls.flatMap(({ address, parameter }) =>
    parameter && covers(address) ? [parameter] : [],
  );
  const holders = new Set([...lentAs, ...standIns(debug, lentAs)]);
  const unsure = new Set<Origin | undefined>();

  const probesAt = (point: Point): Probe[] =>
    point.changes().flatMap((target) => {
      if (target.kind === 'lent-word') return [probeAt(point)];
      if (target.kind === 'variable') return holders.has(target.variable) ? [probeAt(point)] : [];
      if (!target.address) unsure.add(point.origin);
      if (!target.address || (target.address.kind === 'constant' && !covers(target.address.value))) return [];
      return [probeAt(point, isWithin(target.address, start, length))];
    });
  const atPoints = debug.points.flatMap(probesAt);

  const described = new Set(debug.points.filter(siteOf).map(({ code }) => code));
  const addresses = debug.code.flatMap((code) =>
    range(code.start, code.end).filter(
      (address) => !described.has(code) || unsure.has(debug.originAt(address)),
    ),
  );
  return [...atPoints, ...exchangesWith(image, addresses, start, length)];
}

export function variableProbes({ debug }: Build, { variable, frameBase }: VariableHome): Probe[] {
  const others = standIns(debug, [variable]);

  /** A parameter that is its own home was passed by value: the call gives it that value, and its end takes it. */
  const beginsOrEnds = ({ kind, origin: { routine, span } }: Point) =>
    kind === 'resume'
      ? span === routine.span && routine.parameters.includes(variable)
      : statementsAt(routine, span).some(
          (each) => each.kind === 'call' && each.routine.parameters.includes(variable),
        );

  return debug.points.flatMap((point) => {
    const changes = point.changes();
    const changed = changes.flatMap((target) => (target.kind === 'variable' ? [target.variable] : []));
    const mayBeParked = debug.parksVariables && changed.length < changes.length;
    if (mayBeParked || beginsOrEnds(point) || changed.some((each) => others.has(each)))
      return [probeAt(point, ALWAYS)];
    return changed.includes(variable) ? [probeAt(point, equals(point.frameBase, frameBase))] : [];
  });
}
