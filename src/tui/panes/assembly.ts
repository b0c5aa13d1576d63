import { basename } from 'node:path';
import { branchPartner } from '../../debug/instruction-facts.js';
import type { Workbench } from '../state/workbench.js';
import { expandTabs, highlightPal } from '../text/highlight.js';
import { type Line, lineWidth, restyle, type Segment, styled } from '../text/line.js';
import { timeStyle } from '../text/theme.js';
import { messageMark, messageRows, messagesAt, withMessages } from './annotations.js';
import { heatCell, marginFor, type Pane, scrolled } from './pane.js';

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
  const [whole, labels] = /^((?:\s*[^\s;:]+:)*\s*)[^;]*/.exec(text.slice(0, 1000))!;
  return [labels!.length, whole.trimEnd().length];
}

function breakpointMark({ run, document }: Workbench, address: number | undefined): Segment | undefined {
  const found = run.session.stops.current.breakpoints.find(({ probes }) =>
    probes.some((probe) => probe.address === address && (document!.isPal || probe.dir !== -1)),
  );
  return found && styled(found.condition ? '◆' : '●', 'error');
}

export const assemblyPane: Pane = (bench, { width, height, isFocused }) => {
  const { view, run, document } = bench;
  const { assembly, session } = run;
  const { machine, guide } = session;
  const cursor = view.cursors.assembly;
  const file = document!.isPal ? guide.sources[0] : undefined;
  const pc = view.frame > 0 ? session.frame(view.frame)!.address : machine.pc;
  const partner = view.frame > 0 ? undefined : branchPartner(machine);
  const [pcRow, partnerRow] = [
    assembly.rowOf(pc),
    partner === undefined ? undefined : assembly.rowOf(partner),
  ];
  const statement = file ? undefined : guide.spanAt(pc);
  const time = run.isAtFailure ? 'error' : timeStyle(run.direction);
  const heat = width >= WIDTH_FOR_HEAT ? bench.heat : undefined;

  const lineOf = (row: number): Line[] => {
    const address = assembly.address(row);
    const isInStatement = statement && address !== undefined && guide.spanAt(address) === statement;
    const isAtCursor = row === cursor.index;
    const addressStyle =
      isAtCursor && isFocused ? 'selected' : row === partnerRow ? 'partner' : isInStatement ? time : 'faint';
    const gutter = [
      ...(heat ? [heatCell(heat.ofAddress(address), heat.total)] : []),
      breakpointMark(bench, address) ?? (file && messageMark(bench, file, row + 1)) ?? styled(' '),
      styled(String(address ?? '').padStart(String(machine.image.size).length), addressStyle),
      styled(bracket(row, pcRow, partnerRow), 'partner'),
      styled(row !== pcRow ? ' ' : machine.dir > 0 ? '►' : '▲', time),
    ];
    const text = assembly.text(row);
    const style = row === pcRow ? (view.frame > 0 ? 'frame-mark' : (`${time}-mark` as const)) : 'partner';
    const shown =
      row === pcRow || row === partnerRow
        ? restyle(highlightPal(text), ...instructionRange(text), style)
        : highlightPal(text);
    const indent = lineWidth(gutter);
    const messages = (file ? messagesAt(bench, file, row + 1, isAtCursor) : [])
      .flatMap((message) => messageRows(message, file!, width - indent, view.column))
      .map((each) => [styled(' '.repeat(indent)), ...each]);
    return [[...gutter, ...scrolled(expandTabs(shown), file || isFocused ? view.column : 0)], ...messages];
  };

  const first = cursor.scroll(assembly.length, height, marginFor(height));
  const lines = withMessages(first, cursor.index, assembly.length, height, lineOf);
  // A partner that is out of view is pinned to the edge nearest to it.
  if (partnerRow !== undefined && cursor.index === pcRow && lines.length > 2) {
    if (partnerRow < first) lines[0] = lineOf(partnerRow)[0]!;
    else if (partnerRow >= first + height) lines[lines.length - 1] = lineOf(partnerRow)[0]!;
  }
  return { detail: file && basename(file.name), lines };
};
