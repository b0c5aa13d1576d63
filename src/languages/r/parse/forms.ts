/** Matches parentheses, and cuts a file's tokens into top-level forms. */
import type { OpenToken, Token } from '../../../../grammar/r-syntax.js';
import type { Report } from '../../../text/report.js';
import type { SourceFile } from '../../../text/source.js';
import { MAX_NESTING } from '../../../model/limits.js';
import { readTokens } from './tokens.js';

export interface TopLevelForm {
  /** A parenthesised form, or a single token that stands outside any. */
  readonly tokens: readonly Token[];
  /** The indexes of the parentheses that the end of the file left open, outermost first. */
  readonly unclosed: readonly number[];
}

export const sizeOf = (token: Token): number => (token.type === 'open' ? token.size : 1);

/** The indexes of the elements of the form that opens at `open`. */
export function elementsOf(tokens: readonly Token[], open: number): number[] {
  const elements = [];
  const close = open + sizeOf(tokens[open]!) - 1;
  for (let at = open + 1; at < close; at += sizeOf(tokens[at]!)) elements.push(at);
  return elements;
}

export function* readForms(source: SourceFile, offset: number, report: Report): Generator<TopLevelForm> {
  let tokens: Token[] = [];
  const unclosed: number[] = [];
  for (const token of readTokens(source, offset, report)) {
    tokens.push(token);
    if (token.type === 'open' && unclosed.push(tokens.length - 1) > MAX_NESTING) {
      report.fatal(token, 'limit', `forms are nested more than ${MAX_NESTING} deep`, {
        suggestion: 'look for missing `)`, or move the inner part into a subroutine',
      });
    }
    const open = token.type === 'close' ? unclosed.pop() : undefined;
    if (open !== undefined) {
      const opener: { -readonly [Key in 'end' | 'size']: OpenToken[Key] } = tokens[open] as OpenToken;
      opener.end = token.end;
      opener.size = tokens.length - open;
    }
    if (unclosed.length > 0) continue;
    yield { tokens, unclosed: [] };
    tokens = [];
  }
  if (unclosed.length > 0) yield { tokens, unclosed };
}
