import type { Machine, MachineOptions } from '../../simulator/machine.js';
import type { Direction } from '../../simulator/probe.js';
import type { AssembledImage } from '../pal/assemble.js';
import type { Listing } from '../pal/listing.js';
import type { Program } from '../run/program.js';
import { complete } from '../run/task.js';
import type { Diagnostic, StackEntry } from '../text/diagnostic.js';
import { type SourceFile, spanLine, spanText } from '../text/source.js';
import { DebugError, NotAvailable } from './data/errors.js';
import type { Halt, DebugTask } from './data/halt.js';
import type { NumberFormat } from './data/numbers.js';
import { directionOf, type Motion, type MotionRequest, MOTIONS } from './data/requests.js';
import type { NamedValue, ValuePlace } from './data/values.js';
import { describeHalt } from './describe.js';
import { differences } from './edit/differences.js';
import { type Edit, Edits } from './edit/edits.js';
import { AssemblyRows } from './inspect/assembly-rows.js';
import { Inspector } from './inspect/inspector.js';
import { Names } from './inspect/names.js';
import { OutputLines } from './inspect/output-lines.js';
import { PreviousValues } from './inspect/previous-values.js';
import { Motions } from './motion/motions.js';
import type { MotionContext } from './motion/mover.js';
import { isSameCode, type ReturnPoint, returnPointOf, returnTo } from './motion/return-point.js';
import { Timeline } from './motion/timeline.js';
import { probeFires } from './program/probes.js';
import type { ExplainedFailure, ProgramMap, Trigger } from './program/program-map.js';
import { locate } from './stoppoints/breakpoints.js';
import { StoppointList, type Stoppoint } from './stoppoints/stoppoint-list.js';
import { WatchFactory } from './stoppoints/watches.js';
import { type DebugTarget, debugTargetOf, type Entry } from './target/debug-target.js';
import { Heat } from './target/heat.js';
import { runToward } from './target/run-toward.js';
import { SecondMachine } from './target/second-machine.js';

export interface DebugOptions extends Pick<MachineOptions, 'engine' | 'checks' | 'input' | 'outputMode'> {
  readonly entry?: Entry;
}

export interface SourcePosition {
  readonly file: string;
  readonly line: number;
  /** The statement, or the line of assembly. */
  readonly text: string;
}

/** A violation or a fault that the run has met. */
export interface RunFailure {
  readonly diagnostic: Diagnostic;
  /** The value whose last change best explains it. Its place holds while the machine is at the failure. */
  readonly culprit?: NamedValue;
}

const FRAMES_LISTED = 200;

/**
 * A program under the debugger. It keeps no history: to go back it runs the machine backward.
 * A request that cannot be met throws a `DebugError`.
 */
export class DebugSession {
  readonly machine: Machine;
  /** The root file first. */
  readonly sources: readonly SourceFile[];
  readonly inspect: Inspector;
  /** The breakpoints and watchpoints. */
  readonly stoppoints: Omit<StoppointList, 'armed'>;
  readonly output: Pick<OutputLines, 'count' | 'slice' | 'bytes'>;
  /** The input tape. Going back from an edit may rewrite it. */
  readonly input: Int32Array;
  readonly timeline: Pick<Timeline, 'first' | 'last' | 'isWhole' | 'marks' | 'mark'>;
  readonly #options: DebugOptions;
  readonly #target: DebugTarget;
  readonly #map: ProgramMap;
  readonly #names: Names;
  readonly #watches: WatchFactory;
  readonly #second: SecondMachine;
  readonly #motions: Motions;
  readonly #context: MotionContext;
  readonly #edits: Edits;
  readonly #output: OutputLines;
  readonly #timeline: Timeline;
  readonly #stoppoints: StoppointList;
  #halt: Halt | undefined = { reason: 'start' };
  #direction: Direction = 1;
  #failure: RunFailure | undefined;
  #metBreakpoint: Stoppoint | undefined;
  #before: PreviousValues | undefined;
  #assembly: AssemblyRows | undefined;
  /** Where the previous session was, until this one has moved. */
  #returnPoint: ReturnPoint | undefined;
  #isReturning = false;
  readonly #hasSameCode: boolean;

  /** The stops of a `previous` session carry over, through any edit of the source. */
  constructor(program: Program | AssembledImage, options: DebugOptions = {}, previous?: DebugSession) {
    const { entry, input = [], ...rest } = (this.#options = options);
    const target = (this.#target = debugTargetOf(program, entry));
    this.input = Int32Array.from(input);
    this.machine = target.load({ ...rest, input: this.input });
    const map = (this.#map = target.mapOf(this.machine));
    this.sources = map.sources;
    this.#names = new Names(map);
    this.#watches = new WatchFactory(map, this.#names);
    this.#second = new SecondMachine(target, { ...rest, input });
    this.inspect = new Inspector(map, this.#names, () => this.#before);
    this.stoppoints = this.#stoppoints = new StoppointList(
      map,
      this.inspect,
      this.#watches,
      previous && previous.#stoppoints,
    );
    this.output = this.#output = new OutputLines(this.machine, rest.outputMode);
    this.#context = { map, farthest: 0, fail: (explained) => this.#fail(explained) };
    this.#motions = new Motions(this.#context, () => this.#stoppoints.armed);
    this.#edits = new Edits(this.#context, this.#motions, this.#names, {
      build: rest.checks === false ? undefined : target.build,
      second: this.#second,
      input: this.input,
      onBackward: () => this.#output.forgetBeyondEnd(),
    });
    this.#returnPoint = previous && previous.#placeToReturnTo();
    this.#hasSameCode =
      previous?.edits.length === 0 &&
      previous.#options.input === options.input &&
      JSON.stringify(previous.#options.entry) === JSON.stringify(entry) &&
      isSameCode(previous.machine.image, this.machine.image);
    this.timeline = this.#timeline = new Timeline(
      this.machine,
      this.#hasSameCode ? previous!.#timeline : undefined,
    );
  }

  /** Why the last motion ended. Undefined while one is under way. */
  get halt(): Halt | undefined {
    return this.#halt;
  }

  /** That of the last motion. */
  get direction(): Direction {
    return this.#direction;
  }

  /** It stays known on the way back to its cause. */
  get failure(): RunFailure | undefined {
    return this.#failure;
  }

  get isAtFailure(): boolean {
    return this.#failure?.diagnostic.cycle === this.machine.cycle;
  }

  /** Oldest first. */
  get edits(): readonly Edit[] {
    return this.#edits.all;
  }

  get assembly(): AssemblyRows {
    return (this.#assembly ??= new AssemblyRows(this.#map, this.#target));
  }

  /** The assembly that was compiled for this run. A PAL file has none. */
  get listing(): Listing | undefined {
    return this.#target.build?.listing;
  }

  /**
   * A motion that goes on only as it is driven, so that it can be drawn and interrupted. If it is ended early,
   * the machine goes on to a statement. A bad request is refused at once.
   */
  run(request: MotionRequest): DebugTask {
    const motion = this.#plan(request);
    this.#before = new PreviousValues(this.#map, this.#names.localArrays());
    return this.#perform(request, motion);
  }

  /** The breakpoint that applies at this very cycle. A motion never stops where it starts. */
  breakpointHere(): number | undefined {
    const applies = ({ probe, holds }: Trigger) => probeFires(probe, this.machine) && holds?.() !== false;
    return this.#stoppoints.armed.breakpoints.find(({ triggers }) => triggers.some(applies))?.id;
  }

  /** Why the machine is where it is, in one line. */
  describe(format: NumberFormat = 'signed'): string {
    const [target, breakpoint] = [this.#target, this.#metBreakpoint];
    const tapes = { edited: this.input, original: this.#options.input ?? [] };
    const differ = () => differences(this.machine, this.#second.fresh(), target, this.#names, tapes);
    return describeHalt({ session: this, target, format, breakpoint, differences: differ }, this.#halt);
  }

  forward(motion: Motion): Halt {
    return this.#complete({ kind: 'step', motion, direction: 1 });
  }

  backward(motion: Motion): Halt {
    return this.#complete({ kind: 'step', motion, direction: -1 });
  }

  /** Goes to a cycle, past any breakpoint. */
  goto(cycle: number): Halt {
    if (!Number.isSafeInteger(cycle) || (cycle < 0 && this.edits.length === 0))
      throw new DebugError(`${cycle} is not a cycle`);
    return this.#complete({ kind: 'goto', cycle });
  }

  /** Goes back to the statement that last changed a place. */
  lastChange(place: string): Halt {
    return this.#complete({ kind: 'change', place, direction: -1 });
  }

  /** `where` is `12`, `file.r:12`, a routine, a label or `*address`. Gives the breakpoint's number. */
  addBreakpoint(where: string | number, condition?: string): number {
    return this.#stoppoints.addBreakpoint(String(where), { condition }).id;
  }

  /** `place` is a variable, a word, a register, an array or a slice. Gives the watchpoint's number. */
  addWatchpoint(place: string, condition?: string): number {
    return this.#stoppoints.addWatchpoint(place, { condition }).id;
  }

  remove(id: number): void {
    this.#stoppoints.remove(id);
  }

  /** The value of an expression, as the frame with this index sees it. It throws if that is not available. */
  evaluate(expression: string, frame = 0): number {
    const { value } = this.inspect.value(expression, frame);
    if (value === undefined) throw new NotAvailable(expression.trim());
    return value;
  }

  /** Changes a variable, a word or a register, and with it the past as well as the future. */
  set(place: ValuePlace | string, expression: string | number, frame = 0): NamedValue {
    return complete(this.setting(place, expression, frame));
  }

  /** As `set`, in slices: the checks may need to see the run again up to here. */
  *setting(named: ValuePlace | string, expression: string | number, frame = 0): DebugTask<NamedValue> {
    const place = this.inspect.placeOf(named, frame);
    if (place.kind === 'array')
      throw new DebugError(`\`${place.array.name}\` is an array: set one of its words`);
    const read = () => this.inspect.valueAt(place);
    const [{ name, key, value: before }, after] = [read(), this.evaluate(String(expression), frame)];
    if (before === undefined) throw new NotAvailable(name);
    if (before === after) return read();
    const halt = this.#halt;
    this.#halt = undefined;
    try {
      if (place.kind !== 'register') yield* this.#edits.goBackToStatement();
      yield* this.#edits.bringChecksHere();
      this.#before = new PreviousValues(this.#map, this.#names.localArrays());
      this.#edits.apply(place, key, { name, before, after, cycle: this.machine.cycle });
      this.#timeline.restart();
      [this.#failure, this.#halt] = [undefined, { reason: 'arrived' }];
    } finally {
      this.#halt ??= this.machine.cycle === this.#timeline.haltedAt ? halt : { reason: 'interrupted' };
    }
    return read();
  }

  heat(): Heat {
    return new Heat(this.#target, this.#second, (cycle, isEnd) => this.#learnLength(cycle, isEnd));
  }

  /** Finds how long the run is, or that it is longer than `limit`, for the timeline. The machine does not move. */
  *measureLength(limit = Infinity): DebugTask<void> {
    const machine = this.#second.fresh();
    try {
      const { reason } = yield* runToward(machine, 1, limit);
      this.#learnLength(machine.cycle, reason !== 'cycle-limit');
    } finally {
      this.#learnLength(machine.cycle, false);
    }
  }

  /** Where the machine is. Undefined outside the program. */
  get position(): SourcePosition | undefined {
    const span = this.#map.state().position?.span;
    return span && { file: span.source.name, line: spanLine(span), text: spanText(span) };
  }

  /** The innermost 200 calls, innermost first. */
  get stack(): StackEntry[] {
    return this.inspect
      .frames(0, FRAMES_LISTED)
      .map(({ routine, reversed, file, line }) => ({ routine, reversed, file, line }));
  }

  /** Those that are available. */
  variables(frame = 0): Record<string, number> {
    const named = this.inspect.variables(frame);
    return Object.fromEntries(
      named.flatMap(({ name, value }) => (value === undefined ? [] : [[name, value]])),
    );
  }

  #complete(request: MotionRequest): Halt {
    return complete(this.#perform(request, this.#plan(request)));
  }

  /** It refuses a bad request before anything has changed. */
  #plan(request: MotionRequest): DebugTask {
    const motions = this.#motions;
    switch (request.kind) {
      case 'step':
        if (!MOTIONS.includes(request.motion))
          throw new DebugError(`\`${request.motion}\` is not a motion`, `use one of ${MOTIONS.join(', ')}`);
        return motions.step(request.motion, request.direction, request.count);
      case 'goto':
        if (Number.isNaN(request.cycle)) throw new DebugError('that is not a cycle');
        return motions.goto(
          Math.max(Math.floor(request.cycle), this.#context.edited ? -Infinity : 0),
          request.settle,
        );
      case 'until':
        return motions.until(
          locate(this.#map, request.where).triggers.map(({ probe }) => probe),
          request.direction,
        );
      case 'change':
        return motions.change(
          this.#watches.on(this.inspect.placeOf(request.place, request.frame ?? 0)),
          request.direction,
        );
      case 'stride':
        return motions.stride(request.cycles, request.direction);
      case 'unprint':
        if (this.#output.count === 0) throw new DebugError('nothing has been printed');
        return motions.unprint(this.#output.wordsUpTo(request.line));
      case 'return':
        return this.#return(this.#returnPoint);
    }
  }

  *#perform(request: MotionRequest, motion: DebugTask): DebugTask {
    const direction = (this.#direction = directionOf(request, this.machine.cycle));
    let halt = (this.#halt = undefined) as Halt | undefined;
    try {
      return (halt = yield* motion);
    } finally {
      if (!halt && this.machine.cycle !== this.#timeline.haltedAt) complete(this.#motions.settle(direction));
      if (halt || request.kind !== 'return') this.#returnPoint = undefined;
      this.#arrive(halt ?? { reason: 'interrupted' });
    }
  }

  #arrive(halt: Halt): void {
    this.#halt = halt;
    const isFailure = halt.reason === 'violation' || halt.reason === 'fault';
    const isEnd = isFailure || halt.reason === 'finished' || halt.reason === 'start';
    this.#timeline.arrive(!isEnd ? undefined : halt.reason === 'start' ? -1 : this.#direction);
    const met = 'id' in halt ? this.#stoppoints.all.find(({ id }) => id === halt.id) : undefined;
    this.#metBreakpoint = met;
    if (met?.isTemporary) this.#stoppoints.remove(met.id);
  }

  #fail({ diagnostic, suspects }: ExplainedFailure): void {
    this.#failure = { diagnostic, culprit: suspects.length > 0 ? this.inspect.culprit(suspects) : undefined };
  }

  #learnLength(cycle: number, isEnd: boolean): void {
    if (this.edits.length === 0) this.#timeline.learn(cycle, isEnd);
  }

  #placeToReturnTo(): ReturnPoint | undefined {
    if (this.#returnPoint && this.#isReturning) return this.#returnPoint;
    if (this.machine.cycle === 0 && this.edits.length === 0) return undefined;
    const obstacle =
      this.edits.length > 0
        ? 'the state had been edited'
        : this.#target.build?.optimised
          ? 'optimised code does not visit its lines one by one'
          : undefined;
    return returnPointOf(this.#map, this.#second, this.inspect.ownFrame, obstacle);
  }

  *#return(point: ReturnPoint | undefined): DebugTask {
    this.#isReturning = true;
    if (!point) return yield* this.#motions.goto(0);
    if (!this.#hasSameCode || !isSameCode(point.image, this.machine.image))
      return yield* returnTo(point, this.#map, this.#second, this.#motions);
    const halt = yield* this.#motions.goto(point.cycle);
    return halt.reason === 'arrived' ? { reason: 'returned' } : halt;
  }
}
