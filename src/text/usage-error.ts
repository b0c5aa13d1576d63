import type { Diagnostic } from './diagnostic.js';

/** A message about a whole file, or about no file. Its line and column are 0. */
export function unplaced(file: string, code: string, message: string, suggestion?: string): Diagnostic {
  return { severity: 'error', code, message, file, line: 0, column: 0, ...(suggestion && { suggestion }) };
}

/** The request is at fault, not the program: a wrong argument, or a file that cannot be read. */
export class UsageError extends Error {
  override readonly name = 'UsageError';

  constructor(readonly diagnostic: Diagnostic) {
    const { message, suggestion } = diagnostic;
    super(suggestion ? `${message}; ${suggestion}` : message);
  }
}

export function usageError(message: string, suggestion?: string): UsageError {
  return new UsageError(unplaced('', 'usage', message, suggestion));
}
