import type { Stoppoint, StoppointOptions } from '../../debug/stoppoints/stoppoint-list.js';
import { cursorLocation, selectedPlace } from '../state/selection.js';
import type { UiState } from '../state/ui-state.js';

const conditionOf = ({ condition }: Stoppoint): string => (condition ? ` if ${condition}` : '');
const titleOf = ({ isTemporary, kind, id }: Stoppoint): string =>
  `${isTemporary ? 'temporary ' : ''}${kind} ${id}`;

export function addBreakpoint(ui: UiState, where: string, options?: StoppointOptions): void {
  const stop = ui.session.stoppoints.addBreakpoint(where || cursorLocation(ui), options);
  ui.tell(`${titleOf(stop)} at ${stop.where}${conditionOf(stop)}`);
}

export function addWatchpoint(ui: UiState, place: string, options?: StoppointOptions): void {
  const stop = ui.session.stoppoints.addWatchpoint(place || selectedPlace(ui).place, {
    ...options,
    frame: ui.view.frame,
  });
  ui.tell(`${titleOf(stop)} on \`${stop.where}\`${conditionOf(stop)}: c and C stop where it changes`);
}

function toggleBreakpoint(ui: UiState): void {
  const { session, view } = ui;
  const dormant =
    view.focus === 'source' ? session.stoppoints.linesIn(view.source!).get(view.line) : undefined;
  const { where, addresses } = dormant?.isDormant ? dormant : session.stoppoints.locate(cursorLocation(ui));
  const existing = session.stoppoints.all.filter(
    (each) =>
      each.kind === 'breakpoint' &&
      (each.where === where || (view.focus === 'assembly' && each.addresses.includes(addresses[0]!))),
  );
  if (existing.length === 0) return addBreakpoint(ui, where);
  for (const { id } of existing) session.stoppoints.remove(id);
  ui.tell(`removed the breakpoint at ${existing[0]!.where}`);
}

function toggleWatchpoint(ui: UiState): void {
  const { stoppoints } = ui.session;
  const { key } = selectedPlace(ui);
  const existing = stoppoints.all.find((each) => each.key === key);
  if (!existing) return addWatchpoint(ui, '');
  stoppoints.remove(existing.id);
  ui.tell(`removed the watchpoint on \`${existing.where}\``);
}

/** A watchpoint if the focus is on a value, else a breakpoint. */
export function toggleStop(ui: UiState): void {
  if (['variables', 'registers', 'memory'].includes(ui.view.focus)) toggleWatchpoint(ui);
  else toggleBreakpoint(ui);
}
