/**
 * The protocol counts lines and UTF-16 units from 0. So does a `SourceFile`, from 1, and its change of line
 * ends moves neither.
 */
import type { Position, Range } from 'vscode-languageserver';
import type { SourceFile, Span } from '../../text/source.js';

export function positionAt(source: SourceFile, offset: number): Position {
  const { line, column } = source.position(offset);
  return { line: line - 1, character: column - 1 };
}

export function offsetAt(source: SourceFile, { line, character }: Position): number {
  return source.lineStart(line + 1) + Math.min(character, source.lineText(line + 1).length);
}

export const rangeOf = ({ source, start, end }: Span): Range => ({
  start: positionAt(source, start),
  end: positionAt(source, end),
});

/** A cursor just after a word still touches it. */
export const touches = (span: Span, source: SourceFile, offset: number): boolean =>
  span.source === source && span.start <= offset && offset <= span.end;
