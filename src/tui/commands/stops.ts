import { counted, grouped } from '../../text/counted.js';
import { requireSelection } from '../actions/selection.js';
import { addBreakpoint, addWatchpoint } from '../actions/stopping.js';
import type { Workbench } from '../state/workbench.js';
import { styled } from '../text/line.js';
import { command, type Command, parseCount, required, wordsOf } from './command.js';

function breakAt(bench: Workbench, rest: string): void {
  const [, where, condition] = /^(.*?)\s*(?:(?:^|\s)if(?![^\s(])\s*(.*))?$/i.exec(rest)!;
  addBreakpoint(bench, where!, condition);
}

function watch(bench: Workbench, place: string): void {
  const { session } = bench.run;
  const frame = session.frame(bench.view.frame);
  addWatchpoint(bench, place ? session.guide.watchPlace(place, frame) : requireSelection(bench).watch());
}

function remove(bench: Workbench, rest: string): void {
  const { stops } = bench.run.session;
  if (rest === '') {
    stops.clear();
    bench.dormant = [];
  }
  for (const word of wordsOf(rest)) stops.remove(parseCount(word));
  bench.tell(rest ? `removed ${wordsOf(rest).join(', ')}` : 'removed every stop');
}

const interval = (kind: 'stopEvery' | 'redrawEvery', verb: string) => (bench: Workbench, rest: string) => {
  const cycles = rest === 'off' ? undefined : parseCount(required(rest, 'a number of cycles, or `off`,'), 1);
  bench.run.session.stops.setInterval(kind, cycles);
  bench.tell(
    cycles ? `runs ${verb} every ${counted(cycles, 'cycle')}` : `runs no longer ${verb} at intervals`,
  );
};

function list(bench: Workbench): void {
  const { session, marks } = bench.run;
  const { breakpoints, watchpoints, stopEvery, redrawEvery } = session.stops.current;
  const rows = [
    ...breakpoints.map(
      ({ id, where, condition }) => `${id}  break ${where}${condition ? ` if ${condition}` : ''}`,
    ),
    ...watchpoints.map(({ id, watch: { name } }) => `${id}  watch ${name}`),
    ...(stopEvery ? [`   every ${grouped(stopEvery)}`] : []),
    ...(redrawEvery ? [`   redraw ${grouped(redrawEvery)}`] : []),
    ...[...marks].map(([name, cycle]) => `   mark ${name} at cycle ${grouped(cycle)}`),
    ...bench.dormant.flatMap((stop) =>
      stop.kind === 'breakpoint' ? [`   break ${stop.where} (not in this run)`] : [],
    ),
  ];
  if (rows.length === 0) return bench.tell('there are no stops or marks');
  bench.view.page = { title: 'Stops and marks', top: 0, lines: () => rows.map((row) => [styled(row)]) };
}

export const stopCommands: readonly Command[] = [
  command('break b', '[WHERE] [if EXPR]', 'stop at a line, FILE:LINE, routine, label or *address', breakAt),
  command('watch w', '[PLACE]', 'stop where a variable, word or register changes', watch),
  command('every', 'N|off', 'stop every N cycles', interval('stopEvery', 'stop')),
  command('redraw', 'N|off', 'draw the screen every N cycles of a run', interval('redrawEvery', 'redraw')),
  command('delete d', '[NUMBER…]', 'remove these stops, or all', remove),
  command('info stops', '', 'list the stops and marks', list),
];
