/** The editor sends its breakpoints a whole group at a time, and may do so before there is a program. */
import type { DebugProtocol } from '@vscode/debugprotocol';
import { DebugError, orRefusal } from '../../debug/data/errors.js';
import type { DebugSession } from '../../debug/session.js';
import type { Stoppoint } from '../../debug/stoppoints/stoppoint-list.js';
import type { Client } from './client.js';
import { sourceNamed } from './sources.js';

export interface Wanted {
  /** The same when the editor sends it again. A watchpoint on a local could not be made a second time. */
  readonly identity: string;
  readonly kind: 'breakpoint' | 'function breakpoint' | 'instruction breakpoint' | 'data breakpoint';
  add(session: DebugSession): Stoppoint;
}

interface Entry extends Wanted {
  readonly id: number;
  stop?: Stoppoint | DebugError;
}

const stopIdOf = ({ stop }: Entry): number | undefined => (stop instanceof DebugError ? undefined : stop?.id);

export class Breakpoints {
  readonly #groups = new Map<string, readonly Entry[]>();
  #session: DebugSession | undefined;
  #lastId = 0;

  constructor(private readonly client: Client) {}

  attach(session: DebugSession): void {
    this.#session = session;
    for (const entry of this.#entries) {
      this.client.send<DebugProtocol.BreakpointEvent>('breakpoint', {
        reason: 'changed',
        breakpoint: this.#place(entry),
      });
    }
  }

  replace(group: string, wanted: readonly Wanted[]): { breakpoints: DebugProtocol.Breakpoint[] } {
    const placed = (this.#groups.get(group) ?? []).filter((entry) => stopIdOf(entry) !== undefined);
    const entries = wanted.map(
      (each) => placed.find(({ identity }) => identity === each.identity) ?? { ...each, id: ++this.#lastId },
    );
    this.#groups.set(group, entries);
    const breakpoints = entries.map((entry) => this.#place(entry));
    const kept = new Set(this.#entries.map(stopIdOf));
    for (const { id } of this.#session?.stoppoints.all ?? [])
      if (!kept.has(id)) this.#session?.stoppoints.remove(id);
    return { breakpoints };
  }

  /** Those of the editor's breakpoints that the session knows by this number. */
  behind(stopId: number | undefined): Entry[] {
    return stopId === undefined ? [] : this.#entries.filter((entry) => stopIdOf(entry) === stopId);
  }

  get #entries(): Entry[] {
    return [...this.#groups.values()].flat();
  }

  #place(entry: Entry): DebugProtocol.Breakpoint {
    const [{ id }, session] = [entry, this.#session];
    if (!session) return { id, verified: false, reason: 'pending' };
    const stop = (entry.stop ??= orRefusal(() => entry.add(session)));
    if (stop instanceof DebugError) return { id, verified: false, reason: 'failed', message: stop.message };
    if (!stop.file || !stop.line) return { id, verified: true };
    return {
      id,
      verified: true,
      source: sourceNamed(session, stop.file),
      line: stop.line - this.client.lineOffset,
    };
  }
}
