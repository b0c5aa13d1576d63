import type { Stoppoint, StoppointOptions } from '../../debug/stop-list.js';
import type { Workbench } from '../state/workbench.js';
import { cursorLocation, selectedPlace } from './selection.js';

const conditionOf = ({ condition }: Stoppoint): string => (condition ? ` if ${condition}` : '');
const titleOf = ({ isTemporary, kind, id }: Stoppoint): string =>
  `${isTemporary ? 'temporary ' : ''}${kind} ${id}`;

export function addBreakpoint(bench: Workbench, where: string, options?: StoppointOptions): void {
  const stop = bench.run.stops.addBreakpoint(where || cursorLocation(bench), options);
  bench.tell(`${titleOf(stop)} at ${stop.where}${conditionOf(stop)}`);
}

export function addWatchpoint(bench: Workbench, place: string, options?: StoppointOptions): void {
  const stop = bench.run.stops.addWatchpoint(place || selectedPlace(bench).place, {
    ...options,
    frame: bench.view.frame,
  });
  bench.tell(`${titleOf(stop)} on \`${stop.where}\`${conditionOf(stop)}: c and C stop where it changes`);
}

function toggleBreakpoint(bench: Workbench): void {
  const { run, view } = bench;
  const dormant = view.focus === 'source' ? run.stops.linesIn(view.source!).get(view.line) : undefined;
  const { where, addresses } = dormant?.isDormant ? dormant : run.stops.locate(cursorLocation(bench));
  const existing = run.stops.all.filter(
    (each) =>
      each.kind === 'breakpoint' &&
      (each.where === where || (view.focus === 'assembly' && each.addresses.includes(addresses[0]!))),
  );
  if (existing.length === 0) return addBreakpoint(bench, where);
  for (const { id } of existing) run.stops.remove(id);
  bench.tell(`removed the breakpoint at ${existing[0]!.where}`);
}

function toggleWatchpoint(bench: Workbench): void {
  const { stops } = bench.run;
  const { key } = selectedPlace(bench);
  const existing = stops.all.find((each) => each.key === key);
  if (!existing) return addWatchpoint(bench, '');
  stops.remove(existing.id);
  bench.tell(`removed the watchpoint on \`${existing.where}\``);
}

/** A watchpoint if the focus is on a value, else a breakpoint. */
export function toggleStop(bench: Workbench): void {
  if (['variables', 'registers', 'memory'].includes(bench.view.focus)) toggleWatchpoint(bench);
  else toggleBreakpoint(bench);
}
