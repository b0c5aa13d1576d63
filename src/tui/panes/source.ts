import { basename } from 'node:path';
import { savedLine } from '../../debug/saved-stops.js';
import { isPal } from '../../io/sources.js';
import { counted } from '../../text/counted.js';
import { type SourceFile, type Span, spanLine } from '../../text/source.js';
import type { Workbench } from '../state/workbench.js';
import { expandTabs, highlightPal, highlightR } from '../text/highlight.js';
import { type Line, lineWidth, restyle, type Segment, styled } from '../text/line.js';
import { type Style, timeStyle } from '../text/theme.js';
import { messageMark, messageRows, messagesAt, withMessages } from './annotations.js';
import { heatCell, marginFor, type Pane, scrolled } from './pane.js';

interface Current {
  readonly span: Span;
  readonly arrow: Segment;
  readonly style: Style;
  /** Only the end of the form is left to run. */
  readonly resuming: boolean;
}

function currentStatement({ debugging, view }: Workbench): Current | undefined {
  if (!debugging) return undefined;
  const { session, direction, isAtFailure, failure } = debugging;
  const frame = session.frame(view.frame);
  const here = view.frame > 0 ? undefined : session.guide.whereabouts();
  const span = here?.span ?? frame?.span;
  if (!span || session.machine.cycle === 0 || debugging.halt?.reason === 'finished') return undefined;
  const resuming = here?.resuming ?? false;
  const isCulprit = isAtFailure && failure!.file === span.source.name && failure!.line === spanLine(span);
  if (isCulprit) return { span, resuming, arrow: styled('►', 'error'), style: 'error-mark' };
  if (view.frame > 0) return { span, resuming, arrow: styled('▷', 'key'), style: 'frame-mark' };
  const time = timeStyle(direction);
  return { span, resuming, arrow: styled(resuming ? '↳' : '►', time), style: `${time}-mark` };
}

/** A form about to begin is marked along its first line. One that is ending is marked at its two parentheses. */
function marked(text: Line, lineStart: number, lineLength: number, { span, resuming, style }: Current): Line {
  const [start, end] = [span.start - lineStart, span.end - lineStart];
  if (!resuming) return start >= 0 && start <= lineLength ? restyle(text, start, end, style) : text;
  const head = /^\(\s*[^\s()]*/.exec(span.source.text.slice(span.start, span.start + 32))?.[0].length ?? 1;
  return restyle(start < 0 ? text : restyle(text, start, start + head, style), end - 1, end, style);
}

function breakpointMarks(
  { debugging, dormant }: Workbench,
  source: SourceFile,
): Map<number | undefined, Segment> {
  const active = debugging?.session.stops.current.breakpoints ?? [];
  return new Map([
    ...dormant.map((stop) => [savedLine(stop, source), styled('○', 'error')] as const),
    ...active
      .filter(({ site }) => site?.source === source)
      .map(({ site, condition }) => [site!.line, styled(condition ? '◆' : '●', 'error')] as const),
  ]);
}

export function highlighted(source: SourceFile, line: number): Line {
  return isPal(source.name, source.text.slice(0, 100))
    ? highlightPal(source.lineText(line))
    : highlightR(source, line);
}

function detailOf({ document, heat, options, debugging }: Workbench, source: SourceFile): string {
  const warnings = document!.diagnostics.filter(({ severity }) => severity === 'warning').length;
  return [
    source.isLibrary ? source.name : basename(source.name),
    debugging && options.optimise && 'optimised',
    warnings > 0 && counted(warnings, 'warning'),
    debugging && heat && !heat.isWhole && `heat of the first ${counted(heat.total, 'cycle')}`,
  ]
    .filter(Boolean)
    .join(' · ');
}

export const sourcePane: Pane = (bench, { width, height, isFocused }) => {
  const { view, debugging } = bench;
  const source = view.source!;
  const cursor = view.cursors.source;
  const length = source.lineCount - Number(source.text.endsWith('\n'));
  const first = cursor.scroll(length, height, marginFor(height));
  const statement = currentStatement(bench);
  const current = statement?.span.source === source ? statement : undefined;
  const breakpoints = breakpointMarks(bench, source);
  const heat = debugging && bench.heat;

  const rowsOf = (index: number): Line[] => {
    const line = index + 1;
    const isAtCursor = index === cursor.index;
    const gutter = [
      ...(heat ? [heatCell(heat.ofLine(source.name, line), heat.total)] : []),
      breakpoints.get(line) ?? messageMark(bench, source, line) ?? styled(' '),
      styled(
        String(line).padStart(String(length).length),
        !isAtCursor ? 'faint' : isFocused ? 'selected' : 'strong',
      ),
      current && spanLine(current.span) === line ? current.arrow : styled(' '),
      styled(' '),
    ];
    const text = highlighted(source, line);
    const shown = current
      ? marked(text, source.lineStart(line), source.lineText(line).length, current)
      : text;
    const indent = lineWidth(gutter);
    const messages = messagesAt(bench, source, line, isAtCursor)
      .flatMap((message) => messageRows(message, source, width - indent, view.column))
      .map((row) => [styled(' '.repeat(indent)), ...row]);
    return [[...gutter, ...scrolled(expandTabs(shown), view.column)], ...messages];
  };
  return {
    detail: detailOf(bench, source),
    lines: withMessages(first, cursor.index, length, height, rowsOf),
  };
};
