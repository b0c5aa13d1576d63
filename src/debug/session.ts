import type { Machine, MachineOptions } from '../../simulator/machine.js';
import type { CallStack, Frame } from '../model/debug-info.js';
import type { Program } from '../run/program.js';
import type { AssembledImage } from '../pal/assemble.js';
import { complete } from '../run/task.js';
import type { StackEntry } from '../text/diagnostic.js';
import { type Span, spanLine, spanText } from '../text/source.js';
import { locate } from './breakpoints.js';
import { locationsIn } from './expressions.js';
import type { Guide } from './guide.js';
import { DebugError, type Halt } from './halt.js';
import { type Motion, Navigator } from './navigator.js';
import { StopList } from './stop-list.js';
import { type Entry, type Subject, subjectOf } from './subject.js';

export interface DebugOptions extends Pick<MachineOptions, 'engine' | 'checks' | 'input' | 'outputMode'> {
  readonly entry?: Entry;
}

export interface SourcePosition {
  readonly file: string;
  readonly line: number;
  /** The statement, or the line of assembly. */
  readonly text: string;
}

/** Deep enough to scroll through, and quick to find after every step. */
const FRAMES_KEPT = 200;

const positionOf = (span: Span): SourcePosition => ({
  file: span.source.name,
  line: spanLine(span),
  text: spanText(span),
});

/**
 * A program under the debugger. It keeps no history: to go back it runs the machine backward.
 * A request that cannot be met throws a `DebugError`.
 */
export class DebugSession {
  readonly machine: Machine;
  /** @internal */
  readonly subject: Subject;
  /** @internal */
  readonly guide: Guide;
  /** @internal */
  readonly stops = new StopList();
  /** @internal The motions as runs that can be paused, for a UI. */
  readonly navigator: Navigator;
  #stack: (CallStack & { readonly cycle: number }) | undefined;

  constructor(program: Program | AssembledImage, { entry, ...options }: DebugOptions = {}) {
    this.subject = subjectOf(program, entry);
    this.machine = this.subject.load(options);
    this.guide = this.subject.guide(this.machine);
    this.navigator = new Navigator(this.guide, this.stops);
  }

  forward(motion: Motion): Halt {
    return complete(this.navigator.move(motion, 1));
  }

  backward(motion: Motion): Halt {
    return complete(this.navigator.move(motion, -1));
  }

  /** Goes to a cycle, past any breakpoint. */
  goto(cycle: number): Halt {
    if (!Number.isSafeInteger(cycle) || cycle < 0) throw new DebugError(`${cycle} is not a cycle`);
    return complete(this.navigator.goto(cycle));
  }

  /** Goes back to the statement that last changed a place. */
  lastChange(place: string): Halt {
    return complete(this.navigator.seekChange(this.guide.watchPlace(place, this.frame()), -1));
  }

  /** `where` is `12`, `file.r:12`, a routine, a label or `*address`. Gives the breakpoint's number. */
  addBreakpoint(where: string | number, condition?: string): number {
    return this.stops.addBreakpoint(locate(this.guide, String(where), condition), condition).id;
  }

  /** `place` is a variable, a word of memory or a register. Gives the watchpoint's number. */
  addWatchpoint(place: string): number {
    return this.stops.addWatchpoint(this.guide.watchPlace(place, this.frame()));
  }

  remove(id: number): void {
    this.stops.remove(id);
  }

  /** The value of an R expression, as the frame with this index in `stack` sees it. */
  evaluate(expression: string, frame = 0): number {
    return this.guide.expressions.value(expression, locationsIn(this.frame(frame)), this.machine);
  }

  /** Where the machine is. Undefined outside the program. */
  get position(): SourcePosition | undefined {
    const span = this.guide.whereabouts()?.span;
    return span && positionOf(span);
  }

  /** The innermost 200 calls, innermost first. A PAL program has none. */
  get stack(): StackEntry[] {
    return this.callStack.frames.map(({ routine, reversed, span }) => ({
      routine: routine.name,
      reversed,
      file: span.source.name,
      line: spanLine(span),
    }));
  }

  variables(frame = 0): Record<string, number> {
    const variables = this.frame(frame)?.variables() ?? [];
    return Object.fromEntries(variables.map(({ variable, value }) => [variable.name, value]));
  }

  /** @internal */
  get callStack(): CallStack {
    const { cycle } = this.machine;
    if (this.#stack?.cycle !== cycle) this.#stack = { ...this.guide.stack(FRAMES_KEPT), cycle };
    return this.#stack;
  }

  /** @internal */
  frame(index = 0): Frame | undefined {
    return this.callStack.frames[index];
  }
}
