/** Everything that shows or moves the machine. It loads a program into the worker, and draws what comes back. */
import type { Direction } from '../../../simulator/probe.js';
import { counted, grouped } from '../../text/counted.js';
import type { MachineCommand, MachineEvent, View } from '../protocol.js';
import type { ArrayChoice, ProgramDocument } from '../stored/document.js';
import { AssemblyView } from './assembly-view.js';
import { byId, download, onClick, setMessage } from './dom.js';
import { FigurePane } from './figure-pane.js';
import { setUpKeys } from './keys.js';
import type { SourceEditor } from './source-editor.js';
import { StatePanes } from './state-panes.js';
import { goTo, TimeBar, type Remedy } from './time-bar.js';
import { Tour } from './tour.js';
import { MachineWorker } from './workers.js';

export interface PanelEvents {
  /** A motion is asked for, so an edit that is still waiting must be loaded first. */
  beforeMotion(): void;
  chooseArray(choice: ArrayChoice): void;
  reload(): void;
  remedyForError(): Remedy | undefined;
}

type Start = Pick<Extract<MachineCommand, { kind: 'load' }>, 'startAt' | 'isBudgeted'>;

export class RunPanel {
  readonly tour = new Tour((cycle) => this.send(goTo(cycle)));
  readonly assembly = new AssemblyView(byId('assembly'), (line) => this.editor.showRelated(line));
  readonly figure = new FigurePane((array) => {
    this.events.chooseArray(array);
    this.send({ kind: 'array', array });
  });
  readonly #time = new TimeBar((command) => this.send(command));
  readonly #panes = new StatePanes({
    pickArray: (name) => this.figure.pick(name),
    pickFrame: (index) => this.send({ kind: 'frame', index }),
  });
  readonly #worker = new MachineWorker(
    (event) => this.#receive(event),
    () =>
      this.#refuse('stopped before the program was ready', {
        label: 'load it again',
        act: this.events.reload,
      }),
  );
  /** It changes at each edit, so that news of an older text is dropped. */
  #edition = 0;
  #view: View | undefined;
  #isLoading = false;
  #inputWarning: string | undefined;
  /** After an edit the source must not scroll away from the cursor. */
  #follows = true;

  constructor(
    private readonly editor: SourceEditor,
    private readonly events: PanelEvents,
  ) {
    onClick('number-format', () => this.send({ kind: 'next-format' }));
    onClick('last-change', () => this.#seekChange(-1));
    onClick('save-output', () => this.send({ kind: 'whole-output' }));
    setUpKeys({
      send: (command) => this.send(command),
      togglePlay: () => this.#time.togglePlay(),
      turnRound: () => this.send({ kind: 'play', direction: this.#view?.direction === -1 ? 1 : -1 }),
      toCursor: (direction) => this.send({ kind: 'to-line', line: editor.line, direction }),
      seekChange: (direction) => this.#seekChange(direction),
      toggleBreakpoint: () => editor.toggleBreakpoint(),
    });
  }

  get cycle(): number {
    return this.#view?.cycle ?? 0;
  }

  send(command: MachineCommand): void {
    if (command.kind !== 'stop') this.events.beforeMotion();
    this.#follows ||= ['move', 'play', 'to-line', 'to-mark', 'frame'].includes(command.kind);
    this.#worker.send(command);
  }

  outdate(): void {
    this.#edition++;
    this.#follows = false;
  }

  load(document: ProgramDocument, start: Start): void {
    // The last program is still being compiled, and this one should not wait for it.
    if (this.#isLoading && start.startAt !== 'same-place') this.#worker.restart();
    this.#isLoading = true;
    if (start.startAt !== 'same-place') {
      [this.#view, this.#follows] = [undefined, start.startAt > 0];
      this.figure.reset(document.array);
      this.#time.tell('compiling…');
    }
    this.#worker.send({
      kind: 'load',
      edition: ++this.#edition,
      document,
      breakpoints: this.editor.breakpoints,
      ...start,
    });
  }

  tell(message: string): void {
    this.#time.tell(message, 'bad');
  }

  #receive(event: MachineEvent): void {
    if (event.edition !== this.#edition) return;
    this.#isLoading = false;
    switch (event.kind) {
      case 'loaded':
        document.body.classList.remove('stale');
        [this.#inputWarning] = event.inputWarnings;
        return this.assembly.open(event.assembly);
      case 'refused':
        if (event.isInput) return this.#refuse(`the input cannot be read: ${event.message}`);
        return this.#refuse(event.message, this.events.remedyForError());
      case 'view':
        return this.#show(event.view);
      case 'notice':
        return this.#time.tell(event.message);
      case 'whole-output':
        return download('output.txt', event.bytes);
      case 'stopped':
    }
  }

  /** What the panes still show is of an older text, so they are dimmed. */
  #refuse(message: string, remedy?: Remedy): void {
    [this.#view, this.#isLoading] = [undefined, false];
    document.body.classList.add('stale');
    byId('stop').classList.remove('busy');
    this.editor.showPlace(undefined, false, false);
    this.#time.tell(message, 'bad', remedy);
  }

  #show(view: View): void {
    const { activity, range, failure, input, isWhole, last } = (this.#view = view);
    const { caption } = this.tour;
    const follows = this.#follows && activity !== 'moving' && !caption;
    this.editor.showPlace(range, failure !== undefined, follows);
    this.editor.showBreakpoints(view.breakpoints);
    this.assembly.showPlace(view.assemblyRow, activity !== 'moving');
    for (const pane of [this.#time, this.#panes, this.figure]) pane.show(view);
    const read =
      input.length > 0 ? `${grouped(input.position)} of ${counted(input.length, 'word')} read` : '';
    setMessage(byId('input-note'), this.#inputWarning ?? read);
    if (caption) this.#time.tell(caption);
    else this.#showStatus(view);
    if (activity === 'idle' && isWhole) this.tour.advance(last);
  }

  #showStatus({ activity, direction, status, failure, spentBudget }: View): void {
    const way = direction > 0 ? 'forward' : 'backward';
    if (activity !== 'idle')
      return this.#time.tell(`${activity === 'playing' ? 'playing' : 'running'} ${way}…`);
    if (spentBudget) {
      const remedy = { label: 'run ten times as far', act: () => this.send({ kind: 'raise-budget' }) };
      return this.#time.tell(
        `this program came from a link, and has used its budget of ${counted(spentBudget, 'cycle')}`,
        'plain',
        remedy,
      );
    }
    if (!failure) return this.#time.tell(status);
    const remedy = failure.culprit && {
      label: 'go back to its cause',
      act: () => this.#seekChange(-1, true),
    };
    this.#time.tell(`${status}: ${failure.message}`, 'bad', remedy);
  }

  #seekChange(direction: Direction, isForCause = false): void {
    const culprit = this.#view?.failure?.culprit;
    const place = (isForCause ? culprit : (this.#panes.selected ?? culprit))?.place;
    if (place) this.send({ kind: 'move', request: { kind: 'change', place, direction } });
    else this.#time.tell('select a variable or a register first');
  }
}
