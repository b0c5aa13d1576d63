/** Stops as text, so that they outlast an edit of the program or a change of entry. */
import type { SourceFile } from '../text/source.js';
import { type Location, locate } from './breakpoints.js';
import type { Guide } from './guide.js';
import { DebugError } from './halt.js';
import { trackLine } from './line-tracking.js';
import type { DebugSession } from './session.js';

interface SavedBreakpoint {
  readonly kind: 'breakpoint';
  readonly where: string;
  readonly site?: Location['site'];
  readonly condition?: string;
}

export type SavedStop =
  | SavedBreakpoint
  | { readonly kind: 'watchpoint'; readonly place: string }
  | { readonly kind: 'stopEvery' | 'redrawEvery'; readonly cycles: number | undefined };

export function saveStops({ stops: { current } }: DebugSession): SavedStop[] {
  // A local exists only in its own call, which a fresh run has yet to make.
  const lasting = current.watchpoints.filter(({ watch }) => /^[*$]-?\d+$/.test(watch.key));
  return [
    ...current.breakpoints.map(({ where, site, condition }): SavedStop => ({
      kind: 'breakpoint',
      where,
      site,
      condition,
    })),
    ...lasting.map(({ watch }): SavedStop => ({ kind: 'watchpoint', place: watch.name })),
    { kind: 'stopEvery', cycles: current.stopEvery },
    { kind: 'redrawEvery', cycles: current.redrawEvery },
  ];
}

/** The line that a saved breakpoint is on in this version of its file. */
export function savedLine(stop: SavedStop, source: SourceFile): number | undefined {
  if (stop.kind !== 'breakpoint' || stop.site?.source.name !== source.name) return undefined;
  return trackLine(stop.site.source.text, source.text, stop.site.line);
}

function relocate(guide: Guide, stop: SavedBreakpoint): Location | undefined {
  if (!stop.site) return locate(guide, stop.where, stop.condition);
  const source = guide.sources.find(({ name }) => name === stop.site!.source.name);
  if (!source) return undefined;
  const line = savedLine(stop, source)!;
  const location = locate(guide, `${source.name}:${line}`, stop.condition);
  const skipped = source.text.slice(source.lineStart(line + 1), source.lineStart(location.site!.line + 1));
  // A line with no code in this run must not hand its breakpoint to another routine.
  return /\(def(sub|main|test)\s/i.test(skipped) ? undefined : location;
}

function restore(session: DebugSession, stop: SavedStop): boolean {
  if (stop.kind === 'watchpoint') session.addWatchpoint(stop.place);
  else if (stop.kind !== 'breakpoint') session.stops.setInterval(stop.kind, stop.cycles);
  else {
    const location = relocate(session.guide, stop);
    if (!location) return false;
    session.stops.addBreakpoint(location, stop.condition);
  }
  return true;
}

/** Sets the stops that make sense in this session, and gives the rest, which may in a later one. */
export function restoreStops(session: DebugSession, saved: readonly SavedStop[]): SavedStop[] {
  return saved.filter((stop) => {
    try {
      return !restore(session, stop);
    } catch (error) {
      if (error instanceof DebugError) return true;
      throw error;
    }
  });
}
