/** The rows under the panes: the timeline, then the reason for the last stop or the prompt, then the keys. */
import { counted, grouped } from '../../text/counted.js';
import { completions } from '../commands/completion.js';
import { findCommand } from '../commands/index.js';
import type { Debugging } from '../state/debugging.js';
import type { Workbench } from '../state/workbench.js';
import { type Line, lineWidth, restyle, type Segment, spread, styled, widthOf, wrap } from '../text/line.js';
import { timeStyle } from '../text/theme.js';
import { reasonOf } from './reason.js';

const MOST_MESSAGE_ROWS = 3;

/** The run from cycle 0 to the latest one known, with the present and the marks on it. */
function timeline({ session, horizon, marks, direction }: Debugging, width: number): Line {
  if (width < 4) return [];
  const cellOf = (cycle: number) =>
    Math.round(((width - 1) * cycle) / Math.max(1, horizon, session.machine.cycle));
  const present = cellOf(session.machine.cycle);
  const cells = Array.from({ length: width }, (_, cell): string => (cell < present ? '━' : '─'));
  for (const cycle of marks.values()) cells[cellOf(cycle)] = '◇';
  cells[present] = '●';
  return restyle([styled(cells.join(''), 'faint')], 0, present + 1, timeStyle(direction));
}

function statusLine({ debugging, view, speed }: Workbench, width: number): Line {
  if (!debugging) return [styled('─'.repeat(width), 'faint')];
  const { direction, horizon, session } = debugging;
  const { cycle } = session.machine;
  const end = grouped(Math.max(horizon, cycle));
  const left = [
    styled(direction > 0 ? ' ► forward  ' : ' ◄ backward ', `${timeStyle(direction)}-mark`),
    styled(' cycle ', 'faint'),
    styled(`${grouped(cycle).padEnd(end.length)} `, 'strong'),
  ];
  const right = [styled(` ${end} · ${view.format} · ${speed.label}`, 'faint')];
  const bar = timeline(debugging, width - lineWidth(left) - lineWidth(right));
  return bar.length > 0 ? [...left, ...bar, ...right] : left;
}

function inputLine(sign: string, before: string, after: string, width: number): Line {
  const [under = ' ', ...rest] = after;
  const shown = [...before].slice(-width);
  while (shown.length > 0 && widthOf(shown.join('')) > width - widthOf(sign) - 4) shown.shift();
  return [styled(sign, 'key'), styled(shown.join('')), styled(under, 'selected'), styled(rest.join(''))];
}

function message(bench: Workbench): Segment {
  if (bench.notice) return bench.notice;
  if (bench.debugging) return reasonOf(bench);
  const errors = bench.document!.diagnostics.filter(({ severity }) => severity === 'error').length;
  if (errors === 0)
    return styled('there is no `defmain`: run a routine with :call NAME ARGUMENT…', 'warning');
  return styled(`${counted(errors, 'error')}: the file reloads when it is saved`, 'error');
}

function messageRows(bench: Workbench, width: number): Line[] {
  const { editor, picker } = bench;
  if (bench.isPrompting) return [inputLine(':', editor.beforeCursor, editor.afterCursor, width)];
  if (picker && !bench.notice) return [inputLine(' open: ', picker.filter, '', width)];
  const { text, style } = message(bench);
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

function hintsFor({ picker, view, debugging, document }: Workbench): [wanted: string[], always: string[]] {
  if (picker)
    return [['↑↓ choose', 'Enter open', 'Type to narrow the list'], [document ? 'Esc back' : 'Esc quit']];
  if (view.page) return [['↑↓ scroll', 'Space next page'], ['Esc close']];
  return [
    debugging ? [...MAIN_KEYS, ...MORE_KEYS] : ['e next error', '↑↓ scroll', 'o open', ': prompt'],
    ['? help', 'q quit'],
  ];
}

function promptHelp(bench: Workbench): Line {
  const { text } = bench.editor;
  const command = text.includes(' ') ? findCommand(text.split(' ')[0]!) : undefined;
  const { stem, matches } = completions(bench);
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

export function footer(bench: Workbench, width: number): Line[] {
  const status = bench.picker ? [styled('─'.repeat(width), 'faint')] : statusLine(bench, width);
  const messages = messageRows(bench, width);
  if (bench.isPrompting) return [status, ...messages, promptHelp(bench)];
  const [wanted, always] = hintsFor(bench).map((hints) => hints.map(hint)) as [Line[], Line[]];
  const keys = spread(takeHints(wanted, width - lineWidth(always.flat())), always.flat(), width);
  // Keys that did not fit go beside a short message.
  const last = messages.pop()!;
  const more = lineWidth(last) < width / 2 ? takeHints(wanted, width / 2 - 2) : [];
  return [status, ...messages, spread(last, more, width), keys];
}
