/** Collects a program's errors, and lets the analysis go on past the last that is shown. */
import { MAX_DIAGNOSTICS } from '../../model/limits.js';
import { CompileError, type Diagnostic } from '../../text/diagnostic.js';
import { inReadingOrder, Report } from '../../text/report.js';

/** A text with so many errors is no program, and is given up. */
const HOPELESS = 20 * MAX_DIAGNOSTICS;

export class ErrorLog extends Report {
  readonly #errors: Diagnostic[] = [];
  #dropped = 0;

  constructor() {
    super(Infinity);
  }

  /** Further errors will not be shown, so they need no suggestions. */
  get isFull(): boolean {
    return this.#errors.length === MAX_DIAGNOSTICS;
  }

  /** In reading order. */
  get errors(): Diagnostic[] {
    const errors = inReadingOrder(this.#errors);
    const last = this.isFull ? errors.pop() : undefined;
    const notes = [...(last?.notes ?? []), `stopped after ${MAX_DIAGNOSTICS} errors`];
    return last ? [...errors, { ...last, notes }] : errors;
  }

  override add(error: Diagnostic): void {
    if (!this.isFull) {
      this.#errors.push(error);
      super.add(error);
    } else if (++this.#dropped > HOPELESS) throw new CompileError(this.errors);
  }
}

class Silence extends ErrorLog {
  override get isFull(): boolean {
    return true;
  }

  override error(): void {}
}

/** For text whose errors would only follow from one that is reported, or have been reported already. */
export const SILENT: ErrorLog = new Silence();
