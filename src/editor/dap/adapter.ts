/** The debug adapter: the life of a session, and the passing of each request to its handler. */
import { DebugSession as ProtocolSession, Event, Response } from '@vscode/debugadapter';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { Direction } from '../../../simulator/probe.js';
import { DebugError } from '../../debug/data/errors.js';
import type { Motion } from '../../debug/data/requests.js';
import { CompileError } from '../../text/diagnostic.js';
import { printable } from '../../text/printable.js';
import { renderDiagnostic } from '../../text/render.js';
import { UsageError } from '../../text/usage-error.js';
import { wellFramed } from '../framing.js';
import { checkedArguments } from './arguments.js';
import { Breakpoints } from './breakpoints.js';
import type { Client } from './client.js';
import { tell } from './console.js';
import { Debuggee, THREAD_ID } from './debuggee.js';
import { inspectingRequests } from './inspecting.js';
import { launch, type LaunchArguments } from './launch.js';
import { findSource } from './sources.js';
import { stoppingRequests } from './stopping.js';

const CAPABILITIES: Dap.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsStepBack: true,
  supportsSteppingGranularity: true,
  supportsConditionalBreakpoints: true,
  supportsFunctionBreakpoints: true,
  supportsInstructionBreakpoints: true,
  supportsDataBreakpoints: true,
  supportsDelayedStackTraceLoading: true,
  supportsEvaluateForHovers: true,
  supportsSetVariable: true,
  supportsSetExpression: true,
  supportsValueFormattingOptions: true,
  supportsDisassembleRequest: true,
  supportsExceptionInfoRequest: true,
};

/** The last two are the VS Code extension's own requests. */
const MOTIONS: Readonly<Record<string, readonly [Motion, Direction]>> = {
  continue: ['continue', 1],
  reverseContinue: ['continue', -1],
  next: ['over', 1],
  stepBack: ['over', -1],
  stepIn: ['statement', 1],
  stepOut: ['out', 1],
  stepBackIn: ['statement', -1],
  stepBackOut: ['out', -1],
};

/** Gives the response's body. `afterwards` takes what has to follow the response, as a `stopped` event must. */
type Handler = (args: never, afterwards: (work: () => void) => void) => object | void;

function messageOf(error: unknown): string {
  if (error instanceof UsageError && error.diagnostic.file)
    return `${error.diagnostic.file}: ${error.message}`;
  return error instanceof Error ? error.message : String(error);
}

class Adapter extends ProtocolSession implements Client {
  lineOffset = 0;
  columnOffset = 0;
  readonly #breakpoints = new Breakpoints(this);
  #launched: Debuggee | undefined;
  #isConfigured = false;
  #answered = Promise.resolve();

  readonly #handlers: Readonly<Record<string, Handler>> = {
    initialize: ({ linesStartAt1, columnsStartAt1 }: Dap.InitializeRequestArguments, afterwards) => {
      [this.lineOffset, this.columnOffset] = [
        Number(linesStartAt1 === false),
        Number(columnsStartAt1 === false),
      ];
      afterwards(() => this.send('initialized'));
      return CAPABILITIES;
    },
    launch: (args: LaunchArguments, afterwards) => {
      this.#launch(args);
      if (this.#isConfigured) afterwards(() => this.#debuggee.start());
    },
    configurationDone: (_, afterwards) => {
      if (this.#launched && !this.#isConfigured) afterwards(() => this.#debuggee.start());
      this.#isConfigured = true;
    },
    disconnect: (_, afterwards) => afterwards(() => process.stdout.write('', () => process.exit(0))),
    threads: () => ({ threads: [{ id: THREAD_ID, name: 'Pendulum' }] }),
    source: ({ source, sourceReference }: Dap.SourceArguments) => ({
      content: findSource(this.#debuggee.session, { sourceReference, ...source }).text,
    }),
    pause: (_, afterwards) => {
      const debuggee = this.#debuggee;
      afterwards(() => debuggee.pause());
    },
    ...Object.fromEntries(
      Object.entries(MOTIONS).map(([command, motion]) => [command, this.#stepper(command, ...motion)]),
    ),
    ...inspectingRequests(() => this.#debuggee.stopped, this),
    ...stoppingRequests(this.#breakpoints, () => this.#debuggee.stopped, this),
  };

  constructor() {
    super();
    // The library's own listener would end the process at a message that is not JSON.
    this.removeAllListeners('error').on('error', () => {});
  }

  send(name: string, body?: unknown): void {
    this.sendEvent(new Event(name, body));
  }

  protected override dispatchRequest(request: Dap.Request): void {
    // Requests are answered in order, but a slow one must not keep out those that would end it.
    if (request.command === 'disconnect' || (request.command === 'pause' && this.#launched?.isMoving))
      void this.#answer(request);
    else this.#answered = this.#answered.then(() => this.#answer(request));
  }

  async #answer(request: Dap.Request): Promise<void> {
    const response: Dap.Response = new Response(request);
    let afterwards: (() => void) | undefined;
    try {
      if (!Object.hasOwn(this.#handlers, request.command))
        throw new DebugError(`there is no request \`${request.command}\``);
      response.body = await this.#handlers[request.command]!(
        checkedArguments(request.command, request.arguments) as never,
        (work) => (afterwards = work),
      );
    } catch (error) {
      const text = messageOf(error).split('\n').map(printable).join('\n');
      const body = {
        error: {
          id: 1,
          format: '{_text}',
          variables: { _text: text },
          showUser: request.command === 'launch',
        },
      };
      Object.assign(response, { success: false, message: text, body });
    }
    this.sendResponse(response);
    afterwards?.();
  }

  get #debuggee(): Debuggee {
    if (!this.#launched) throw new DebugError('no program has been launched');
    return this.#launched;
  }

  #launch(args: LaunchArguments): void {
    if (this.#launched) throw new DebugError('a program has been launched already');
    try {
      const { session, warnings } = launch(args);
      for (const warning of warnings) tell(this, 'stderr', `${renderDiagnostic(warning)}\n`);
      this.#launched = new Debuggee(session, args, this.#breakpoints, this);
      this.#breakpoints.attach(session);
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      for (const diagnostic of error.diagnostics) tell(this, 'stderr', `${renderDiagnostic(diagnostic)}\n`);
      throw new CompileError(error.diagnostics.slice(0, 1));
    }
  }

  #stepper(command: string, motion: Motion, direction: Direction): Handler {
    return ({ granularity }: Dap.NextArguments, afterwards) => {
      const debuggee = this.#debuggee.stopped;
      const isInstruction = granularity === 'instruction' && (motion === 'over' || motion === 'statement');
      // An editor does not know that a request of our own sets the program going.
      if (command.startsWith('stepBack') && command !== 'stepBack')
        this.send('continued', { threadId: THREAD_ID });
      afterwards(() => debuggee.step(isInstruction ? 'instruction' : motion, direction));
      return { allThreadsContinued: true };
    };
  }
}

/** Serves on standard input and output, and ends the process when the client leaves. */
export function serveDebugger(): void {
  process.stdin.on('end', () => process.exit(0));
  process.stdout.on('error', () => process.exit(0));
  new Adapter().start(wellFramed(process.stdin), process.stdout);
}
