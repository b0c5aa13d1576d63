import type { Direction } from '../../../simulator/probe.js';
import type { Program } from '../../run/program.js';
import type { Halt } from '../../debug/halt.js';
import { registersUsed } from '../../debug/instruction-facts.js';
import { OutputLines } from '../../debug/output-lines.js';
import { type DebugOptions, DebugSession } from '../../debug/session.js';
import { Snapshot } from '../../debug/snapshot.js';
import type { AssembledImage } from '../../pal/assemble.js';
import type { Diagnostic } from '../../text/diagnostic.js';
import type { Span } from '../../text/source.js';
import { type AssemblyRows, assemblyRows } from './assembly-rows.js';

/** One run of a program, with what the UI has learnt about it. It ends when the file is reloaded. */
export class Debugging {
  readonly session: DebugSession;
  readonly output: OutputLines;
  readonly assembly: AssemblyRows;
  readonly registers: readonly number[];
  readonly marks = new Map<string, number>();
  direction: Direction = 1;
  /** Undefined while the machine moves. */
  halt: Halt | { readonly reason: 'interrupted' | 'paused' } | undefined = { reason: 'start' };
  /** The state before the last motion. */
  before: Snapshot;
  /** The latest cycle that the run is known to reach. */
  horizon = 0;
  /** What ends the run, once it has been met. It stays marked on the way back to its cause. */
  failure: Diagnostic | undefined;

  constructor(
    program: Program | AssembledImage,
    readonly options: DebugOptions,
  ) {
    this.session = new DebugSession(program, options);
    this.output = new OutputLines(this.session.machine, options.outputMode);
    this.assembly = assemblyRows(this.session.subject);
    this.registers = registersUsed(this.session.machine.image);
    this.before = this.snapshot();
  }

  get isAtFailure(): boolean {
    return this.failure?.cycle === this.session.machine.cycle;
  }

  /** The routine that the run begins in, which is shown until a statement is reached. */
  get entrySpan(): Span | undefined {
    return this.session.subject.routine?.span;
  }

  snapshot(): Snapshot {
    return new Snapshot(this.session.guide, this.session.callStack.frames);
  }
}
