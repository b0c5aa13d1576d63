import type { Probe } from '../../../simulator/probe.js';
import type { SourceFile } from '../../text/source.js';
import { DebugError, orRefusal } from '../data/errors.js';
import type { ValuePlace } from '../data/values.js';
import type { Inspector } from '../inspect/inspector.js';
import { trackLine } from '../program/line-tracking.js';
import type { ProgramMap, Trigger } from '../program/program-map.js';
import { atLine, locate, type BreakpointLocation } from './breakpoints.js';
import type { Watch, WatchCondition, WatchFactory } from './watches.js';

export interface StoppointOptions {
  readonly condition?: string;
  /** It is removed when it has stopped the machine once. */
  readonly isTemporary?: boolean;
}

/** A breakpoint or a watchpoint. The two share one series of numbers. */
export interface Stoppoint extends StoppointOptions {
  readonly id: number;
  readonly kind: 'breakpoint' | 'watchpoint';
  /** Its location, or the name of what it watches. */
  readonly where: string;
  /** The line that a breakpoint has landed on. */
  readonly file?: string;
  readonly line?: number;
  /** The instructions that a breakpoint stops before. */
  readonly addresses: readonly number[];
  /** That of the watched value. */
  readonly key?: string;
  readonly isEnabled: boolean;
  /** It has no place in this run, and is kept for the next. */
  readonly isDormant: boolean;
}

export interface Intervals {
  readonly stopEvery?: number;
  readonly redrawEvery?: number;
}

export interface ArmedWatch {
  readonly id?: number;
  readonly watch: Watch;
  readonly condition?: WatchCondition;
}

/** Everything that can end a motion early. It never changes, since the engines cache translations by its probes. */
export interface ArmedStoppoints extends Intervals {
  readonly breakpoints: readonly { id: number; condition?: string; triggers: readonly Trigger[] }[];
  readonly watches: readonly ArmedWatch[];
  readonly probes: readonly Probe[];
}

export function arm(stops: Omit<ArmedStoppoints, 'probes'>): ArmedStoppoints {
  const probes = [
    ...stops.breakpoints.flatMap(({ triggers }) => triggers.map(({ probe }) => probe)),
    ...stops.watches.flatMap(({ watch }) => watch.probes),
  ];
  return { ...stops, probes };
}

export const NO_STOPPOINTS = arm({ breakpoints: [], watches: [] });

interface StoredStoppoint {
  readonly stop: Stoppoint;
  /** The text that its line counts in. */
  readonly source?: SourceFile;
  readonly triggers?: readonly Trigger[];
  readonly armed?: ArmedWatch;
}

/** The breakpoints, watchpoints and intervals of a session. They may be changed while it moves. */
export class StoppointList {
  readonly #entries = new Map<number, StoredStoppoint>();
  #intervals: Intervals = {};
  #armed: ArmedStoppoints | undefined;
  #lastId = 0;

  constructor(
    private readonly map: ProgramMap,
    private readonly inspector: Inspector,
    private readonly watches: WatchFactory,
    previous?: StoppointList,
  ) {
    if (!previous) return;
    [this.#intervals, this.#lastId] = [previous.#intervals, previous.#lastId];
    for (const entry of previous.#entries.values()) this.#carryOver(entry);
  }

  get all(): Stoppoint[] {
    return [...this.#entries.values()].map(({ stop }) => stop);
  }

  get intervals(): Intervals {
    return this.#intervals;
  }

  get armed(): ArmedStoppoints {
    const enabled = () => [...this.#entries.values()].filter(({ stop }) => stop.isEnabled);
    return (this.#armed ??= arm({
      ...this.#intervals,
      breakpoints: enabled().flatMap(({ stop, triggers }) => (triggers ? [{ ...stop, triggers }] : [])),
      watches: enabled().flatMap(({ armed }) => armed ?? []),
    }));
  }

  /** Where a breakpoint would land, without setting one. */
  locate(where: string): Pick<Stoppoint, 'where' | 'file' | 'line' | 'addresses'> {
    return placeOf(locate(this.map, where));
  }

  /** `where` is `12`, `file.r:12`, a routine, a label or `*address`. */
  addBreakpoint(where: string, options: StoppointOptions = {}): Stoppoint {
    const location = locate(this.map, where, options.condition);
    return this.#put(breakpointEntry({ ...options, id: ++this.#lastId, isEnabled: true }, location));
  }

  /** `place` is a variable, a word, a register, an array or a slice. It gives the watchpoint that is there already. */
  addWatchpoint(
    place: ValuePlace | string,
    options: StoppointOptions & { readonly frame?: number } = {},
  ): Stoppoint {
    const { condition, isTemporary, frame = 0 } = options;
    const entry = this.#watchpoint(
      { condition, isTemporary, id: this.#lastId + 1, isEnabled: true },
      place,
      frame,
    );
    const same = this.all.find((each) => each.key === entry.stop.key && each.condition === condition);
    if (same) return this.enable(same.id, true);
    this.#lastId++;
    return this.#put(entry);
  }

  get(id: number): Stoppoint {
    const entry = this.#entries.get(id);
    if (!entry) throw new DebugError(`no breakpoint or watchpoint has the number ${id}`);
    return entry.stop;
  }

  enable(id: number, isEnabled: boolean): Stoppoint {
    const stop = { ...this.get(id), isEnabled };
    return this.#put({ ...this.#entries.get(id), stop });
  }

  remove(id: number): void {
    this.#entries.delete(this.get(id).id);
    this.#armed = undefined;
  }

  setInterval(kind: keyof Intervals, cycles: number | undefined): void {
    this.#intervals = { ...this.#intervals, [kind]: cycles };
    this.#armed = undefined;
  }

  clear(): void {
    this.#entries.clear();
    [this.#intervals, this.#armed] = [{}, undefined];
  }

  /** The breakpoints of a file by line, in a text of it that may have been edited since. */
  linesIn(edited: SourceFile): Map<number, Stoppoint> {
    const entries = [...this.#entries.values()].filter(({ source }) => source?.name === edited.name);
    const lineOf = ({ source, stop }: StoredStoppoint) =>
      source === edited ? stop.line! : trackLine(source!.text, edited.text, stop.line!);
    return new Map(entries.map((entry) => [lineOf(entry), entry.stop]));
  }

  #put(entry: StoredStoppoint): Stoppoint {
    this.#entries.set(entry.stop.id, entry);
    this.#armed = undefined;
    return entry.stop;
  }

  #watchpoint(settings: Settings, place: ValuePlace | string, frame: number): StoredStoppoint {
    const watch = this.watches.on(this.inspector.placeOf(place, frame));
    const condition =
      settings.condition === undefined ? undefined : this.watches.condition(settings.condition, frame);
    const { name: where, key } = watch;
    return {
      stop: { ...settings, kind: 'watchpoint', where, key, addresses: [], isDormant: false },
      armed: { id: settings.id, watch, condition },
    };
  }

  #carryOver({ stop, source, armed }: StoredStoppoint): void {
    // A local exists only in its own call, which a fresh run has yet to make.
    if (armed && !armed.watch.isLasting) return;
    const edited = this.map.sources.find(({ name }) => name === source?.name);
    const line = edited && trackLine(source!.text, edited.text, stop.line!);
    const entry = orRefusal(() => {
      if (stop.kind === 'watchpoint') return this.#watchpoint(stop, stop.where, 0);
      if (!source) return breakpointEntry(stop, locate(this.map, stop.where, stop.condition));
      const location = edited && atLine(this.map, edited, line!, stop.condition);
      // A line with no code in this run must not hand its breakpoint to another routine.
      return location && location.site!.routineLine <= line! ? breakpointEntry(stop, location) : undefined;
    });
    if (entry && !(entry instanceof DebugError)) return void this.#put(entry);
    const moved = edited && { line, where: `${edited.name}:${line}` };
    this.#put({
      stop: { ...stop, ...moved, key: undefined, addresses: [], isDormant: true },
      source: edited ?? source,
    });
  }
}

type Settings = StoppointOptions & Pick<Stoppoint, 'id' | 'isEnabled'>;

function placeOf({ where, site, triggers }: BreakpointLocation) {
  const addresses = [
    ...new Set(triggers.filter(({ probe }) => probe.dir !== -1).map(({ probe }) => probe.address)),
  ];
  return { where, file: site?.source.name, line: site?.line, addresses };
}

function breakpointEntry(settings: Settings, location: BreakpointLocation): StoredStoppoint {
  const stop: Stoppoint = { ...settings, ...placeOf(location), kind: 'breakpoint', isDormant: false };
  return { stop, source: location.site?.source, triggers: location.triggers };
}
