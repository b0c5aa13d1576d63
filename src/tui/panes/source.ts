import { basename } from 'node:path';
import type { StatementPosition } from '../../debug/data/values.js';
import { counted } from '../../text/counted.js';
import type { SourceFile } from '../../text/source.js';
import type { UiView } from '../state/ui-view.js';
import { expandTabs, highlight } from '../text/highlight.js';
import { type Line, lineWidth, restyle, type Segment, styled } from '../text/line.js';
import { type Style, timeStyle } from '../text/theme.js';
import { messageMark, messageRows, messagesAt, type TextRow, withMessages } from './annotations.js';
import { heatCell, marginFor, type Pane, scrolled, stopMark } from './pane.js';

interface Current extends StatementPosition {
  readonly arrow: Segment;
  readonly style: Style;
}

function currentStatement({ sessionIfAny: session, view, direction }: UiView): Current | undefined {
  if (!session) return undefined;
  const { inspect, machine, halt, isAtFailure, failure } = session;
  const [frame] = view.frame > 0 ? inspect.frames(view.frame, 1) : [];
  const here = frame ? { ...frame, isResuming: false } : inspect.position;
  if (!here || machine.pc === machine.image.start || halt?.reason === 'finished') return undefined;
  const isCulprit =
    isAtFailure && failure!.diagnostic.file === here.file && failure!.diagnostic.line === here.line;
  if (isCulprit) return { ...here, arrow: styled('►', 'error'), style: 'error-mark' };
  if (frame) return { ...here, arrow: styled('▷', 'key'), style: 'frame-mark' };
  const time = timeStyle(direction);
  return { ...here, arrow: styled(here.isResuming ? '↳' : '►', time), style: `${time}-mark` };
}

/** A form about to begin is marked along its first line. One that is ending is marked at its head and its end. */
function marked(text: Line, lineStart: number, lineLength: number, current: Current): Line {
  const { isResuming, keyword, style } = current;
  const [start, end] = [current.start - lineStart, current.end - lineStart];
  if (!isResuming) return start >= 0 && start <= lineLength ? restyle(text, start, end, style) : text;
  const headEnd = keyword ? keyword.end - lineStart : start + 1;
  return restyle(start < 0 ? text : restyle(text, start, headEnd, style), end - 1, end, style);
}

function detailOf({ document, heat, options, sessionIfAny: session }: UiView, source: SourceFile): string {
  const warnings = document!.diagnostics.filter(({ severity }) => severity === 'warning').length;
  return [
    source.isLibrary ? source.name : basename(source.name),
    session && options.optimise && 'optimised',
    warnings > 0 && counted(warnings, 'warning'),
    session && heat && !heat.isWhole && `heat of the first ${counted(heat.total, 'cycle')}`,
  ]
    .filter(Boolean)
    .join(' · ');
}

export const sourcePane: Pane = (ui, { width, height, isFocused }) => {
  const { view, sessionIfAny: session } = ui;
  const source = view.source!;
  const length = source.lineCount - Number(source.text.endsWith('\n'));
  const viewport = view.cursors.source.viewport(length, height, marginFor(height));
  const statement = currentStatement(ui);
  const current = statement?.file === source.name ? statement : undefined;
  const breakpoints = ui.latestSession?.stoppoints.linesIn(source);
  const heat = session && ui.heat;

  const rowAt = (index: number): TextRow => {
    const line = index + 1;
    const isAtCursor = index === viewport.index;
    const stop = breakpoints?.get(line);
    const gutter = [
      ...(heat ? [heatCell(heat.ofLine(source.name, line), heat.total)] : []),
      stop
        ? stopMark(session ? stop : { ...stop, isDormant: true })
        : (messageMark(ui, source, line) ?? styled(' ')),
      styled(
        String(line).padStart(String(length).length),
        !isAtCursor ? 'faint' : isFocused ? 'selected' : 'strong',
      ),
      current?.line === line ? current.arrow : styled(' '),
      styled(' '),
    ];
    const text = highlight(source, line);
    const shown = current
      ? marked(text, source.lineStart(line), source.lineText(line).length, current)
      : text;
    const indent = lineWidth(gutter);
    const messages = messagesAt(ui, source, line, isAtCursor)
      .flatMap((message) => messageRows(message, source, width - indent, view.column))
      .map((row) => [styled(' '.repeat(indent)), ...row]);
    return {
      lines: [[...gutter, ...scrolled(expandTabs(shown), view.column)], ...messages],
      gutter: indent - 1,
    };
  };
  return { ...withMessages(viewport, height, rowAt), detail: detailOf(ui, source) };
};
