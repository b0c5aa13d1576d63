import { RangeSet, StateEffect, StateField, type EditorState, type Extension } from '@codemirror/state';
import { gutter, GutterMarker, lineNumbers, type BlockInfo, type EditorView } from '@codemirror/view';
import { element } from './dom.js';

class Dot extends GutterMarker {
  override toDOM(): Node {
    return element('span', 'breakpoint');
  }
}

const dot = new Dot();

export const setBreakpoints = StateEffect.define<readonly number[]>();

const dots = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(set, { effects, changes, newDoc }) {
    const lines = effects.findLast((effect) => effect.is(setBreakpoints))?.value as
      readonly number[] | undefined;
    if (!lines) return set.map(changes);
    const starts = lines
      .filter((line) => line <= newDoc.lines)
      .map((line) => dot.range(newDoc.line(line).from));
    return RangeSet.of(starts, true);
  },
});

export function breakpointLines(state: EditorState): number[] {
  const lines = new Set<number>();
  for (const cursor = state.field(dots).iter(); cursor.value; cursor.next())
    lines.add(state.doc.lineAt(cursor.from).number);
  return [...lines];
}

/** The dots and the line numbers, either of which takes a click. */
export function breakpointGutter(toggle: (line: number) => void): Extension {
  const domEventHandlers = {
    mousedown({ state }: EditorView, { from }: BlockInfo) {
      toggle(state.doc.lineAt(from).number);
      return true;
    },
  };
  const markers = ({ state }: EditorView) => state.field(dots);
  return [
    dots,
    gutter({ class: 'breakpoints', markers, domEventHandlers, renderEmptyElements: true }),
    lineNumbers({ domEventHandlers }),
  ];
}
