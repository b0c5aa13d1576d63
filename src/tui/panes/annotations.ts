import type { Diagnostic } from '../../text/diagnostic.js';
import { printable } from '../../text/printable.js';
import type { SourceFile } from '../../text/source.js';
import type { Workbench } from '../state/workbench.js';
import { expandTabs } from '../text/highlight.js';
import { type Line, plainText, styled, widthOf, wrap } from '../text/line.js';

const MOST_ROWS = 4;

/** The messages to show under the lines of a file. A warning shows only while the cursor is on it. */
export function messagesAt(
  { document, debugging }: Workbench,
  source: SourceFile,
  line: number,
  isAtCursor: boolean,
): Diagnostic[] {
  const failures = debugging?.isAtFailure ? [debugging.failure!] : [];
  return [...failures, ...document!.diagnostics].filter(
    (each) =>
      isOn(each, source, line) &&
      (each.severity === 'error' || (isAtCursor && !debugging?.session.machine.cycle)),
  );
}

const isOn = ({ file, line }: Diagnostic, source: SourceFile, wanted: number) =>
  file === source.name && Math.max(1, line) === wanted;

/** The gutter's mark for a line that has a message. */
export function messageMark({ document, debugging }: Workbench, source: SourceFile, line: number) {
  const found = [debugging?.failure, ...document!.diagnostics].find(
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

/** The rows of a pane of text, where a line may have messages under it, with the cursor's all in view. */
export function withMessages(
  first: number,
  cursor: number,
  length: number,
  height: number,
  rowsOf: (index: number) => Line[],
): Line[] {
  const groups: Line[][] = [];
  for (let index = first; index < Math.min(length, first + height); index++) groups.push(rowsOf(index));
  while (first < cursor && groups.slice(0, cursor - first + 1).flat().length > height) {
    groups.shift();
    first++;
  }
  return groups.flat().slice(0, height);
}
