/** What a session must know about its program. One map reads a compiler's debug information, another bare PAL. */
import type { Machine } from '../../../simulator/machine.js';
import type { Direction, Probe } from '../../../simulator/probe.js';
import type { Stop } from '../../../simulator/stop.js';
import type { Home } from '../../model/debug-info.js';
import type { Suspect } from '../../model/failures.js';
import type { Routine, Variable } from '../../model/tree.js';
import type { Diagnostic } from '../../text/diagnostic.js';
import type { SourceFile, Span } from '../../text/source.js';
import type { DebugTask } from '../data/halt.js';
import type { Region } from '../data/values.js';
import type { ExpressionReader } from './expression-reader.js';

export type VariableHome = Extract<Home, { kind: 'variable' }>;

/** A variable that is in scope. It has neither value nor home if it is not available. */
export interface ScopedVariable {
  readonly variable: Variable;
  readonly value?: number;
  readonly home?: Home;
}

export interface StateFrame {
  readonly name: string;
  /** Absent in PAL. */
  readonly routine?: Routine;
  readonly span: Span;
  readonly reversed: boolean;
  readonly address: number;
  readonly isLibrary: boolean;
  /** Outermost first. */
  variables(): readonly ScopedVariable[];
}

/** The program's own state at one cycle. Within a statement it is the state from before that statement. */
export interface ProgramState {
  /** The statement, or the line of assembly, that the machine is at. */
  readonly position?: { readonly span: Span; readonly isResuming: boolean };
  readonly depth: number;
  frame(index: number): StateFrame | undefined;
  /** Undefined if it is not available. */
  word(address: number): number | undefined;
  isLent(address: number): boolean;
  /** Null if the variable does not exist at this cycle, and undefined if it is not available. */
  valueAt(home: VariableHome): number | null | undefined;
}

/** The engines look for the probe. If there is more to a condition than it can test, `holds` has the last word. */
export interface Trigger {
  readonly probe: Probe;
  /** Undefined if the condition needs a value that is not available. */
  holds?(): boolean | undefined;
  /** Told when it has stopped the machine. */
  onStop?(): void;
}

/** Where a breakpoint on a line lands. */
export interface LineSite {
  readonly source: SourceFile;
  readonly line: number;
  /** Where the routine that it is in begins. */
  readonly routineLine: number;
  readonly triggers: readonly Trigger[];
}

export interface ExplainedFailure {
  readonly diagnostic: Diagnostic;
  /** The words whose last change best explains it, likeliest first. */
  readonly suspects: readonly Suspect[];
}

/** A move ends where a probe fires, or after so many cycles. With neither, only a stop ends it. */
export interface Destination {
  readonly probes?: readonly Probe[];
  readonly cycles?: number;
}

export interface DirectedMover {
  readonly direction: Direction;
  moveTo(destination: Destination): DebugTask;
}

export interface ProgramMap {
  readonly machine: Machine;
  /** The root file first. */
  readonly sources: readonly SourceFile[];
  readonly regions: readonly Region[];
  readonly routineNames: readonly string[];
  readonly expressions: ExpressionReader;
  /** Where a statement step stops. Absent if it stops at every cycle. */
  readonly statements?: readonly Probe[];
  /** Where the program's values change. Absent if they may at every cycle. */
  readonly valuePoints?: readonly Probe[];
  /** The earliest cycle that is known to be sound. It is 0 until the state is edited. */
  firstCycle: number;

  state(): ProgramState;
  /** Statements with no instructions share a cycle with the next. This gives the state before each, in order. */
  statesHere(): readonly ProgramState[];
  /** Whether there are several. */
  readonly isSharedCycle: boolean;
  /** To be called when the state has changed with no motion. */
  forgetState(): void;
  spanAt(address: number): Span | undefined;
  /** The variables in scope at each statement. */
  scopes(): Iterable<readonly Variable[]>;
  /** `time` says whose checks the index of a violation is among. */
  explain(stop: Stop & { reason: 'violation' | 'fault' }, time: Direction): ExplainedFailure;

  over(mover: DirectedMover): DebugTask;
  out(mover: DirectedMover): DebugTask;

  /** The first line at or after this one that has code. */
  siteAt(source: SourceFile, line: number, condition?: string): LineSite | undefined;
  /** Where the statements of exactly this line start, or else resume. */
  visitsOf(source: SourceFile, line: number, isResuming: boolean): readonly Probe[];
  /** Where the routine of this name begins. */
  routineSpan(name: string): Span | undefined;
  triggersAt(address: number, condition?: string): readonly Trigger[];

  /** One of these fires in every statement that changes one of the words. */
  wordProbes(address: number, length: number): readonly Probe[];
  variableProbes(home: VariableHome): readonly Probe[];
}
