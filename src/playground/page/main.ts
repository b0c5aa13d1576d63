/** Joins the editor, the shelf of programs and the machine. */
import type { FileKind } from '../../run/languages.js';
import type { Problem } from '../protocol.js';
import { OPENING_SAMPLE } from '../samples.js';
import type { ArrayChoice, ProgramDocument } from '../stored/document.js';
import { byId, onClick, setText } from './dom.js';
import { forgetLink, setUpExchange, sharedRun } from './exchange.js';
import { InversePane } from './inverse-pane.js';
import { hideNotice, setUpNotice } from './notice.js';
import { RunPanel } from './run-panel.js';
import { onSettingsChange, readSettings, showSettings } from './settings.js';
import { Shelf } from './shelf.js';
import { SourceEditor } from './source-editor.js';
import { setUpTheme } from './theme.js';
import { TextWorker } from './workers.js';

/** The pause in typing after which the program is compiled. */
const LOAD_DELAY = 400;

const TITLES: Record<FileKind, string> = { r: 'R', janus: 'Janus', pal: 'Pendulum assembly' };

class Playground {
  readonly #texts = new TextWorker();
  readonly #shelf = new Shelf((document) => this.#open(document));
  readonly #editor: SourceEditor = new SourceEditor(byId('editor'), {
    edited: () => this.#changed(true),
    breakpointsChanged: (lines) => this.#panel.send({ kind: 'breakpoints', lines }),
    cursorMoved: (line) => this.#panel.assembly.showRelated(line),
  });
  readonly #panel: RunPanel = new RunPanel(this.#editor, {
    beforeMotion: () => this.#loadTimer !== undefined && this.#load('same-place'),
    reload: () => this.#load(0),
    chooseArray: (array) => {
      this.#array = array;
      this.#shelf.update(this.#document);
    },
    remedyForError: () => ({ label: 'show me', act: () => this.#editor.goTo(this.#problems[0]?.start ?? 0) }),
  });
  readonly #inverse = new InversePane(
    () => this.#texts.ask('invert', this.#document),
    (text) => {
      const document = { ...this.#document, name: `inverse-${this.#name}`, text };
      if (this.#shelf.show(document, document.name)) this.#shelf.save(document);
    },
  );
  #name = '';
  #array: ArrayChoice | undefined;
  #problems: readonly Problem[] = [];
  /** The cycle of the link that is being opened. */
  #linkedCycle: number | undefined;
  #isBudgeted = false;
  #loadTimer: ReturnType<typeof setTimeout> | undefined;
  #isAnalysing = false;

  get #document(): ProgramDocument {
    return { name: this.#name, text: this.#editor.text, array: this.#array, ...readSettings() };
  }

  async start(): Promise<void> {
    setUpNotice();
    setUpTheme(() => this.#panel.figure.redraw());
    setUpExchange(this.#shelf, () => ({ document: this.#document, cycle: this.#panel.cycle }));
    onSettingsChange((isTyped) => this.#changed(isTyped));
    onClick('format', () => void this.#format());
    addEventListener('hashchange', () => void this.#openLink());
    const hadLink = location.hash.length > 1;
    if (await this.#openLink()) return;
    // The message about a bad link must outlast the opening of something else.
    const isNoticeHidden = byId('notice').hidden;
    if (!this.#shelf.openLatestDraft()) {
      this.#shelf.openSample(OPENING_SAMPLE);
      if (!hadLink) this.#panel.tour.offer();
    }
    byId('notice').hidden = isNoticeHidden;
  }

  async #openLink(): Promise<boolean> {
    const run = await sharedRun();
    if (!run) return false;
    this.#linkedCycle = run.cycle;
    this.#shelf.show(run.document, `${run.document.name} · from a link`);
    this.#linkedCycle = undefined;
    return true;
  }

  #open(document: ProgramDocument): void {
    [this.#name, this.#array, this.#isBudgeted] = [
      document.name,
      document.array,
      this.#linkedCycle !== undefined,
    ];
    if (!this.#isBudgeted) forgetLink();
    hideNotice();
    this.#panel.tour.end();
    showSettings(document);
    this.#editor.open(document.text);
    void this.#analyse();
    this.#load(this.#linkedCycle ?? 0);
  }

  #changed(isTyped: boolean): void {
    if (isTyped) {
      forgetLink();
      this.#shelf.save(this.#document);
    } else this.#shelf.update(this.#document);
    this.#panel.outdate();
    void this.#analyse();
    clearTimeout(this.#loadTimer);
    this.#loadTimer = setTimeout(() => this.#load('same-place'), isTyped ? LOAD_DELAY : 0);
  }

  #load(startAt: number | 'same-place'): void {
    clearTimeout(this.#loadTimer);
    this.#loadTimer = undefined;
    this.#panel.load(this.#document, { startAt, isBudgeted: this.#isBudgeted });
    void this.#inverse.refresh();
  }

  /** One question at a time, until an answer is about the text as it stands. */
  async #analyse(): Promise<void> {
    if (this.#isAnalysing) return;
    this.#isAnalysing = true;
    const asked = this.#document;
    const analysis = await this.#texts
      .ask('analyse', asked)
      .catch(({ message }: Error) => this.#panel.tell(message));
    this.#isAnalysing = false;
    const { text, name, wrap } = this.#document;
    if (asked.text !== text || asked.name !== name || asked.wrap !== wrap) return this.#analyse();
    if (!analysis) return;
    const { kind, tokens, problems } = analysis;
    [this.#name, this.#problems] = [analysis.name, problems];
    if (analysis.name !== name) this.#shelf.update(this.#document);
    this.#editor.showAnalysis(tokens, problems);
    setText(byId('language'), TITLES[kind]);
    byId('wrap-label').hidden = kind !== 'janus';
    for (const id of ['optimise-label', 'format', 'beside']) byId(id).hidden = kind === 'pal';
  }

  async #format(): Promise<void> {
    const asked = this.#document;
    const text = await this.#texts
      .ask('format', asked)
      .catch(({ message }: Error) => this.#panel.tell(message));
    if (text && asked.text === this.#editor.text) this.#editor.replaceText(text);
  }
}

void new Playground().start();
