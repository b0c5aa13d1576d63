/** What the three CodeMirror views share: tokens, marked lines and the machine's place. */
import { EditorState, StateEffect, StateField, type Extension, type Range } from '@codemirror/state';
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view';
import type { Token } from '../../text/token.js';

/** Decorations that follow edits until they are replaced. */
export class Layer {
  readonly #replace = StateEffect.define<DecorationSet>();
  readonly field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (set, { effects, changes }) =>
      effects.findLast((effect) => effect.is(this.#replace))?.value ?? set.map(changes),
    provide: (field) => EditorView.decorations.from(field),
  });

  set(ranges: readonly Range<Decoration>[]): StateEffect<DecorationSet> {
    return this.#replace.of(Decoration.set(ranges, true));
  }
}

const marks = new Map<string, Decoration>();

export function tokenRanges(tokens: readonly Token[], offset = 0): Range<Decoration>[] {
  return tokens.flatMap(({ kind, start, end }) => {
    if (!marks.has(kind)) marks.set(kind, Decoration.mark({ class: `token-${kind}` }));
    return kind === 'name' || end <= start ? [] : marks.get(kind)!.range(offset + start, offset + end);
  });
}

/** `lines` count from 1. */
export function lineRanges(
  { doc }: EditorState,
  lines: readonly number[],
  className: string,
): Range<Decoration>[] {
  const decoration = Decoration.line({ class: className });
  return lines
    .filter((line) => line >= 1 && line <= doc.lines)
    .map((line) => decoration.range(doc.line(line).from));
}

export const cursorLine = ({ doc, selection }: EditorState): number => doc.lineAt(selection.main.head).number;

/** Scrolls the view alone, and only if the line is out of sight. CodeMirror's own way would scroll the page too. */
export function reveal(view: EditorView, line: number): void {
  if (line < 1 || line > view.state.doc.lines) return;
  view.requestMeasure({
    key: reveal,
    read: () => ({
      block: view.lineBlockAt(view.state.doc.line(Math.min(line, view.state.doc.lines)).from),
      ...box(view),
    }),
    write({ block, top, height }) {
      if (block.top < top || block.bottom + block.height > top + height)
        view.scrollDOM.scrollTop = block.top - height / 3;
    },
  });
}

const box = ({ scrollDOM }: EditorView) => ({ top: scrollDOM.scrollTop, height: scrollDOM.clientHeight });

export const labelled = (label: string): Extension =>
  EditorView.contentAttributes.of({ 'aria-label': label });

/** It still has a cursor, so that it can be read and scrolled with keys. */
export const readOnly: Extension = [
  EditorState.readOnly.of(true),
  EditorView.contentAttributes.of({ inputmode: 'none' }),
];

export function onCursorLine(tell: (line: number) => void): Extension {
  return EditorView.updateListener.of(({ selectionSet, state }) => selectionSet && tell(cursorLine(state)));
}
