import { Program } from '../../run/program.js';
import { DebugError } from '../../debug/halt.js';
import { trackLine } from '../../debug/line-tracking.js';
import { restoreStops, type SavedStop, saveStops } from '../../debug/saved-stops.js';
import type { Entry } from '../../debug/subject.js';
import { UsageError } from '../../text/usage-error.js';
import { CompileError, type Diagnostic } from '../../text/diagnostic.js';
import { spanLine } from '../../text/source.js';
import type { Style } from '../text/theme.js';
import { Debugging } from './debugging.js';
import { type Document, loadDocument } from './document.js';
import { LineEditor } from './line-editor.js';
import type { Host, UiOptions } from './options.js';
import { Picker } from './picker.js';
import { Runner } from './runner.js';
import { Speed } from './speed.js';
import { Heat } from './survey.js';
import { View } from './view.js';

const NO_MAIN = 'there is no `defmain`: run a routine with :call NAME ARGUMENT…, or the tests with :test';

const isRefusal = (error: unknown): error is Error =>
  error instanceof DebugError || error instanceof UsageError || error instanceof CompileError;

/** All the state of the UI. Keys and commands change it, and the screen is drawn from it. */
export class Workbench {
  document: Document | undefined;
  /** Absent while the document has errors or nothing to run. */
  debugging: Debugging | undefined;
  picker: Picker | undefined;
  view = new View();
  heat: Heat | undefined;
  /** Stops that have no place in the present run, kept for the next. */
  dormant: SavedStop[] = [];
  /** Shown in place of the reason for the last stop, until the next key. */
  notice: { readonly text: string; readonly style?: Style } | undefined;
  isPrompting = false;
  isPlaying = false;
  readonly editor = new LineEditor();
  readonly speed = new Speed();
  /** Moves the machine. */
  readonly runner: Runner;
  /** Counts cycles for the heat gutter meanwhile. */
  readonly surveyor: Runner;
  #entry: Entry | undefined;

  constructor(
    readonly options: UiOptions,
    readonly host: Host,
    readonly draw: () => void,
  ) {
    this.runner = new Runner(draw, (error) => this.refuse(error));
    this.surveyor = new Runner(draw, (error) => this.refuse(error));
    if (options.file === undefined) this.picker = new Picker();
    else this.open(options.file);
  }

  /** The run, for a key or command that needs one. */
  get run(): Debugging {
    if (this.debugging) return this.debugging;
    throw new DebugError(this.document?.program ? NO_MAIN : 'nothing can run until the errors are mended');
  }

  /** The compiled R program, for a command that needs one. */
  get program(): Program {
    const program = this.document?.program;
    if (program instanceof Program) return program;
    throw new DebugError(program ? 'this needs an R program' : 'nothing can run until the errors are mended');
  }

  tell(text: string, style?: Style): void {
    this.notice = { text, style };
  }

  /** Even a fault of our own is only a message: the person keeps their place and their breakpoints. */
  refuse(error: unknown): void {
    this.tell(isRefusal(error) ? error.message : `internal error: ${String(error)}`, 'error');
  }

  open(file: string): void {
    this.halt();
    this.picker = this.debugging = this.heat = this.#entry = undefined;
    this.dormant = [];
    this.view = Object.assign(new View(), { format: this.view.format });
    this.#load(file);
  }

  /** Reads the file again. The run starts afresh, and the stops and the view carry over. */
  reload(): void {
    const { source, line } = this.view;
    this.#load(this.document!.file);
    const edited = this.document!.sources.find(({ name }) => name === source?.name);
    if (!this.debugging) return;
    if (source && edited) this.view.show(edited, trackLine(source.text, edited.text, line));
    this.notice ??= { text: 'reloaded: back at cycle 0' };
  }

  /** Starts a run of another routine, or of the main one. The present run stays if that is refused. */
  enter(entry: Entry | undefined): void {
    if (!this.document?.program || (!entry && !this.#hasMain())) return void this.run;
    this.#adopt(new Debugging(this.document.program, { ...this.options, entry }));
    this.#entry = entry;
  }

  toggleHeat(): void {
    this.surveyor.cancel();
    this.heat = this.heat ? undefined : new Heat(this.run);
    if (this.heat) this.surveyor.add(this.heat.measure());
  }

  /** Ends all work in progress. */
  halt(): void {
    this.runner.cancel();
    this.surveyor.cancel();
  }

  /** Puts the cursors where the selected frame is. */
  follow(): void {
    if (!this.debugging) return;
    const { session, assembly, isAtFailure, failure } = this.debugging;
    const { view } = this;
    const outer = view.frame > 0 ? session.frame(view.frame) : undefined;
    const span = outer?.span ?? session.guide.whereabouts()?.span ?? this.debugging.entrySpan;
    if (span) view.show(span.source, spanLine(span));
    view.cursors.assembly.index =
      assembly.rowOf(outer?.address ?? session.machine.pc) ?? view.cursors.assembly.index;
    if (isAtFailure && !outer) this.showDiagnostic(failure!);
  }

  showDiagnostic({ file, line }: Diagnostic): void {
    const source = this.sources.find(({ name }) => name === file);
    if (source) this.view.show(source, line);
  }

  /** Every file that can be shown. */
  get sources() {
    return this.debugging?.session.guide.sources ?? this.document?.sources ?? [];
  }

  #hasMain(): boolean {
    const program = this.document?.program;
    return !(program instanceof Program) || program.checked.main !== undefined;
  }

  #load(file: string): void {
    this.notice = undefined;
    const document = (this.document = loadDocument(file, this.options.optimise ?? false));
    this.#adopt(undefined);
    this.view.show(document.sources[0]!, 1);
    if (!document.program) {
      this.view.focus = 'source';
      return this.showDiagnostic(document.diagnostics.find(({ severity }) => severity === 'error')!);
    }
    if (document.isPal && this.view.focus === 'source') this.view.focus = 'assembly';
    try {
      this.enter(this.#entry);
    } catch (error) {
      if (this.#entry && this.#hasMain()) this.enter(undefined);
      this.refuse(error);
    }
  }

  #adopt(debugging: Debugging | undefined): void {
    this.halt();
    if (this.debugging) this.dormant.push(...saveStops(this.debugging.session));
    this.debugging = debugging;
    if (!debugging) return;
    this.dormant = restoreStops(debugging.session, this.dormant);
    const { view } = this;
    const same = (name: string | undefined) =>
      debugging.session.guide.regions.find((each) => each.name === name);
    view.opened = same(view.opened?.name);
    view.plots = view.plots.flatMap(({ region: { name } }) => {
      const region = same(name);
      return region ? [{ region, scale: { low: 0, high: 0 } }] : [];
    });
    view.cursors.stack.index = 0;
    if (this.heat) this.surveyor.add((this.heat = new Heat(debugging)).measure());
    this.follow();
  }
}
