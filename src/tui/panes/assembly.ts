import { basename } from 'node:path';
import { palTokensOf } from '../../pal/tokens.js';
import { expandTabs, highlightPal, LONGEST_LINE } from '../text/highlight.js';
import { lineWidth, restyle, styled } from '../text/line.js';
import { timeStyle } from '../text/theme.js';
import { messageMark, messageRows, messagesAt, type TextRow, withMessages } from './annotations.js';
import { heatCell, marginFor, type Pane, scrolled, stopMark } from './pane.js';

/** In a narrower pane the heat gutter would hide the operands. */
const WIDTH_FOR_HEAT = 34;

/** The part of the bracket that joins a branch to its partner. */
function bracket(row: number, from: number | undefined, to: number | undefined): string {
  if (from === undefined || to === undefined || from === to) return ' ';
  const [top, bottom] = [Math.min(from, to), Math.max(from, to)];
  return row === top ? '╭' : row === bottom ? '╰' : row > top && row < bottom ? '│' : ' ';
}

/** From the mnemonic up to any comment. */
function instructionRange(text: string): [start: number, end: number] {
  const tokens = palTokensOf(text.slice(0, LONGEST_LINE)).filter(({ kind }) => kind !== 'comment');
  return [tokens.find(({ kind }) => kind === 'keyword')?.start ?? 0, tokens.at(-1)?.end ?? 0];
}

export const assemblyPane: Pane = (ui, { width, height, isFocused }) => {
  const { view, session, document } = ui;
  const { assembly, machine } = session;
  const viewport = view.cursors.assembly.viewport(assembly.length, height, marginFor(height));
  const file = document!.isPal ? session.sources[0] : undefined;
  const [frame] = view.frame > 0 ? session.inspect.frames(view.frame, 1) : [];
  const pc = frame?.address ?? machine.pc;
  const partner = frame ? undefined : assembly.partner;
  const [pcRow, partnerRow] = [
    assembly.rowOf(pc),
    partner === undefined ? undefined : assembly.rowOf(partner),
  ];
  const statement = file ? undefined : assembly.sourceOf(pc);
  const time = session.isAtFailure ? 'error' : timeStyle(ui.direction);
  const heat = width >= WIDTH_FOR_HEAT ? ui.heat : undefined;
  const stops = session.stoppoints.all;

  const rowAt = (row: number): TextRow => {
    const { text, address } = assembly.row(row);
    const own = statement && address !== undefined ? assembly.sourceOf(address) : undefined;
    const isInStatement = own && own.file === statement!.file && own.start === statement!.start;
    const isAtCursor = row === viewport.index;
    const style =
      isAtCursor && isFocused ? 'selected' : row === partnerRow ? 'partner' : isInStatement ? time : 'faint';
    const stop = stops.find(({ addresses }) => addresses.includes(address ?? -1));
    const addressWidth = String(machine.image.size).length;
    // A file is spoken of by its lines, and the machine by its addresses.
    const numbers = file
      ? [
          styled(String(row + 1).padStart(String(assembly.length).length), style),
          styled(` ${address === undefined ? '' : `*${address}`}`.padEnd(addressWidth + 2), 'faint'),
        ]
      : [styled(String(address ?? '').padStart(addressWidth), style)];
    const gutter = [
      ...(heat ? [heatCell(heat.ofAddress(address), heat.total)] : []),
      stop ? stopMark(stop) : ((file && messageMark(ui, file, row + 1)) ?? styled(' ')),
      ...numbers,
      styled(bracket(row, pcRow, partnerRow), 'partner'),
      styled(row !== pcRow ? ' ' : machine.dir > 0 ? '►' : '▲', time),
    ];
    const mark = row === pcRow ? (frame ? 'frame-mark' : (`${time}-mark` as const)) : 'partner';
    const shown =
      row === pcRow || row === partnerRow
        ? restyle(highlightPal(text), ...instructionRange(text), mark)
        : highlightPal(text);
    const indent = lineWidth(gutter);
    const messages = (file ? messagesAt(ui, file, row + 1, isAtCursor) : [])
      .flatMap((message) => messageRows(message, file!, width - indent, view.column))
      .map((each) => [styled(' '.repeat(indent)), ...each]);
    const line = [...gutter, ...scrolled(expandTabs(shown), file || isFocused ? view.column : 0)];
    return { lines: [line, ...messages], gutter: indent - 1 };
  };

  const content = withMessages(viewport, height, rowAt);
  const detail = file && basename(file.name);
  // A partner that is out of view is pinned to the edge nearest to it.
  const isPinned = partnerRow !== undefined && viewport.index === pcRow && content.lines.length > 2;
  if (!isPinned || (partnerRow >= viewport.top && partnerRow < viewport.top + height))
    return { ...content, detail };
  const edge = partnerRow < viewport.top ? 0 : content.lines.length - 1;
  const pinned = rowAt(partnerRow);
  return {
    ...content,
    detail,
    lines: content.lines.with(edge, pinned.lines[0]!),
    pick: (x, y) => (y === edge ? { index: partnerRow, isGutter: x < pinned.gutter } : content.pick!(x, y)),
  };
};
