/** The rows under the panes: the timeline, then the reason for the last stop or the prompt, then the keys. */
import { counted, grouped } from '../../text/counted.js';
import { completions } from '../commands/completion.js';
import { findCommand } from '../commands/index.js';
import type { PaneContent } from '../panes/pane.js';
import { whyNothingRuns } from '../state/document.js';
import type { UiView } from '../state/ui-view.js';
import { type Line, lineWidth, restyle, type Segment, spread, styled, widthOf, wrap } from '../text/line.js';
import { timeStyle } from '../text/theme.js';
import { reasonOf } from './reason.js';

const MOST_MESSAGE_ROWS = 3;
const NARROWEST_TIMELINE = 4;

/** The run as far as it is known, with the present, the marks and the latest edit on it. */
function timelineBar({ session: { machine, timeline, edits }, direction }: UiView, width: number): Line {
  const { first, last, marks } = timeline;
  const cellOf = (cycle: number) => Math.round(((width - 1) * (cycle - first)) / Math.max(1, last - first));
  const present = cellOf(machine.cycle);
  const cells = Array.from({ length: width }, (_, cell): string => (cell < present ? '━' : '─'));
  for (const cycle of marks.values()) cells[cellOf(cycle)] = '◇';
  for (const { cycle } of edits.slice(-1)) cells[cellOf(cycle)] = '◆';
  cells[present] = '●';
  return restyle([styled(cells.slice(0, width).join(''), 'faint')], 0, present + 1, timeStyle(direction));
}

function statusLine(ui: UiView, width: number): Pick<PaneContent, 'pick'> & { line: Line } {
  const { sessionIfAny: session, view, speed, direction, picker } = ui;
  if (!session || picker) return { line: [styled('─'.repeat(width), 'faint')] };
  const { first, last, isWhole } = session.timeline;
  const end = `${grouped(last)}${isWhole ? '' : '+'}`;
  const left = [
    styled(direction > 0 ? ' ► forward  ' : ' ◄ backward ', `${timeStyle(direction)}-mark`),
    ...(session.edits.length > 0 ? [styled(' edited ', 'changed')] : []),
    styled(' cycle ', 'faint'),
    styled(`${grouped(session.machine.cycle).padEnd(end.length)} `, 'strong'),
  ];
  const right = [styled(` ${end} · ${view.format} · ${speed.label}`, 'faint')];
  const room = width - lineWidth(left) - lineWidth(right);
  if (room < NARROWEST_TIMELINE) return { line: left };
  return {
    line: [...left, ...timelineBar(ui, room), ...right],
    pick(x, y) {
      const cell = x - lineWidth(left);
      if (y !== 0 || cell < 0 || cell >= room) return undefined;
      return { index: first + Math.round(((last - first) * cell) / (room - 1)) };
    },
  };
}

function inputLine(sign: string, before: string, after: string, width: number): Line {
  const [under = ' ', ...rest] = after;
  const shown = [...before].slice(-width);
  while (shown.length > 0 && widthOf(shown.join('')) > width - widthOf(sign) - 4) shown.shift();
  return [styled(sign, 'key'), styled(shown.join('')), styled(under, 'selected'), styled(rest.join(''))];
}

function message(ui: UiView): Segment {
  if (ui.notice) return ui.notice;
  if (ui.sessionIfAny) return reasonOf(ui);
  const errors = ui.document!.diagnostics.filter(({ severity }) => severity === 'error').length;
  if (errors === 0) return styled(whyNothingRuns(ui.document), 'warning');
  return styled(`${counted(errors, 'error')}: the file reloads when it is saved`, 'error');
}

function messageRows(ui: UiView, width: number): Line[] {
  const { editor, picker } = ui;
  if (ui.isPrompting) return [inputLine(':', editor.beforeCursor, editor.afterCursor, width)];
  if (picker && !ui.notice) return [inputLine(' open: ', picker.filter, '', width)];
  const { text, style } = message(ui);
  return wrap(text, width - 1, MOST_MESSAGE_ROWS).map((row) => [styled(` ${row}`, style)]);
}

const hint = (text: string): Line => {
  const space = text.indexOf(' ');
  return [styled(` ${text.slice(0, space)}`, 'key'), styled(`${text.slice(space)} `, 'faint')];
};

const MAIN_KEYS = ['s step', 'n over', 'f out', 'c continue', 'Shift back', 'b break'];
const MORE_KEYS = [
  'Space play',
  ': prompt',
  'Tab pane',
  'w change',
  'i instruction',
  't to cursor',
  'x format',
  'p plot',
  'h heat',
  'z zoom',
];

function hintsFor({
  picker,
  view,
  sessionIfAny: session,
  document,
}: UiView): [wanted: string[], always: string[]] {
  if (picker)
    return [['↑↓ choose', 'Enter open', 'Type to narrow the list'], [document ? 'Esc back' : 'Esc quit']];
  if (view.page) return [['↑↓ scroll', 'Space next page'], ['Esc close']];
  return [
    session ? [...MAIN_KEYS, ...MORE_KEYS] : ['e next error', '↑↓ scroll', 'o open', ': prompt'],
    ['? help', 'q quit'],
  ];
}

function promptHelp(ui: UiView): Line {
  const { text } = ui.editor;
  const command = text.includes(' ') ? findCommand(text.split(' ')[0]!) : undefined;
  const { stem, matches } = completions(ui);
  if (!command || (stem !== '' && matches.length > 1))
    return [styled(` ${matches.slice(0, 100).join('  ')}`, 'faint')];
  return [styled(` ${command.names[0]} ${command.usage}`, 'key'), styled(`  ${command.does}`, 'faint')];
}

/** Takes from the front of `hints` as many as fit. */
function takeHints(hints: Line[], width: number): Line {
  const taken: Segment[] = [];
  while (hints.length > 0 && lineWidth([...taken, ...hints[0]!]) <= width) taken.push(...hints.shift()!);
  return taken;
}

export function footer(ui: UiView, width: number): PaneContent {
  const { line: status, pick } = statusLine(ui, width);
  const messages = messageRows(ui, width);
  if (ui.isPrompting) return { lines: [status, ...messages, promptHelp(ui)], pick };
  const [wanted, always] = hintsFor(ui).map((hints) => hints.map(hint)) as [Line[], Line[]];
  const keys = spread(takeHints(wanted, width - lineWidth(always.flat())), always.flat(), width);
  // Keys that did not fit go beside a short message.
  const last = messages.pop()!;
  const more = lineWidth(last) < width / 2 ? takeHints(wanted, width / 2 - 2) : [];
  return { lines: [status, ...messages, spread(last, more, width), keys], pick };
}
