import { CompileError, diagnosticAt, type Diagnostic, type DiagnosticDetails } from './diagnostic.js';
import { printable } from './printable.js';
import { spanText, type Span } from './source.js';

const LONGEST_QUOTE = 48;

/** Source text as a message shows it: in backquotes, on one line, and short. */
export function quote(text: string | Span): string {
  const whole = typeof text === 'string' ? text : spanText(text);
  const line = printable(whole.slice(0, 4 * LONGEST_QUOTE).replace(/\s+/g, ' '));
  return `\`${line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE - 1)}…` : line}\``;
}

export const placeOf = (span: Span): string => `${span.source.name}:${span.source.lineAt(span.start)}`;

/** In reading order, with files in the order that they first appear. */
export function inReadingOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const files = [...new Set(diagnostics.map(({ file }) => file))];
  return diagnostics.toSorted(
    (a, b) => files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line || a.column - b.column,
  );
}

/** Collects errors, so that one run can show several. */
export class Report {
  readonly #errors: Diagnostic[] = [];

  constructor(private readonly limit: number) {}

  get hasErrors(): boolean {
    return this.#errors.length > 0;
  }

  error(span: Span, code: string, message: string, details?: DiagnosticDetails): void {
    this.add(diagnosticAt(span, code, message, details));
  }

  add(error: Diagnostic): void {
    this.#errors.push(error);
    if (this.#errors.length < this.limit) return;
    const errors = inReadingOrder(this.#errors);
    const last = errors.pop()!;
    const notes = [...(last.notes ?? []), `stopped after ${this.limit} errors`];
    throw new CompileError([...errors, { ...last, notes }]);
  }

  /** For an error after which nothing more can be trusted. */
  fatal(span: Span, code: string, message: string, details?: DiagnosticDetails): never {
    this.error(span, code, message, details);
    throw new CompileError(inReadingOrder(this.#errors));
  }

  throwIfErrors(): void {
    if (this.hasErrors) throw new CompileError(inReadingOrder(this.#errors));
  }
}
