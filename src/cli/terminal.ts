import { causeOf, errorCode } from '../io/files.js';
import { unplaced } from '../text/usage-error.js';
import type { Diagnostic } from '../text/diagnostic.js';
import { renderDiagnostic } from '../text/render.js';

const LINE_FEED = 10;
const ERASE_TO_END = '\x1B[K';

/** Draws after the cursor, without wrapping, and puts the cursor back: an unfinished line of output is safe. */
const overlay = (text: string) => `\x1B7\x1B[?7l${text}${ERASE_TO_END}\x1B[?7h\x1B8`;

export function wantsColour(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY === true && TERM !== 'dumb';
}

/** Standard output and standard error, either of which may be a pipe that is slow or gets closed. */
export class Terminal {
  #writeError: unknown;
  #lastWrite = Promise.resolve();
  #midLine = false;
  #showsProgress = false;

  /** Warnings that wait for the JSON object. */
  readonly warnings: Diagnostic[] = [];

  constructor(readonly json: boolean) {
    // Each write's callback hears of its failure; without a listener it would also be thrown.
    for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  }

  /** Whether nothing more can be written to standard output. */
  get isClosed(): boolean {
    return this.#writeError !== undefined;
  }

  /** Why output was lost, unless it is only that the reader had had enough. */
  get writeFailure(): Diagnostic | undefined {
    if (!this.isClosed || ['EPIPE', 'ECONNRESET'].includes(errorCode(this.#writeError) ?? ''))
      return undefined;
    return unplaced('<stdout>', 'unwritable-file', `cannot write the output: ${causeOf(this.#writeError)}`);
  }

  write(data: string | Uint8Array): void {
    if (data.length === 0 || this.isClosed) return;
    this.hideProgress();
    this.#midLine = data.at(-1) !== (typeof data === 'string' ? '\n' : LINE_FEED);
    this.#lastWrite = new Promise((resolve) => {
      process.stdout.write(data, (error) => {
        this.#writeError ??= error ?? undefined;
        resolve();
      });
    });
  }

  /** Writes whole lines, after ending any that the program left unfinished. */
  writeLines(text: string): void {
    this.write(this.#midLine && text ? `\n${text}` : text);
  }

  /** Settles when the reader has taken everything written so far. */
  flushed(): Promise<void> {
    return this.#lastWrite;
  }

  /** Writes a line to standard error. */
  tell(text: string): void {
    this.hideProgress();
    const sharesLine = this.#midLine && process.stdout.isTTY && process.stderr.isTTY;
    if (sharesLine) this.#midLine = false;
    process.stderr.write(`${sharesLine ? '\n' : ''}${text}\n`);
  }

  report(diagnostic: Diagnostic): void {
    this.tell(renderDiagnostic(diagnostic, { colour: wantsColour(process.stderr) }));
  }

  /** For a warning that should be seen before a long run, and not after it. */
  warn(warning: Diagnostic): void {
    if (this.json) this.warnings.push(warning);
    else this.report(warning);
  }

  showProgress(text: string): void {
    if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
    process.stderr.write(overlay(this.#midLine && process.stdout.isTTY ? `  ${text}` : text));
    this.#showsProgress = true;
  }

  hideProgress(): void {
    if (this.#showsProgress) process.stderr.write(ERASE_TO_END);
    this.#showsProgress = false;
  }
}
