import { locate } from '../../debug/breakpoints.js';
import type { Watch } from '../../debug/watchpoints.js';
import type { Workbench } from '../state/workbench.js';
import { cursorLocation, requireSelection } from './selection.js';

export function addBreakpoint(bench: Workbench, where: string, condition?: string): void {
  const { guide, stops } = bench.run.session;
  const breakpoint = stops.addBreakpoint(locate(guide, where || cursorLocation(bench), condition), condition);
  bench.tell(`breakpoint ${breakpoint.id} at ${breakpoint.where}${condition ? ` if ${condition}` : ''}`);
}

export function addWatchpoint(bench: Workbench, watch: Watch): void {
  const id = bench.run.session.stops.addWatchpoint(watch);
  bench.tell(`watchpoint ${id} on \`${watch.name}\`: c and C stop where it changes`);
}

function toggleBreakpoint(bench: Workbench): void {
  const { guide, stops } = bench.run.session;
  const { where } = locate(guide, cursorLocation(bench));
  const address =
    bench.view.focus === 'assembly' && bench.run.assembly.address(bench.view.cursors.assembly.index);
  const existing = stops.current.breakpoints.filter(
    (each) => each.where === where || (!each.site && each.probes.some((probe) => probe.address === address)),
  );
  if (existing.length === 0) return addBreakpoint(bench, where);
  for (const { id } of existing) stops.remove(id);
  bench.tell(`removed the breakpoint at ${where}`);
}

function toggleWatchpoint(bench: Workbench): void {
  const { stops } = bench.run.session;
  const value = requireSelection(bench);
  const existing = stops.current.watchpoints.find(({ watch }) => watch.key === value.key);
  if (!existing) return addWatchpoint(bench, value.watch());
  stops.remove(existing.id);
  bench.tell(`removed the watchpoint on \`${existing.watch.name}\``);
}

/** A watchpoint if the focus is on a value, else a breakpoint. */
export function toggleStop(bench: Workbench): void {
  if (['variables', 'registers', 'memory'].includes(bench.view.focus)) toggleWatchpoint(bench);
  else toggleBreakpoint(bench);
}
