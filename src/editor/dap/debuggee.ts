/** A launched program: it moves the session, and tells the editor why it stopped. */
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Direction } from '../../../simulator/probe.js';
import { DebugError } from '../../debug/data/errors.js';
import type { Halt, DebugTask } from '../../debug/data/halt.js';
import type { Motion, MotionRequest } from '../../debug/data/requests.js';
import type { DebugSession } from '../../debug/session.js';
import type { NamedValue, ValuePlace } from '../../debug/data/values.js';
import { drive } from '../../run/task.js';
import { printable } from '../../text/printable.js';
import { renderDiagnostic } from '../../text/render.js';
import type { Breakpoints } from './breakpoints.js';
import type { Client } from './client.js';
import { Console } from './console.js';
import type { LaunchArguments } from './launch.js';
import { Variables } from './variables.js';

export const THREAD_ID = 1;

const STOP_REASONS: Record<Halt['reason'], string> = {
  arrived: 'step',
  start: 'entry',
  finished: 'end',
  breakpoint: 'breakpoint',
  change: 'data breakpoint',
  unknown: 'breakpoint',
  interrupted: 'pause',
  violation: 'exception',
  fault: 'exception',
  unchanged: 'step',
  unreached: 'step',
  interval: 'step',
  returned: 'step',
  lost: 'step',
};

export class Debuggee {
  readonly variables: Variables;
  readonly #console: Console;
  #moving: AbortController | undefined;

  constructor(
    readonly session: DebugSession,
    private readonly settings: LaunchArguments,
    private readonly breakpoints: Breakpoints,
    private readonly client: Client,
  ) {
    this.variables = new Variables(session);
    this.#console = new Console(session, client);
  }

  get isMoving(): boolean {
    return this.#moving !== undefined;
  }

  /** Throws unless the machine stands still, since nothing can be read of it between two slices. */
  get stopped(): this {
    if (this.#moving) throw new DebugError('the program is running', 'pause it first');
    return this;
  }

  start(): void {
    const { stopOnEntry, noDebug } = this.settings;
    const id = this.session.breakpointHere();
    if (noDebug) this.#move({ kind: 'goto', cycle: Infinity });
    else if (stopOnEntry) this.#announce({ reason: 'start' });
    else if (id !== undefined) this.#announce({ reason: 'breakpoint', id });
    else this.step('continue', 1);
  }

  /** Going on from the end of the run, or from a violation, ends the program. */
  step(motion: Motion, direction: Direction): void {
    const { halt } = this.stopped.session;
    if (motion === 'continue' && direction > 0 && halt && isEnd(halt)) this.#exit(halt);
    else this.#move({ kind: 'step', motion, direction });
  }

  pause(): void {
    if (this.#moving) this.#moving.abort();
    else this.#announce({ reason: 'interrupted' });
  }

  /** It takes time if the checks have to see the run again, and a pause gives it up. */
  async set(place: ValuePlace, expression: string, frame: number): Promise<NamedValue> {
    const value = await this.#drive(this.session.setting(place, expression, frame));
    if (value) return value;
    this.#arrive({ reason: 'interrupted' });
    throw new DebugError('the value was not set, because of the pause');
  }

  async #drive<Result>(run: DebugTask<Result>): Promise<Result | undefined> {
    const { signal } = (this.#moving = new AbortController());
    try {
      return await drive(run, { signal, onPause: () => this.#console.update() });
    } finally {
      this.#moving = undefined;
    }
  }

  #move(request: MotionRequest): void {
    this.variables.forget();
    this.#drive(this.session.run(request))
      .then((halt = { reason: 'interrupted' }) => this.#arrive(halt))
      .catch((error: unknown) => {
        this.#console.note(String(error), 'stderr');
        this.client.send<DebugProtocol.StoppedEvent>('stopped', { reason: 'pause', threadId: THREAD_ID });
      });
  }

  #arrive(halt: Halt): void {
    const { stopAtEnd, noDebug } = this.settings;
    this.#console.settle();
    if ('diagnostic' in halt) this.#console.note(renderDiagnostic(halt.diagnostic), 'stderr');
    if (noDebug ? isEnd(halt) : halt.reason === 'finished' && !stopAtEnd) this.#exit(halt);
    else this.#announce(halt);
  }

  #announce(halt: Halt): void {
    const hit = this.breakpoints.behind('id' in halt ? halt.id : undefined);
    const isAtFirstBreakpoint = halt.reason === 'breakpoint' && this.session.halt?.reason === 'start';
    const description = isAtFirstBreakpoint ? undefined : printable(this.session.describe());
    if (description && (halt.reason === 'change' || halt.reason === 'unknown'))
      this.#console.note(description);
    this.client.send<DebugProtocol.StoppedEvent>('stopped', {
      reason: hit[0]?.kind ?? STOP_REASONS[halt.reason],
      description,
      text: 'diagnostic' in halt ? printable(halt.diagnostic.message) : undefined,
      hitBreakpointIds: hit.map(({ id }) => id),
      threadId: THREAD_ID,
      allThreadsStopped: true,
    });
  }

  #exit({ reason }: Halt): void {
    this.client.send<DebugProtocol.ExitedEvent>('exited', { exitCode: reason === 'finished' ? 0 : 1 });
    this.client.send('terminated');
  }
}

const isEnd = (halt: Halt): boolean => halt.reason === 'finished' || 'diagnostic' in halt;
