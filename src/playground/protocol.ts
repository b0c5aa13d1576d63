/** What the page and its two workers say to each other. All of it is plain data. */
import type { Direction } from '../../simulator/probe.js';
import type { MotionRequest } from '../debug/data/requests.js';
import type { ValuePlace } from '../debug/data/values.js';
import type { FileKind } from '../run/languages.js';
import type { Token } from '../text/token.js';
import type { ArrayChoice, ProgramDocument } from './stored/document.js';

/** A diagnostic at offsets in the editor's text. */
export interface Problem {
  readonly start: number;
  readonly end: number;
  readonly line: number;
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly replacement?: string;
}

export interface Highlighted {
  readonly text: string;
  readonly tokens: readonly Token[];
}

/** The questions that the text worker answers, with their answers. */
export interface TextAnswers {
  readonly analyse: {
    readonly kind: FileKind;
    /** The document's name, with the ending of the language that its text is in. */
    readonly name: string;
    readonly tokens: readonly Token[];
    readonly problems: readonly Problem[];
  };
  readonly invert: Highlighted;
  readonly format: string;
}

export interface TextQuestion {
  readonly kind: 'question';
  readonly id: number;
  readonly topic: keyof TextAnswers;
  readonly document: ProgramDocument;
}

export type TextReply = { readonly id: number } & (
  { readonly answer: TextAnswers[keyof TextAnswers] } | { readonly refusal: string }
);

export type MachineCommand =
  | {
      readonly kind: 'load';
      /** Every event about this program repeats it. */
      readonly edition: number;
      readonly document: ProgramDocument;
      readonly breakpoints: readonly number[];
      /** A cycle, or the place that the machine had reached before an edit. */
      readonly startAt: number | 'same-place';
      /** A program from a link stops at a cycle budget. */
      readonly isBudgeted: boolean;
    }
  | { readonly kind: 'move'; readonly request: MotionRequest }
  | { readonly kind: 'to-line'; readonly line: number; readonly direction: Direction }
  | { readonly kind: 'to-mark' }
  | { readonly kind: 'play'; readonly direction: Direction }
  | { readonly kind: 'stop' }
  | { readonly kind: 'raise-budget' }
  | { readonly kind: 'mark' }
  | { readonly kind: 'speed'; readonly steps: number }
  | { readonly kind: 'breakpoints'; readonly lines: readonly number[] }
  | { readonly kind: 'frame'; readonly index: number }
  | { readonly kind: 'next-format' }
  | { readonly kind: 'array'; readonly array: ArrayChoice }
  | { readonly kind: 'whole-output' };

export interface ValueRow {
  readonly name: string;
  readonly text: string;
  readonly isAvailable: boolean;
  readonly isChanged: boolean;
  readonly isArray: boolean;
  readonly place?: ValuePlace;
}

export interface FrameRow {
  readonly index: number;
  readonly call: string;
  readonly place: string;
  readonly reversed: boolean;
}

/** An array's cells, row after row. One that is not available is NaN. A plot has one row. */
export interface Figure {
  readonly choice: ArrayChoice;
  readonly width: number;
  readonly cells: Float64Array;
  /** Whether there are more cells than are shown. */
  readonly isCut: boolean;
}

export interface View {
  readonly cycle: number;
  /** The latest cycle that the run is known to reach, and whether it ends there. */
  readonly last: number;
  readonly isWhole: boolean;
  readonly activity: 'idle' | 'moving' | 'playing';
  readonly direction: Direction;
  readonly status: string;
  readonly speed: string;
  readonly format: string;
  /** The budget, if the last motion was stopped by it. */
  readonly spentBudget?: number;
  /** Set while the machine is at it. */
  readonly failure?: { readonly message: string; readonly culprit?: { name: string; place: ValuePlace } };
  /** The statement that the selected frame is in, in the editor's text. */
  readonly range?: { readonly start: number; readonly end: number };
  readonly assemblyRow?: number;
  readonly breakpoints: readonly number[];
  readonly frames: readonly FrameRow[];
  readonly depth: number;
  readonly frame: number;
  readonly variables: readonly ValueRow[];
  readonly registers: readonly ValueRow[];
  readonly arrays: readonly string[];
  readonly figure?: Figure;
  readonly output: { readonly count: number; readonly lastLines: readonly string[] };
  readonly input: { readonly position: number; readonly length: number };
}

export interface Assembly {
  readonly text: string;
  /** For each row, the line of the editor's text that it comes from, or 0. */
  readonly lines: Int32Array;
}

export type MachineEvent = { readonly edition: number } & (
  | { readonly kind: 'loaded'; readonly assembly: Assembly; readonly inputWarnings: readonly string[] }
  | { readonly kind: 'refused'; readonly message: string; readonly isInput: boolean }
  | { readonly kind: 'view'; readonly view: View }
  | { readonly kind: 'notice'; readonly message: string }
  | { readonly kind: 'stopped' }
  | { readonly kind: 'whole-output'; readonly bytes: Uint8Array<ArrayBuffer> }
);
