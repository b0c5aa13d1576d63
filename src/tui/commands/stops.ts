import type { Intervals, Stoppoint, StoppointOptions } from '../../debug/stop-list.js';
import { counted, grouped } from '../../text/counted.js';
import { addBreakpoint, addWatchpoint } from '../actions/stopping.js';
import type { Workbench } from '../state/workbench.js';
import { styled } from '../text/line.js';
import { command, type Command, parseCount, required, wordsOf } from './command.js';

type Add = (bench: Workbench, what: string, options: StoppointOptions) => void;

const conditional =
  (add: Add, isTemporary = false) =>
  (bench: Workbench, rest: string) => {
    const [, what, condition] = /^(.*?)\s*(?:(?:^|\s)if(?![^\s(])\s*(.*))?$/i.exec(rest)!;
    add(bench, what!, { condition, isTemporary });
  };

/** With no numbers, it is all of them. One bad number changes nothing. */
function numbered({ run: { stops } }: Workbench, rest: string): number[] {
  const named = wordsOf(rest.replaceAll(',', ' ')).map((word) => stops.get(parseCount(word)));
  return [...new Set((rest === '' ? stops.all : named).map(({ id }) => id))];
}

function remove(bench: Workbench, rest: string): void {
  const ids = numbered(bench, rest);
  for (const id of ids) bench.run.stops.remove(id);
  if (rest === '') bench.run.stops.clear();
  bench.tell(rest ? `removed ${ids.join(', ')}` : 'removed every stop');
}

const enable = (isEnabled: boolean) => (bench: Workbench, rest: string) => {
  const ids = numbered(bench, rest);
  for (const id of ids) bench.run.stops.enable(id, isEnabled);
  bench.tell(
    ids.length > 0 ? `${isEnabled ? 'enabled' : 'disabled'} ${ids.join(', ')}` : 'there are no stops',
  );
};

const interval = (kind: keyof Intervals, verb: string) => (bench: Workbench, rest: string) => {
  const cycles = rest === 'off' ? undefined : parseCount(required(rest, 'a number of cycles, or `off`,'), 1);
  bench.run.stops.setInterval(kind, cycles);
  bench.tell(
    cycles ? `runs ${verb} every ${counted(cycles, 'cycle')}` : `runs no longer ${verb} at intervals`,
  );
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

function list(bench: Workbench): void {
  const { stops, timeline, edits } = bench.run;
  const { stopEvery, redrawEvery } = stops.intervals;
  const rows = [
    ...stops.all.map(stopRow),
    ...(stopEvery ? [`   every ${grouped(stopEvery)}`] : []),
    ...(redrawEvery ? [`   redraw ${grouped(redrawEvery)}`] : []),
    ...[...timeline.marks].map(([name, cycle]) => `   mark ${name} at cycle ${grouped(cycle)}`),
    ...edits.map(
      ({ name, before, after, cycle }) =>
        `   set ${name} from ${before} to ${after} at cycle ${grouped(cycle)}`,
    ),
  ];
  if (rows.length === 0) return bench.tell('there are no stops or marks');
  bench.view.page = {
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
