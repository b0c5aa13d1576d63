import type { Machine } from '../../../simulator/machine.js';
import type { Direction, Probe } from '../../../simulator/probe.js';
import type { Stop } from '../../../simulator/stop.js';
import type { Build } from '../../compiler/build.js';
import { type Site, siteOf } from '../../compiler/debug-info/sites.js';
import type { Frame, LentWord, Point } from '../../model/debug-info.js';
import { wordsAtFault } from '../../model/failures.js';
import type { Expression, Routine, Variable } from '../../model/tree.js';
import { explainStop, violationOf } from '../../run/explain.js';
import { readState } from '../../run/stack.js';
import { type SourceFile, type Span, spanLine } from '../../text/source.js';
import { DebugError, NotAvailable, orRefusal } from '../data/errors.js';
import type { DebugTask } from '../data/halt.js';
import { conditionTest } from '../program/conditions.js';
import { Evaluation } from '../program/evaluation.js';
import { ExpressionReader } from '../program/expression-reader.js';
import { requireInstruction } from '../program/instruction-facts.js';
import { ALWAYS, probeAt, range } from '../program/probes.js';
import type {
  ExplainedFailure,
  DirectedMover,
  LineSite,
  ProgramMap,
  Trigger,
  VariableHome,
} from '../program/program-map.js';
import { variablesAt } from '../program/statements.js';
import { CompiledState } from './compiled-state.js';
import { StatementMap } from './statement-map.js';
import { StepGoals } from './step-goals.js';
import { variableProbes, wordProbes } from './watch-probes.js';

/** Enough to get past the library's frames and any inlined ones, to the caller. */
const FRAMES_FOR_A_MOTION = 64;

/** Assembly that runs longer than this hides its caller, so that no step takes long. */
const MOST_CYCLES_LOOKED_BACK = 1 << 21;

const locationsAt = (point: Point) =>
  point.variables().filter(({ inlined }) => inlined === point.origin.inlined);

function scopeAt(point: Point): Variable[] {
  const located = locationsAt(point).map(({ variable }) => variable);
  return variablesAt(point.origin.routine, point.origin.span, point.kind === 'resume', located);
}

/** Finds its way through a compiled program by the compiler's debug information. */
export class CompiledMap implements ProgramMap {
  readonly sources;
  readonly regions;
  readonly routineNames;
  readonly expressions;
  readonly statements;
  readonly valuePoints;
  firstCycle = 0;
  readonly #map: StatementMap;
  readonly #goals: StepGoals;
  /** A failed check can share its cycle with the next statement, where its variables are gone. */
  readonly #failedChecks = new Map<number, Site>();
  #state: { readonly cycle: number; readonly state: CompiledState } | undefined;

  constructor(
    readonly machine: Machine,
    readonly build: Build,
    entry: Routine | undefined,
  ) {
    const { program, debug } = build;
    this.#map = new StatementMap(build, entry);
    this.#goals = new StepGoals(this.#map);
    this.sources = [
      ...new Set([...program.sources, ...debug.points.map(({ origin }) => origin.span.source)]),
    ];
    this.regions = program.statics.filter(({ hidden }) => !hidden);
    this.routineNames = [...new Set(program.routines.map(({ name }) => name))];
    this.expressions = new ExpressionReader(program);
    this.statements = this.#map.probes;
    this.valuePoints = this.#map.valuePoints;
  }

  get isSharedCycle(): boolean {
    const { pc, dir, br } = this.machine;
    return br === 0 && this.build.debug.pointsAt(pc, dir).length > 1;
  }

  statesHere(): CompiledState[] {
    const points = this.#map.pointsHere(this.machine);
    return points.length > 0 ? points.map((point) => this.#stateAt(point)) : [this.state()];
  }

  state(): CompiledState {
    const { cycle } = this.machine;
    if (this.#state?.cycle !== cycle)
      this.#state = {
        cycle,
        state: this.#stateAt(this.#map.pointsHere(this.machine).at(-1), this.#failedChecks.get(cycle)),
      };
    return this.#state.state;
  }

  #stateAt(point: Point | undefined, failed?: Site): CompiledState {
    const { build, machine, firstCycle } = this;
    const options = { site: failed, point, firstCycle, maxCycles: MOST_CYCLES_LOOKED_BACK };
    const reading = readState(build, machine, options);
    const span = reading.frame(0)?.span;
    const position = span && { span, isResuming: reading.point?.kind === 'resume' };
    return new CompiledState(reading, position, (source) => this.#map.shows(source));
  }

  forgetState(): void {
    this.#state = undefined;
    this.#failedChecks.clear();
  }

  spanAt(address: number): Span | undefined {
    return this.build.debug.originAt(address)?.span;
  }

  *scopes(): Iterable<readonly Variable[]> {
    for (const point of this.#map.points) if (point.kind === 'start') yield scopeAt(point);
  }

  explain(stop: Stop & { reason: 'violation' | 'fault' }, time: Direction): ExplainedFailure {
    const { machine } = this;
    const { sites } = this.build;
    const build =
      time > 0 ? this.build : { ...this.build, sites: { ...sites, checks: sites.pastChecks().sites } };
    const violation = violationOf(build, machine, stop);
    if (stop.reason === 'violation') this.#failedChecks.set(machine.cycle, build.sites.checks[stop.index]!);
    this.#state = undefined;
    const suspects = violation ? wordsAtFault(violation.failure, violation.finding) : [];
    return { diagnostic: explainStop(build, machine, stop)!, suspects };
  }

  over(mover: DirectedMover): DebugTask {
    return mover.moveTo({ probes: this.#goals.goal(this.#nearFrames(), 'over') });
  }

  out(mover: DirectedMover): DebugTask {
    return mover.moveTo({ probes: this.#goals.goal(this.#nearFrames(), 'out') });
  }

  #nearFrames(): Frame[] {
    const { reading } = this.state();
    return range(0, FRAMES_FOR_A_MOTION).flatMap((index) => reading.frame(index) ?? []);
  }

  siteAt(source: SourceFile, wanted: number, condition?: string): LineSite | undefined {
    const from = source.lineStart(wanted);
    const starts = this.build.debug.points.filter(
      ({ kind, origin: { span } }) => kind === 'start' && span.source === source && span.start >= from,
    );
    const inRoutines = starts.filter(({ origin }) => !origin.routine.extern);
    const isCandidate = (span: Span | undefined) => span?.source === source && span.start >= from;
    const addresses = this.#map.externs
      .flatMap(({ start, end }) => range(start, end))
      .filter((address) => isCandidate(this.spanAt(address)));
    const spans = [
      ...inRoutines.map(({ origin }) => origin.span),
      ...addresses.map((at) => this.spanAt(at)!),
    ];
    if (spans.length === 0) return undefined;
    const line = source.lineAt(spans.reduce((low, { start }) => Math.min(low, start), Infinity));
    const points = inRoutines.filter(({ origin }) => spanLine(origin.span) === line);
    if (points.length > 0) {
      const routineLine = spanLine(points[0]!.origin.routine.span);
      return { source, line, routineLine, triggers: this.#triggers(points, condition) };
    }
    const onLine = addresses.filter((address) => spanLine(this.spanAt(address)!) === line);
    return { source, line, routineLine: 1, triggers: onLine.flatMap((at) => this.triggersAt(at, condition)) };
  }

  visitsOf(source: SourceFile, line: number, isResuming: boolean): Probe[] {
    const isVisit = ({ kind, origin: { span } }: Point) =>
      (kind === 'resume') === isResuming && span.source === source && spanLine(span) === line;
    const points = this.#map.points.filter(isVisit);
    return [...new Map(points.map((point) => [point.address * point.dir, probeAt(point)])).values()];
  }

  routineSpan(name: string): Span | undefined {
    const { program, debug } = this.build;
    const { foldName } = program.language;
    const isNamed = (routine: Routine | undefined) => routine && foldName(routine.name) === foldName(name);
    const routine = [program.main, ...program.tests].find(isNamed) ?? program.findRoutine(name);
    if (!routine) return undefined;
    const isEmitted = debug.points.some(
      ({ origin }) => (origin.routine.versionOf ?? origin.routine) === routine,
    );
    if (isEmitted && !routine.extern) return routine.body[0]?.span ?? routine.span;
    const label = routine.extern?.assembly.listing.items.find(
      (item) => item.kind === 'label' && item.name === routine.extern?.label,
    );
    if (!isEmitted || !label?.span)
      throw new DebugError(`this run has no statement of ${routine.name} to stop at`);
    return label.span;
  }

  triggersAt(address: number, condition?: string): Trigger[] {
    requireInstruction(this.build.image, address);
    if (condition === undefined) return [{ probe: { address, test: ALWAYS } }];
    const { routine, span } = this.build.debug.originAt(address)!;
    const expression = this.expressions.read(condition, variablesAt(routine, span, true));
    // Within a statement, any word may be away.
    const { test, isExact } = conditionTest(expression, [], [{}]);
    const holds = () => this.#holds(expression, this.state());
    return [
      { probe: isExact ? { address, test } : { address, test: ALWAYS }, holds: isExact ? undefined : holds },
    ];
  }

  wordProbes(address: number, length: number): Probe[] {
    return wordProbes(this.build, address, length);
  }

  variableProbes(home: VariableHome): Probe[] {
    return variableProbes(this.build, home);
  }

  #holds(condition: Expression, state: CompiledState): boolean | undefined {
    const evaluation = new Evaluation(state, this.machine.registers, state.frame(0)?.variables() ?? []);
    const value = orRefusal(() => evaluation.value(condition));
    return value instanceof NotAvailable ? undefined : !(value instanceof DebugError) && value !== 0;
  }

  /** A line's statements may differ in what is in scope, so the condition need only make sense at some of them. */
  #triggers(points: readonly Point[], condition: string | undefined): Trigger[] {
    if (condition === undefined)
      return points.map((point) => ({ probe: probeAt(point), onStop: () => this.#show(point) }));
    const triggers = points.map((point) =>
      orRefusal((): Trigger => {
        const expression = this.expressions.read(condition, scopeAt(point));
        const { test, isExact } = conditionTest(expression, locationsAt(point), this.#lentAt(point));
        const holds = () => this.#holds(expression, this.#stateAt(point, siteOf(point)));
        return {
          probe: probeAt(point, test),
          holds: isExact ? undefined : holds,
          onStop: () => this.#show(point),
        };
      }),
    );
    const sound = triggers.filter((each): each is Trigger => !(each instanceof DebugError));
    if (sound.length === 0) throw triggers[0];
    return sound;
  }

  /** In optimised code, a statement that has no instructions may yet change something, so its breakpoint shows its own state. */
  #show(point: Point): void {
    if (this.build.optimised) this.#state = { cycle: this.machine.cycle, state: this.#stateAt(point) };
  }

  /** Neither the library nor assembly calls the program's own routines. */
  #lentAt(point: Point): LentWord[] {
    const isInLibrary = point.code.routine.span.source.isLibrary;
    const isCalled = point.code.routine.kind === 'sub';
    const byCallers = this.build.debug.lentAtCalls.filter(
      ({ callee }) => isCalled && !callee.extern && (isInLibrary || !callee.span.source.isLibrary),
    );
    return [...point.lentWords(), ...byCallers];
  }
}
