import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { lintKeymap, setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { EditorState } from '@codemirror/state';
import { Decoration, EditorView, highlightSpecialChars, keymap } from '@codemirror/view';
import type { Token } from '../../text/token.js';
import type { Problem, View } from '../protocol.js';
import { breakpointGutter, breakpointLines, setBreakpoints } from './breakpoint-gutter.js';
import { cursorLine, labelled, Layer, lineRanges, onCursorLine, reveal, tokenRanges } from './code-view.js';

export interface EditorEvents {
  edited(): void;
  breakpointsChanged(lines: readonly number[]): void;
  cursorMoved(line: number): void;
}

function diagnosticOf({ start: from, end: to, severity, message, replacement }: Problem): Diagnostic {
  const apply = (view: EditorView, start: number, end: number) =>
    view.dispatch({ changes: { from: start, to: end, insert: replacement } });
  return {
    from,
    to,
    severity,
    message,
    actions: replacement === undefined ? [] : [{ name: 'Fix it', apply }],
  };
}

export class SourceEditor {
  readonly #view: EditorView;
  readonly #tokens = new Layer();
  readonly #place = new Layer();
  readonly #related = new Layer();
  #placeKey = '';

  constructor(
    parent: HTMLElement,
    private readonly events: EditorEvents,
  ) {
    this.#view = new EditorView({ parent });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  get line(): number {
    return cursorLine(this.#view.state);
  }

  get breakpoints(): number[] {
    return breakpointLines(this.#view.state);
  }

  /** Starts afresh, so that Undo never brings back another program. */
  open(doc: string): void {
    const extensions = [
      breakpointGutter((line) => this.toggleBreakpoint(line)),
      history(),
      highlightSpecialChars(),
      keymap.of([...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter'), ...historyKeymap, ...lintKeymap]),
      labelled('Source. Escape leaves the editor, so that letters move the machine'),
      [this.#place, this.#tokens, this.#related].map(({ field }) => field),
      onCursorLine((line) => this.events.cursorMoved(line)),
      EditorView.updateListener.of(({ docChanged }) => docChanged && this.events.edited()),
    ];
    this.#placeKey = '';
    this.#view.setState(EditorState.create({ doc, extensions }));
    this.#view.scrollDOM.scrollTo(0, 0);
  }

  /** As an edit, which Undo takes back. */
  replaceText(insert: string): void {
    const { doc, selection } = this.#view.state;
    const anchor = Math.min(selection.main.head, insert.length);
    if (insert !== this.text)
      this.#view.dispatch({ changes: { from: 0, to: doc.length, insert }, selection: { anchor } });
  }

  toggleBreakpoint(line = this.line): void {
    const lines = this.breakpoints;
    this.showBreakpoints(lines.includes(line) ? lines.filter((each) => each !== line) : [...lines, line]);
    this.events.breakpointsChanged(this.breakpoints);
  }

  showBreakpoints(lines: readonly number[]): void {
    if (String(lines) !== String(this.breakpoints))
      this.#view.dispatch({ effects: setBreakpoints.of(lines) });
  }

  showAnalysis(tokens: readonly Token[], problems: readonly Problem[]): void {
    const view = this.#view;
    view.dispatch(setDiagnostics(view.state, problems.map(diagnosticOf)), {
      effects: this.#tokens.set(tokenRanges(tokens)),
    });
  }

  /** Marks the first line of the statement, since its body may be long. */
  showPlace(range: View['range'], isFailure: boolean, follows: boolean): void {
    const key = JSON.stringify([range, isFailure, follows]);
    if (key === this.#placeKey) return;
    this.#placeKey = key;
    const { state } = this.#view;
    if (!range || range.start > state.doc.length)
      return this.#view.dispatch({ effects: this.#place.set([]) });
    const line = state.doc.lineAt(range.start);
    const end = Math.min(range.end, line.to);
    const statement =
      end > range.start ? [Decoration.mark({ class: 'statement' }).range(range.start, end)] : [];
    const marked = lineRanges(state, [line.number], isFailure ? 'here failed' : 'here');
    this.#view.dispatch({ effects: this.#place.set([...marked, ...statement]) });
    if (follows) reveal(this.#view, line.number);
  }

  /** Marks the line that the assembly's cursor comes from. */
  showRelated(line: number): void {
    this.#view.dispatch({ effects: this.#related.set(lineRanges(this.#view.state, [line], 'related')) });
    reveal(this.#view, line);
  }

  goTo(offset: number): void {
    this.#view.dispatch({
      selection: { anchor: Math.min(offset, this.#view.state.doc.length) },
      scrollIntoView: true,
    });
    this.#view.focus();
  }
}
