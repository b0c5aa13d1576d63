import type { Machine } from '../../simulator/machine.js';
import type { Probe } from '../../simulator/probe.js';
import type { Stop } from '../../simulator/stop.js';
import type { CallStack, Frame } from '../model/debug-info.js';
import type { Diagnostic } from '../text/diagnostic.js';
import type { SourceFile, Span } from '../text/source.js';
import type { Expressions } from './expressions.js';
import type { Run } from './halt.js';
import type { Journey } from './journey.js';
import type { Watch } from './watchpoints.js';

/** A named run of words in memory. */
export interface Region {
  readonly name: string;
  readonly kind: 'word' | 'array' | 'string';
  readonly address: number;
  readonly length: number;
}

/** The statement, or the line of assembly, that the machine is at. */
export interface Whereabouts {
  readonly span: Span;
  /** The form's body has run, and what is left is its end: a `let` unbinds, a loop tests, a call returns. */
  readonly resuming: boolean;
}

export interface Site {
  readonly source: SourceFile;
  readonly line: number;
  readonly probes: readonly Probe[];
}

/** What a session must know about its program. One guide reads R's debug information, another bare PAL. */
export interface Guide {
  readonly machine: Machine;
  /** The root file first. */
  readonly sources: readonly SourceFile[];
  readonly regions: readonly Region[];
  readonly routineNames: readonly string[];
  readonly expressions: Expressions;
  /** Where a statement step stops. Absent if it stops at every cycle. */
  readonly statements?: readonly Probe[];

  whereabouts(): Whereabouts | undefined;
  spanAt(address: number): Span | undefined;
  stack(maxFrames: number): CallStack;
  explain(stop: Stop & { reason: 'violation' | 'fault' }): Diagnostic;

  over(journey: Journey): Run;
  out(journey: Journey): Run;

  /** The first line at or after this one that has code. */
  siteAt(source: SourceFile, line: number, condition?: string): Site | undefined;
  /** Where the routine of this name begins. */
  routineSpan(name: string): Span | undefined;
  probesAtAddress(address: number, condition?: string): readonly Probe[];

  watchWord(name: string, address: number): Watch;
  /** `text` is a place, as `frame` sees it. */
  watchPlace(text: string, frame: Frame | undefined): Watch;
}
