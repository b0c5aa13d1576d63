import { standardKeymap } from '@codemirror/commands';
import { EditorState } from '@codemirror/state';
import { Decoration, EditorView, keymap, ViewPlugin } from '@codemirror/view';
import { palTokensOf } from '../../pal/tokens.js';
import type { Assembly } from '../protocol.js';
import { labelled, Layer, lineRanges, onCursorLine, readOnly, reveal, tokenRanges } from './code-view.js';

/** A listing may have a million rows, so only those in sight are coloured. */
function visibleTokens({ viewport: { from, to }, state }: EditorView) {
  return Decoration.set(tokenRanges(palTokensOf(state.sliceDoc(from, to)), from));
}

const highlighting = ViewPlugin.define(
  (view) => ({
    decorations: visibleTokens(view),
    update({ viewportChanged }) {
      if (viewportChanged) this.decorations = visibleTokens(view);
    },
  }),
  { decorations: ({ decorations }) => decorations },
);

const MOST_ROWS_MARKED = 5000;

export class AssemblyView {
  readonly #view: EditorView;
  readonly #place = new Layer();
  readonly #related = new Layer();
  #lines: Int32Array = new Int32Array();

  constructor(
    parent: HTMLElement,
    private readonly onSourceLine: (line: number) => void,
  ) {
    this.#view = new EditorView({ parent });
    this.open({ text: '', lines: this.#lines });
  }

  open({ text, lines }: Assembly): void {
    const extensions = [
      readOnly,
      keymap.of(standardKeymap),
      labelled('Assembly'),
      highlighting,
      this.#place.field,
      this.#related.field,
      onCursorLine((row) => this.#pick(row)),
    ];
    this.#lines = lines;
    this.#view.setState(EditorState.create({ doc: text, extensions }));
  }

  /** `row` counts from 0. */
  showPlace(row: number | undefined, follows: boolean): void {
    const rows = row === undefined ? [] : [row + 1];
    this.#view.dispatch({ effects: this.#place.set(lineRanges(this.#view.state, rows, 'here')) });
    if (follows && row !== undefined) reveal(this.#view, row + 1);
  }

  /** Marks the instructions of a source line, and brings the first into sight. */
  showRelated(line: number): void {
    reveal(this.#view, this.#mark(line)[0] ?? 0);
  }

  #mark(line: number): number[] {
    const rows: number[] = [];
    for (
      let at = -1;
      line > 0 && rows.length < MOST_ROWS_MARKED && (at = this.#lines.indexOf(line, at + 1)) >= 0;
    )
      rows.push(at + 1);
    this.#view.dispatch({ effects: this.#related.set(lineRanges(this.#view.state, rows, 'related')) });
    return rows;
  }

  #pick(row: number): void {
    const line = this.#lines[row - 1] ?? 0;
    // CodeMirror takes no change while it is telling of one.
    queueMicrotask(() => this.#mark(line));
    this.onSourceLine(line);
  }
}
