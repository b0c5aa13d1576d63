import type { Diagnostic } from '../../text/diagnostic.js';
import { printable } from '../../text/printable.js';
import type { SourceFile } from '../../text/source.js';
import type { Viewport } from '../state/cursor.js';
import type { UiView } from '../state/ui-view.js';
import { expandTabs } from '../text/highlight.js';
import { type Line, plainText, styled, widthOf, wrap } from '../text/line.js';
import { type PaneContent, rowsFrom } from './pane.js';

const MOST_ROWS = 4;

/** The messages to show under the lines of a file. A warning shows only while the cursor is on it. */
export function messagesAt(
  { document, sessionIfAny: session }: UiView,
  source: SourceFile,
  line: number,
  isAtCursor: boolean,
): Diagnostic[] {
  const failures = session?.isAtFailure ? [session.failure!.diagnostic] : [];
  return [...failures, ...document!.diagnostics].filter(
    (each) =>
      isOn(each, source, line) && (each.severity === 'error' || (isAtCursor && !session?.machine.cycle)),
  );
}

const isOn = ({ file, line }: Diagnostic, source: SourceFile, wanted: number) =>
  file === source.name && Math.max(1, line) === wanted;

/** The gutter's mark for a line that has a message. */
export function messageMark({ document, sessionIfAny: session }: UiView, source: SourceFile, line: number) {
  const found = [session?.failure?.diagnostic, ...document!.diagnostics].find(
    (each) => each && isOn(each, source, line),
  );
  return found && styled(found.severity === 'error' ? '✗' : '!', found.severity);
}

function underline(
  { excerpt, line, column, severity }: Diagnostic,
  source: SourceFile,
  scroll: number,
): Line[] {
  if (!excerpt || line < 1) return [];
  const text = source.lineText(line);
  const cellsUpTo = (end: number) =>
    widthOf(printable(plainText(expandTabs([styled(text.slice(0, Math.min(end, 1000)))]))));
  const [from, to] = [
    cellsUpTo(column - 1) - scroll,
    cellsUpTo(column - 1 + excerpt.end - excerpt.start) - scroll,
  ];
  return from < 0 ? [] : [[styled(' '.repeat(from) + '^'.repeat(Math.max(1, to - from)), severity)]];
}

/** A message as it stands under its line. A violation's statement is marked already, so it needs no underline. */
export function messageRows(
  diagnostic: Diagnostic,
  source: SourceFile,
  width: number,
  scroll: number,
): Line[] {
  const { code, severity, message, notes = [], suggestion, cycle } = diagnostic;
  const paragraph = (text: string, style: 'faint' | 'string' | typeof severity) =>
    wrap(text, width, MOST_ROWS).map((row): Line => [styled(row, style)]);
  return [
    ...(cycle === undefined ? underline(diagnostic, source, scroll) : []),
    ...paragraph(`${severity}[${code}]: ${message}`, severity),
    ...notes.flatMap((note) => paragraph(note, 'faint')),
    ...(suggestion ? paragraph(`help: ${suggestion}`, 'string') : []),
  ];
}

/** A row of a pane of text, and the messages under it. */
export interface TextRow {
  readonly lines: readonly Line[];
  /** How wide its gutter is. */
  readonly gutter: number;
}

/** A pane of text, where a line may have messages under it, with the cursor's all in view. */
export function withMessages(
  viewport: Viewport,
  height: number,
  rowAt: (index: number) => TextRow,
): PaneContent {
  const rows = rowsFrom(viewport.top, viewport.length, height, (index) => ({ index, ...rowAt(index) }));
  const needed = () =>
    rows.filter(({ index }) => index <= viewport.index).flatMap(({ lines }) => lines).length;
  while (rows[0] && rows[0].index < viewport.index && needed() > height) rows.shift();
  const owners = rows.flatMap((row) => row.lines.map(() => row));
  return {
    lines: rows.flatMap(({ lines }) => lines).slice(0, height),
    viewport,
    pick: (x, y) => owners[y] && { index: owners[y].index, isGutter: x < owners[y].gutter },
  };
}
