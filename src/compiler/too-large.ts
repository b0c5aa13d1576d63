import { CompileError, diagnosticAt } from '../text/diagnostic.js';
import type { Span } from '../text/source.js';
import { MAX_INSTRUCTIONS } from './limits.js';

export function tooLarge(span: Span): CompileError {
  const message = `the program needs more than the limit of ${MAX_INSTRUCTIONS} instructions`;
  const suggestion = 'move repeated code into a subroutine; the setup of a `with` is compiled twice';
  return new CompileError([diagnosticAt(span, 'limit', message, { suggestion })]);
}
