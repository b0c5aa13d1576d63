/** Carries out the page's commands on a debug session, and tells the page what to show. */
import { OutputDecoder } from '../../../simulator/output.js';
import type { DebugSession } from '../../browser.js';
import { NUMBER_FORMATS } from '../../debug/data/numbers.js';
import { Speed } from '../../debug/speed.js';
import { UsageError } from '../../text/usage-error.js';
import type { MachineCommand, MachineEvent } from '../protocol.js';
import { CYCLE_BUDGET, Driver } from './driver.js';
import { assemblyOf, inputOf, sessionOf } from './load.js';
import { atLine, messageOf } from './program-file.js';
import { stateOf, type Focus } from './view.js';

type Load = Extract<MachineCommand, { kind: 'load' }>;

const MARK = 'mark';

export class MachineHost {
  #edition = 0;
  #driver: Driver | undefined;
  /** The last session, kept while the text does not compile, so that its place can be found again. */
  #previous: DebugSession | undefined;
  #speed = new Speed();
  readonly #focus: Focus = { format: 'signed' };

  constructor(private readonly send: (event: MachineEvent) => void) {}

  obey(command: MachineCommand): void {
    try {
      if (command.kind === 'load') this.#load(command);
      else if (this.#driver) this.#apply(command, this.#driver);
    } catch (error) {
      this.#fail(error);
    }
    if (command.kind === 'stop') this.send({ kind: 'stopped', edition: this.#edition });
  }

  #load({ edition, document, breakpoints, startAt, isBudgeted }: Load): void {
    this.#driver?.stop();
    [this.#edition, this.#driver] = [edition, undefined];
    if (startAt !== 'same-place') [this.#previous, this.#speed] = [undefined, new Speed()];
    Object.assign(this.#focus, { frame: undefined, array: document.array });
    let session: DebugSession;
    try {
      const input = inputOf(document);
      session = sessionOf(document, input, this.#previous);
      this.send({
        kind: 'loaded',
        edition,
        assembly: assemblyOf(session),
        inputWarnings: input.warnings.map(atLine),
      });
    } catch (error) {
      return this.send({
        kind: 'refused',
        edition,
        message: messageOf(error),
        isInput: error instanceof UsageError,
      });
    }
    const events = { changed: () => this.#show(), failed: (error: unknown) => this.#fail(error) };
    const driver = (this.#driver = new Driver(
      session,
      isBudgeted ? CYCLE_BUDGET : Infinity,
      this.#speed,
      events,
    ));
    const returns = startAt === 'same-place' && (this.#previous?.machine.cycle ?? 0) > 0;
    this.#previous = session;
    this.#setBreakpoints(session, breakpoints);
    driver.move(
      returns ? { kind: 'return' } : { kind: 'goto', cycle: startAt === 'same-place' ? 0 : startAt },
    );
  }

  #apply(command: Exclude<MachineCommand, Load>, driver: Driver): void {
    const { session } = driver;
    const focus = this.#focus;
    switch (command.kind) {
      case 'move':
        focus.frame = undefined;
        return driver.move(command.request);
      case 'to-line':
        focus.frame = undefined;
        return driver.move({ kind: 'until', where: String(command.line), direction: command.direction });
      case 'to-mark':
        focus.frame = undefined;
        return driver.move({
          kind: 'goto',
          cycle: session.timeline.marks.get(MARK) ?? session.machine.cycle,
        });
      case 'play':
        focus.frame = undefined;
        return driver.play(command.direction);
      case 'raise-budget':
        return driver.raiseBudget();
      case 'mark':
        session.timeline.mark(MARK);
        return this.#tell("marked this cycle: `'` comes back to it");
      case 'whole-output': {
        const bytes = Uint8Array.from(new OutputDecoder().decode(session.machine.outputWords));
        return this.send({ kind: 'whole-output', edition: this.#edition, bytes });
      }
      case 'stop':
        driver.stop();
        break;
      case 'speed':
        this.#speed.change(command.steps);
        break;
      case 'breakpoints':
        this.#setBreakpoints(session, command.lines);
        break;
      case 'frame':
        focus.frame = command.index;
        break;
      case 'next-format':
        focus.format = NUMBER_FORMATS[(NUMBER_FORMATS.indexOf(focus.format) + 1) % NUMBER_FORMATS.length]!;
        break;
      case 'array':
        focus.array = command.array;
    }
    this.#show();
  }

  /** A line without code hands its breakpoint to the next that has some. */
  #setBreakpoints({ stoppoints }: DebugSession, lines: readonly number[]): void {
    for (const { id, line } of stoppoints.all) if (!lines.includes(line ?? 0)) stoppoints.remove(id);
    for (const line of lines) {
      try {
        const landing = stoppoints.locate(String(line)).line;
        if (!stoppoints.all.some((stop) => stop.line === landing)) stoppoints.addBreakpoint(String(line));
      } catch (error) {
        this.#tell(messageOf(error));
      }
    }
  }

  #show(): void {
    if (!this.#driver) return;
    const { session, activity, direction, isPastBudget, budget } = this.#driver;
    const view = {
      ...stateOf(session, this.#focus),
      activity,
      direction: activity === 'moving' ? session.direction : direction,
      speed: this.#speed.label,
      spentBudget: isPastBudget ? budget : undefined,
    };
    this.send({ kind: 'view', edition: this.#edition, view });
  }

  #tell(message: string): void {
    this.send({ kind: 'notice', edition: this.#edition, message });
  }

  #fail(error: unknown): void {
    try {
      this.#show();
    } finally {
      this.#tell(messageOf(error));
    }
  }
}
