import { UsageError, unplaced } from '../text/usage-error.js';
import { CompileError, type Diagnostic } from '../text/diagnostic.js';
import { Interrupted } from './drive.js';
import type { Terminal } from './terminal.js';

export type Status = 'finished' | 'violation' | 'fault' | 'error' | 'passed' | 'failed';

/** What a command has to say, as text or as JSON. */
export interface Outcome {
  readonly status: Status;
  readonly diagnostics: readonly Diagnostic[];
  /** Whether the request is at fault, not the program. */
  readonly wrongUsage?: boolean;
  /** The other fields of the JSON object. */
  readonly fields?: object;
  /** Whole lines for standard output. */
  readonly text?: string;
  /** Lines for standard error, which follow the diagnostics. */
  readonly remarks?: readonly string[];
  /** Diagnostics that the text has shown already. */
  readonly shown?: readonly Diagnostic[];
}

export function outcomeOfError(error: unknown): Outcome {
  if (error instanceof Interrupted) return { status: 'fault', diagnostics: [error.diagnostic] };
  if (error instanceof CompileError) return { status: 'error', diagnostics: error.diagnostics };
  if (error instanceof UsageError)
    return { status: 'error', diagnostics: [error.diagnostic], wrongUsage: true };
  const message = error instanceof Error ? error.message : String(error);
  const suggestion =
    'this is a bug in pendulum, not in your program; `-O0` or `--engine interpreter` may avoid it';
  return { status: 'error', diagnostics: [unplaced('', 'internal', message, suggestion)] };
}

function exitStatus({ status, diagnostics, wrongUsage }: Outcome): number {
  if (diagnostics.some(({ code }) => code === 'interrupted')) return 130;
  if (wrongUsage) return 2;
  return status === 'finished' || status === 'passed' ? 0 : 1;
}

/** Prints the outcome, and gives the exit status. */
export async function conclude(outcome: Outcome, terminal: Terminal): Promise<number> {
  const { status, diagnostics, fields, text = '', remarks = [], shown = [] } = outcome;
  const { json, warnings } = terminal;
  const tell = (diagnostic: Diagnostic) => terminal.report(diagnostic);
  terminal.writeLines(
    json ? `${JSON.stringify({ status, ...fields, diagnostics: [...diagnostics, ...warnings] })}\n` : text,
  );
  // Both streams may be one pipe, and then the messages should come after the output.
  if (exitStatus(outcome) !== 130) await terminal.flushed();
  const alreadyShown = new Set(shown);
  if (!json) diagnostics.filter((diagnostic) => !alreadyShown.has(diagnostic)).forEach(tell);
  for (const remark of remarks) terminal.tell(remark);
  if (!terminal.writeFailure) return exitStatus(outcome);
  tell(terminal.writeFailure);
  return 2;
}
