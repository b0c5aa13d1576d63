import type { Probe } from '../../simulator/probe.js';
import type { Machine } from '../../simulator/machine.js';
import type { Build } from '../compiler/build.js';
import { siteOf } from '../compiler/debug-info/sites.js';
import { callStack, stackAt } from '../run/stack.js';
import type { FrameVariable, Point } from '../model/debug-info.js';
import type { Variable } from '../model/tree.js';
import { exchangesWith } from './instruction-facts.js';
import { ALWAYS, equals, groupBy, probeAt } from './probes.js';
import type { StatementMap } from './statement-map.js';
import type { Watch } from './watchpoints.js';

type Home = FrameVariable['home'];
type VariableHome = Extract<Home, { kind: 'variable' }>;

/** A changed variable is nearly always in reach of the innermost frames, which spares walking a deep stack. */
const NEAR_FRAMES = 4;

/** The same for every name of one value. */
export const homeKey = (home: Home): string =>
  home.kind === 'word'
    ? `*${home.address}`
    : `${home.variable.span.source.name}:${home.variable.span.start}@${home.frameBase}`;

export function wordProbes({ debug, image }: Build, map: StatementMap, address: number): Probe[] {
  const inR = debug.points.flatMap((point) =>
    point.changes().flatMap((target) => {
      if (target.kind !== 'word') return [];
      const isElsewhere = target.address.kind === 'constant' && target.address.value !== address;
      return isElsewhere ? [] : [probeAt(point, equals(target.address, address))];
    }),
  );
  return [...inR, ...map.externs.flatMap(({ start, end }) => exchangesWith(image, address, start, end))];
}

/** The parameters that may stand for `variable`, through any chain of calls. */
function standIns({ debug }: Build, variable: Variable): Set<Variable> {
  const byArgument = groupBy(debug.bindings, ({ argument }) => argument);
  const parametersFor = (argument: Variable) =>
    (byArgument.get(argument) ?? []).map(({ parameter }) => parameter);
  const found = new Set(parametersFor(variable));
  for (const each of found) for (const parameter of parametersFor(each)) found.add(parameter);
  return found;
}

function variableProbes(build: Build, map: StatementMap, { variable, frameBase }: VariableHome): Probe[] {
  const others = standIns(build, variable);

  /** What a point changes, with what it hands to code that has no shown points of its own. */
  const changedAt = (point: Point): Variable[] => {
    const own = point.changes().flatMap((target) => (target.kind === 'variable' ? [target.variable] : []));
    const call = map.statementOf(point);
    if (call?.kind !== 'call') return own;
    const { kind, span, effects } = call.routine;
    if (kind !== 'extern' && map.shows(span.source)) return own;
    const handed = call.args.filter((_, index) => effects.changesParameter[index]);
    return [...own, ...handed.flatMap((arg) => (arg.kind === 'variable' ? [arg.variable] : []))];
  };
  /** A parameter that is its own home was passed by value: the call gives it that value. */
  const creates = (point: Point) => {
    const call = map.statementOf(point);
    return point.kind === 'start' && call?.kind === 'call' && call.routine.parameters.includes(variable);
  };

  return map.points.flatMap((point) => {
    const changed = changedAt(point);
    if (creates(point) || changed.some((each) => others.has(each))) return [probeAt(point, ALWAYS)];
    return changed.includes(variable) ? [probeAt(point, equals(point.frameBase, frameBase))] : [];
  });
}

export function watchVariable(build: Build, map: StatementMap, machine: Machine, home: VariableHome): Watch {
  const key = homeKey(home);
  const read = (side: 'arriving' | 'leaving', maxFrames = NEAR_FRAMES): number | undefined => {
    const point = map.pointsHere(machine).at(side === 'arriving' ? 0 : -1);
    const site = point && siteOf(point);
    const { frames, omitted } = site
      ? stackAt(build, site, machine, maxFrames)
      : callStack(build, machine, maxFrames);
    for (const frame of frames) {
      // A frame lower on the stack than the owner's is the owner's caller, or beyond.
      if (frame.frameBase > home.frameBase) return undefined;
      const found = frame.variables().find((each) => homeKey(each.home) === key);
      if (found) return found.value;
    }
    return omitted > 0 ? read(side, maxFrames * 16) : undefined;
  };
  return {
    name: home.variable.name,
    key,
    probes: variableProbes(build, map, home),
    grain: 'statement',
    read,
  };
}
