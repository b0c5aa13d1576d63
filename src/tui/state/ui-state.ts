import type { Direction } from '../../../simulator/probe.js';
import { DebugError } from '../../debug/data/errors.js';
import { trackLine } from '../../debug/program/line-tracking.js';
import { DebugSession } from '../../debug/session.js';
import { Speed } from '../../debug/speed.js';
import type { Entry } from '../../debug/target/debug-target.js';
import type { Heat } from '../../debug/target/heat.js';
import { parseNamedArguments } from '../../run/named-arguments.js';
import { Program } from '../../run/program.js';
import { CompileError } from '../../text/diagnostic.js';
import { UsageError } from '../../text/usage-error.js';
import type { Style } from '../text/theme.js';
import { type Document, loadDocument, whyNothingRuns } from './document.js';
import { LineEditor } from './line-editor.js';
import type { Host, UiOptions } from './options.js';
import { Picker } from './picker.js';
import { TaskRunner, type UiTask } from './task-runner.js';
import { TypeAhead } from './type-ahead.js';
import { View } from './view.js';

/** The timeline is measured this far when a run is opened. */
const CYCLES_MEASURED = 2 ** 25;

const isRefusal = (error: unknown): error is Error =>
  error instanceof DebugError || error instanceof UsageError || error instanceof CompileError;

/** All the state of the UI. Keys and commands change it, and the screen is drawn from it. */
export class UiState {
  document: Document | undefined;
  /** Absent while the document has errors or nothing to run. */
  sessionIfAny: DebugSession | undefined;
  /** The latest session there has been. The next takes over its stops. */
  latestSession: DebugSession | undefined;
  picker: Picker | undefined;
  view = new View();
  heat: Heat | undefined;
  /** The way that time went last, or that Space will play. */
  direction: Direction = 1;
  /** Shown in place of the reason for the last stop, until the next key. */
  notice: { readonly text: string; readonly style?: Style } | undefined;
  isPrompting = false;
  playback: 'playing' | 'paused' | undefined;
  /** Whether a second Ctrl-C will quit. */
  isAboutToQuit = false;
  input: UiOptions['input'];
  readonly editor = new LineEditor();
  readonly speed = new Speed();
  readonly typeAhead = new TypeAhead();
  /** Moves the machine. */
  readonly runner: TaskRunner;
  /** Measures the run meanwhile, for the timeline and the heat gutter. */
  readonly background: TaskRunner;
  #entry: Entry | undefined;

  constructor(
    readonly options: UiOptions,
    readonly host: Host,
    readonly draw: () => void,
  ) {
    const fail = (error: unknown) => this.refuse(error);
    this.input = options.input;
    this.runner = new TaskRunner({
      draw: () => (this.typeAhead.expire(this.runner.age), draw()),
      fail,
      done: () => this.typeAhead.release(() => this.isMoving),
    });
    this.background = new TaskRunner({ draw, fail });
    if (options.file === undefined) this.picker = new Picker();
    else this.open(options.file, options.call);
  }

  /** Whether something is running that the next motion must wait for. */
  get isMoving(): boolean {
    return this.runner.isBusy && this.playback !== 'playing';
  }

  /** The session, for a key or command that needs one. */
  get session(): DebugSession {
    if (this.sessionIfAny) return this.sessionIfAny;
    throw new DebugError(whyNothingRuns(this.document));
  }

  /** The compiled program, for a command that needs one. */
  get program(): Program {
    const program = this.document?.program;
    if (program instanceof Program) return program;
    throw new DebugError(
      program ? 'a PAL program has no subroutines or tests by name' : whyNothingRuns(this.document),
    );
  }

  /** Every file that can be shown. */
  get sources() {
    return this.sessionIfAny?.sources ?? this.document?.sources ?? [];
  }

  tell(text: string, style?: Style): void {
    this.notice = { text, style };
  }

  /** Even a fault of our own is only a message: the person keeps their place and their breakpoints. */
  refuse(error: unknown): void {
    this.tell(isRefusal(error) ? error.message : `internal error: ${String(error)}`, 'error');
  }

  /** Starts work that moves the machine. */
  start(task: UiTask): void {
    if (this.isMoving) throw new DebugError('the machine is running: Esc interrupts');
    this.runner.start(task);
  }

  open(file: string, call?: UiOptions['call']): void {
    this.cancelTasks();
    this.picker = this.latestSession = this.heat = this.#entry = undefined;
    this.view = Object.assign(new View(), { format: this.view.format });
    this.#load(file, () => {
      if (!call) return undefined;
      return {
        sub: call.sub,
        reverse: call.reverse,
        ...parseNamedArguments(this.program.checked, call.sub, call.args),
      };
    });
  }

  /** Reads the file again. The run starts afresh, and the stops and the view carry over. */
  reload(): void {
    const { source, line } = this.view;
    this.#load(this.document!.file, () => this.#entry);
    const edited = this.sessionIfAny && this.sources.find(({ name }) => name === source?.name);
    if (source && edited) this.view.show(edited, trackLine(source.text, edited.text, line));
  }

  /** Starts a run of another routine, or of the main one. The present run stays if that is refused. */
  enter(entry: Entry | undefined): void {
    const program = this.document?.program;
    if (!program || (!entry && !this.hasMain)) throw new DebugError(whyNothingRuns(this.document));
    this.cancelTasks();
    const { engine, checks, outputMode } = this.options;
    const options = { engine, checks, outputMode, input: this.input, entry };
    this.sessionIfAny = this.latestSession = new DebugSession(program, options, this.latestSession);
    [this.#entry, this.direction, this.playback, this.view.cursors.stack.index] = [entry, 1, undefined, 0];
    this.view.scales.clear();
    this.heat &&= this.sessionIfAny.heat();
    this.background.start(this.heat?.measure() ?? this.sessionIfAny.measureLength(CYCLES_MEASURED));
    this.follow();
  }

  /** Starts the same run again. */
  restart(): void {
    this.enter(this.#entry);
  }

  toggleHeat(): void {
    this.heat = this.heat ? undefined : this.session.heat();
    this.background.start(this.heat?.measure() ?? this.session.measureLength(CYCLES_MEASURED));
  }

  /** Ends all work in progress. */
  cancelTasks(): void {
    this.runner.cancel();
    this.background.cancel();
  }

  /** Puts the cursors where the selected frame is. */
  follow(): void {
    const { sessionIfAny: session, view } = this;
    if (!session) return;
    const outer = view.frame > 0 ? session.inspect.frames(view.frame, 1)[0] : undefined;
    const place = outer ?? (session.isAtFailure ? session.failure!.diagnostic : session.inspect.position);
    if (place) this.showLine(place);
    view.cursors.assembly.index =
      session.assembly.rowOf(outer?.address ?? session.machine.pc) ?? view.cursors.assembly.index;
  }

  showLine({ file, line }: { readonly file: string; readonly line: number }): void {
    const source = this.sources.find(({ name }) => name === file);
    if (source) this.view.show(source, line);
  }

  get hasMain(): boolean {
    const program = this.document?.program;
    return !(program instanceof Program) || program.checked.main !== undefined;
  }

  #load(file: string, entry: () => Entry | undefined): void {
    this.cancelTasks();
    this.typeAhead.clear();
    this.notice = this.sessionIfAny = undefined;
    const document = (this.document = loadDocument(file, this.options));
    this.view.show(document.sources[0]!, 1);
    if (!document.program) {
      this.view.focus = 'source';
      return this.showLine(document.diagnostics.find(({ severity }) => severity === 'error')!);
    }
    if (document.isPal && this.view.focus === 'source') this.view.focus = 'assembly';
    try {
      const wanted = entry();
      if (wanted || this.hasMain) this.enter(wanted);
    } catch (error) {
      if (this.hasMain) this.enter(undefined);
      this.refuse(error);
    }
  }
}
