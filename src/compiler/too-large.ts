import { CompileError, diagnosticAt } from '../text/diagnostic.js';
import type { Span } from '../text/source.js';
import { MAX_INSTRUCTIONS } from '../model/limits.js';

export function tooLarge(span: Span): CompileError {
  const message = `the program needs more than the limit of ${MAX_INSTRUCTIONS} instructions`;
  const suggestion = 'move repeated code into a routine of its own, and split up very long expressions';
  return new CompileError([diagnosticAt(span, 'limit', message, { suggestion })]);
}

/** A few forms take so many calls to compile that the stack runs out within the limit on parentheses. */
export function tooDeep(span: Span): CompileError {
  const message = 'this routine, or one that it calls, is nested too deeply to compile';
  const suggestion = 'move the inner part into a routine of its own';
  return new CompileError([diagnosticAt(span, 'limit', message, { suggestion })]);
}
