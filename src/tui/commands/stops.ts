import type { Intervals, Stoppoint, StoppointOptions } from '../../debug/stoppoints/stoppoint-list.js';
import { counted, grouped } from '../../text/counted.js';
import { addBreakpoint, addWatchpoint } from '../actions/stopping.js';
import type { UiState } from '../state/ui-state.js';
import { styled } from '../text/line.js';
import { command, type Command, parseCount, required, wordsOf } from './command.js';

type Add = (ui: UiState, what: string, options: StoppointOptions) => void;

const conditional =
  (add: Add, isTemporary = false) =>
  (ui: UiState, rest: string) => {
    const [, what, condition] = /^(.*?)\s*(?:(?:^|\s)if(?![^\s(])\s*(.*))?$/i.exec(rest)!;
    add(ui, what!, { condition, isTemporary });
  };

/** With no numbers, it is all of them. One bad number changes nothing. */
function numbered({ session: { stoppoints } }: UiState, rest: string): number[] {
  const named = wordsOf(rest.replaceAll(',', ' ')).map((word) => stoppoints.get(parseCount(word)));
  return [...new Set((rest === '' ? stoppoints.all : named).map(({ id }) => id))];
}

function remove(ui: UiState, rest: string): void {
  const ids = numbered(ui, rest);
  for (const id of ids) ui.session.stoppoints.remove(id);
  if (rest === '') ui.session.stoppoints.clear();
  ui.tell(rest ? `removed ${ids.join(', ')}` : 'removed every stop');
}

const enable = (isEnabled: boolean) => (ui: UiState, rest: string) => {
  const ids = numbered(ui, rest);
  for (const id of ids) ui.session.stoppoints.enable(id, isEnabled);
  ui.tell(ids.length > 0 ? `${isEnabled ? 'enabled' : 'disabled'} ${ids.join(', ')}` : 'there are no stops');
};

const interval = (kind: keyof Intervals, verb: string) => (ui: UiState, rest: string) => {
  const cycles = rest === 'off' ? undefined : parseCount(required(rest, 'a number of cycles, or `off`,'), 1);
  ui.session.stoppoints.setInterval(kind, cycles);
  ui.tell(cycles ? `runs ${verb} every ${counted(cycles, 'cycle')}` : `runs no longer ${verb} at intervals`);
};

function stopRow({ id, kind, where, condition, isTemporary, isEnabled, isDormant }: Stoppoint): string {
  const remarks = [
    isTemporary && 'temporary',
    !isEnabled && 'disabled',
    isDormant && 'not in this run',
  ].filter(Boolean);
  const text = `${id}  ${kind === 'breakpoint' ? 'break' : 'watch'} ${where}${condition ? ` if ${condition}` : ''}`;
  return remarks.length > 0 ? `${text} (${remarks.join(', ')})` : text;
}

function list(ui: UiState): void {
  const { stoppoints, timeline, edits } = ui.session;
  const { stopEvery, redrawEvery } = stoppoints.intervals;
  const rows = [
    ...stoppoints.all.map(stopRow),
    ...(stopEvery ? [`   every ${grouped(stopEvery)}`] : []),
    ...(redrawEvery ? [`   redraw ${grouped(redrawEvery)}`] : []),
    ...[...timeline.marks].map(([name, cycle]) => `   mark ${name} at cycle ${grouped(cycle)}`),
    ...edits.map(
      ({ name, before, after, cycle }) =>
        `   set ${name} from ${before} to ${after} at cycle ${grouped(cycle)}`,
    ),
  ];
  if (rows.length === 0) return ui.tell('there are no stops or marks');
  ui.view.page = {
    title: 'Stops, marks and edits',
    top: 0,
    lines: () => rows.map((row) => [styled(row)]),
  };
}

export const stopCommands: readonly Command[] = [
  command(
    'break b',
    '[WHERE] [if EXPR]',
    'stop at a line, FILE:LINE, routine, label or *address',
    conditional(addBreakpoint),
  ),
  command('tbreak', '[WHERE] [if EXPR]', 'stop there once', conditional(addBreakpoint, true)),
  command(
    'watch w',
    '[PLACE] [if EXPR]',
    'stop where a variable, word, register or array changes',
    conditional(addWatchpoint),
  ),
  command('every e', 'N|off', 'stop every N cycles', interval('stopEvery', 'stop')),
  command('redraw', 'N|off', 'draw the screen every N cycles of a run', interval('redrawEvery', 'redraw')),
  command('disable', '[NUMBER…]', 'keep these stops, or all, but pass them', enable(false)),
  command('enable', '[NUMBER…]', 'stop at them again', enable(true)),
  command('delete d', '[NUMBER…]', 'remove these stops, or all', remove),
  command('info i stops', '', 'list the stops, marks and edits', list),
];
