import type { Span } from './source.js';

export interface StackEntry {
  readonly routine: string;
  /** Whether the routine is running in reverse. */
  readonly reversed: boolean;
  readonly file: string;
  readonly line: number;
}

/** One message from the compiler, the assembler or a run. It is plain data, fit for JSON. */
export interface Diagnostic {
  readonly severity: 'error' | 'warning';
  readonly code: string;
  readonly message: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** Just past the range. Absent where there is no place. */
  readonly endLine?: number;
  readonly endColumn?: number;
  /** The source line, or part of a very long one, and the range of offsets in it to underline. */
  readonly excerpt?: { readonly text: string; readonly start: number; readonly end: number };
  readonly suggestion?: string;
  /** Text that carries out the suggestion when it takes the range's place. */
  readonly replacement?: string;
  readonly notes?: readonly string[];
  readonly cycle?: number;
  /** Innermost first. */
  readonly stack?: readonly StackEntry[];
  /** How many outer frames `stack` leaves out. */
  readonly omittedFrames?: number;
}

export type DiagnosticDetails = Partial<
  Pick<Diagnostic, 'severity' | 'suggestion' | 'replacement' | 'notes' | 'cycle' | 'stack' | 'omittedFrames'>
>;

const EXCERPT_WIDTH = 160;

export function diagnosticAt(
  span: Span,
  code: string,
  message: string,
  details: DiagnosticDetails = {},
): Diagnostic {
  const { line, column } = span.source.position(span.start);
  const wholeLine = span.source.lineText(line);
  const skipped = wholeLine.length > EXCERPT_WIDTH ? Math.max(0, column - 1 - EXCERPT_WIDTH / 4) : 0;
  const text = wholeLine.slice(skipped, skipped + EXCERPT_WIDTH);
  const start = column - 1 - skipped;
  const excerpt = { text, start, end: Math.min(text.length, start + span.end - span.start) };
  const { line: endLine, column: endColumn } = span.source.position(span.end);
  const place = { file: span.source.name, line, column, endLine, endColumn };
  return { severity: 'error', code, message, ...place, excerpt, ...details };
}

export function headline({ file, line, column, severity, code, message }: Diagnostic): string {
  return `${file}:${line}:${column}: ${severity}[${code}]: ${message}`;
}

/** Thrown by the compiler and the assembler. */
export class CompileError extends Error {
  override readonly name = 'CompileError';

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(headline).join('\n'));
  }
}
