/** The inverse of the program, which takes the assembly's place. */
import { standardKeymap } from '@codemirror/commands';
import { EditorState } from '@codemirror/state';
import { Decoration, EditorView, highlightSpecialChars, keymap } from '@codemirror/view';
import type { Highlighted } from '../protocol.js';
import { labelled, readOnly, tokenRanges } from './code-view.js';
import { byId, onClick, setMessage } from './dom.js';

export class InversePane {
  readonly #view = new EditorView({ parent: byId('inverse') });
  #isShown = false;

  constructor(
    private readonly invert: () => Promise<Highlighted>,
    edit: (text: string) => void,
  ) {
    onClick('show-assembly', () => this.#show(false));
    onClick('show-inverse', () => this.#show(true));
    onClick('edit-inverse', () => edit(this.#view.state.doc.toString()));
  }

  async refresh(): Promise<void> {
    if (!this.#isShown) return;
    const inverse = await this.invert().catch(({ message }: Error) => message);
    if (!this.#isShown) return;
    const isRefused = typeof inverse === 'string';
    byId('inverse').hidden = byId('edit-inverse').hidden = isRefused;
    byId('inverse-note').hidden = !isRefused;
    if (isRefused) return setMessage(byId('inverse-note'), `there is no inverse to show: ${inverse}`);
    const tokens = EditorView.decorations.of(Decoration.set(tokenRanges(inverse.tokens), true));
    const extensions = [
      readOnly,
      keymap.of(standardKeymap),
      highlightSpecialChars(),
      labelled('Inverse'),
      tokens,
    ];
    this.#view.setState(EditorState.create({ doc: inverse.text, extensions }));
  }

  #show(isShown: boolean): void {
    this.#isShown = isShown;
    byId('show-assembly').ariaPressed = String(!isShown);
    byId('show-inverse').ariaPressed = String(isShown);
    byId('assembly').hidden = isShown;
    for (const id of ['inverse', 'inverse-note', 'edit-inverse']) byId(id).hidden = true;
    document.body.classList.toggle('shows-inverse', isShown);
    void this.refresh();
  }
}
