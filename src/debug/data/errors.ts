/** A request that cannot be met, with a message for the person who made it. */
export class DebugError extends Error {
  override readonly name: string = 'DebugError';

  constructor(message: string, suggestion?: string) {
    super(suggestion ? `${message}; ${suggestion}` : message);
  }
}

/** The program has a value for this, but it cannot be recovered at this cycle. */
export class NotAvailable extends DebugError {
  constructor(what: string) {
    super(`\`${what}\` is not available here`);
  }
}

/** What `ask` gives, or undefined if it needs a value that is not available. */
export function ifAvailable<Result>(ask: () => Result): Result | undefined {
  try {
    return ask();
  } catch (error) {
    if (error instanceof NotAvailable) return undefined;
    throw error;
  }
}

/** What `ask` gives, or the refusal that it throws. */
export function orRefusal<Result>(ask: () => Result): Result | DebugError {
  try {
    return ask();
  } catch (error) {
    if (error instanceof DebugError) return error;
    throw error;
  }
}
