import type { Machine } from '../../simulator/machine.js';
import type { Probe } from '../../simulator/probe.js';
import type { Stop } from '../../simulator/stop.js';
import { explainStop } from '../run/explain.js';
import type { Build } from '../compiler/build.js';
import { EXTERN_FRAME_BASE } from '../compiler/debug-info/recorder.js';
import type { CheckSite } from '../compiler/debug-info/sites.js';
import { callStack, stackAt } from '../run/stack.js';
import type { CallStack, Frame, Origin, Point } from '../model/debug-info.js';
import type { Routine } from '../model/tree.js';
import type { Diagnostic } from '../text/diagnostic.js';
import { type SourceFile, type Span, spanLine } from '../text/source.js';
import { ActivationGoals } from './activations.js';
import { Expressions, locationsIn } from './expressions.js';
import type { Guide, Site, Whereabouts } from './guide.js';
import { DebugError, type Run } from './halt.js';
import { requireInstruction } from './instruction-facts.js';
import type { Journey } from './journey.js';
import { ALWAYS, probeAt, range } from './probes.js';
import { watchVariable, wordProbes } from './r-watches.js';
import { StatementMap } from './statement-map.js';
import { wordName } from './values.js';
import { type Watch, watchRegister, wordWatch } from './watchpoints.js';

/** Enough to get past the library's frames and any inlined ones, to the caller. */
const FRAMES_FOR_A_MOTION = 64;

/** Finds its way through a compiled R program by the compiler's debug information. */
export class RGuide implements Guide {
  readonly sources;
  readonly regions;
  readonly routineNames;
  readonly expressions;
  readonly statements;
  readonly #map: StatementMap;
  readonly #goals: ActivationGoals;
  /** A failed check can share its cycle with the next statement, where its variables are gone. */
  #violation: { readonly cycle: number; readonly site: CheckSite } | undefined;

  constructor(
    readonly machine: Machine,
    private readonly build: Build,
    entry: Routine | undefined,
  ) {
    this.#map = new StatementMap(build, entry);
    this.#goals = new ActivationGoals(this.#map);
    this.sources = [
      ...new Set([...build.program.sources, ...build.debug.code.map(({ routine }) => routine.span.source)]),
    ];
    this.regions = build.program.statics;
    this.routineNames = build.program.routines.map(({ name }) => name);
    this.expressions = new Expressions(build.program);
    this.statements = this.#map.probes;
  }

  whereabouts(): Whereabouts | undefined {
    const failed = this.#failedCheck();
    if (failed) return { span: failed.origin.span, resuming: false };
    const point = this.#map.pointsHere(this.machine).at(-1);
    if (point) return { span: point.origin.span, resuming: point.kind === 'resume' };
    const span = this.#externOrigin()?.span ?? this.stack(1).frames[0]?.span;
    return span && { span, resuming: false };
  }

  spanAt(address: number): Span | undefined {
    return this.build.debug.originAt(address)?.span;
  }

  stack(maxFrames: number): CallStack {
    const failed = this.#failedCheck();
    if (failed) return stackAt(this.build, failed, this.machine, maxFrames);
    const stack = callStack(this.build, this.machine, maxFrames);
    const origin = this.#externOrigin();
    if (!origin || stack.frames[0]?.routine.extern) return stack;
    // The call's branch has just landed. Its other half is a step of the assembly, so the frame is there already.
    const { pc, dir } = this.machine;
    const code = this.#map.externs.find(({ start, end }) => start <= pc && pc < end)!;
    const frame = {
      ...origin,
      code,
      address: pc,
      reversed: dir < 0,
      frameBase: EXTERN_FRAME_BASE,
      variables: () => [],
    };
    return { ...stack, frames: [frame, ...stack.frames] };
  }

  #failedCheck(): CheckSite | undefined {
    return this.#violation?.cycle === this.machine.cycle ? this.#violation.site : undefined;
  }

  #externOrigin(): Origin | undefined {
    const origin = this.build.debug.originAt(this.machine.pc);
    return origin?.routine.extern && origin;
  }

  explain(stop: Stop & { reason: 'violation' | 'fault' }): Diagnostic {
    if (stop.reason === 'violation')
      this.#violation = { cycle: this.machine.cycle, site: this.build.sites.checks[stop.index]! };
    return explainStop(this.build, this.machine, stop)!;
  }

  over(journey: Journey): Run {
    return journey.travel({ probes: this.#goals.goal(this.stack(FRAMES_FOR_A_MOTION).frames, 'over') });
  }

  out(journey: Journey): Run {
    return journey.travel({ probes: this.#goals.goal(this.stack(FRAMES_FOR_A_MOTION).frames, 'out') });
  }

  siteAt(source: SourceFile, wanted: number, condition?: string): Site | undefined {
    const from = source.lineStart(wanted);
    const isCandidate = (span: Span | undefined) => span?.source === source && span.start >= from;
    const firstLine = (spans: Span[]) =>
      source.lineAt(spans.reduce((low, { start }) => Math.min(low, start), Infinity));

    const starts = this.build.debug.points.filter(
      ({ kind, origin }) => kind === 'start' && !origin.routine.extern && isCandidate(origin.span),
    );
    if (starts.length > 0) {
      const line = firstLine(starts.map(({ origin }) => origin.span));
      const points = starts.filter(({ origin }) => spanLine(origin.span) === line);
      return { source, line, probes: this.#conditional(points, condition) };
    }
    const addresses = this.#map.externs
      .flatMap(({ start, end }) => range(start, end))
      .filter((address) => isCandidate(this.spanAt(address)));
    if (addresses.length === 0) return undefined;
    const line = firstLine(addresses.map((address) => this.spanAt(address)!));
    const onLine = addresses.filter((address) => spanLine(this.spanAt(address)!) === line);
    return { source, line, probes: onLine.flatMap((address) => this.probesAtAddress(address, condition)) };
  }

  routineSpan(name: string): Span | undefined {
    const { program, debug } = this.build;
    const isNamed = (routine: Routine | undefined) => routine?.name.toLowerCase() === name.toLowerCase();
    const routine = [program.main, ...program.tests].find(isNamed) ?? program.findRoutine(name);
    if (!routine) return undefined;
    const isEmitted = debug.points.some(({ origin }) => origin.routine === routine);
    if (isEmitted && !routine.extern) return routine.body[0]?.span ?? routine.span;
    const label = routine.extern?.assembly.listing.items.find(
      (item) => item.kind === 'label' && item.name === routine.extern?.label,
    );
    if (!isEmitted || !label?.span)
      throw new DebugError(`this run has no statement of ${routine.name} to stop at`);
    return label.span;
  }

  probesAtAddress(address: number, condition?: string): readonly Probe[] {
    requireInstruction(this.build.image, address);
    if (condition === undefined) return [{ address, test: ALWAYS }];
    try {
      return [{ address, test: this.expressions.formula(condition) }];
    } catch (error) {
      // Variables have a known place only where a statement begins or goes on.
      const points = ([1, -1] as const).flatMap((dir) => this.build.debug.pointsAt(address, dir));
      if (points.length === 0) throw error;
      return this.#conditional(points, condition);
    }
  }

  watchWord(name: string, address: number): Watch {
    return wordWatch(this, name, address, wordProbes(this.build, this.#map, address));
  }

  watchPlace(text: string, frame: Frame | undefined): Watch {
    const target = this.expressions.target(text, locationsIn(frame), this.machine);
    if (target.kind === 'register') return watchRegister(this, target.index);
    if (target.kind === 'word') return this.watchWord(wordName(this, target.address), target.address);
    const { home, variable } = frame!.variables().find((each) => each.variable === target.variable)!;
    if (home.kind === 'word') return this.watchWord(variable.name, home.address);
    return { ...watchVariable(this.build, this.#map, this.machine, home), name: variable.name };
  }

  /** A line's statements may differ in what is in scope, so the condition need only make sense at some of them. */
  #conditional(points: readonly Point[], condition: string | undefined): Probe[] {
    if (condition === undefined) return points.map((point) => probeAt(point));
    let failure: unknown;
    const probes = points.flatMap((point) => {
      try {
        return [probeAt(point, this.expressions.formula(condition, point.variables()))];
      } catch (error) {
        if (!(error instanceof DebugError)) throw error;
        failure = error;
        return [];
      }
    });
    if (probes.length === 0) throw failure;
    return probes;
  }
}
