/** The variables, the stack, the registers and the output. */
import { counted, grouped } from '../../text/counted.js';
import type { ValueRow, View } from '../protocol.js';
import { byId, element, setMessage, setText } from './dom.js';

interface Row {
  readonly name: string;
  readonly text: string;
  readonly classes: string;
  readonly isSelected: boolean;
  press(): void;
}

/** Keeps its buttons from one view to the next, so that the focus stays. Arrows move it, and Tab leaves the list. */
function showRows(list: HTMLElement, rows: readonly Row[]): void {
  while (list.children.length > rows.length) list.lastElementChild!.remove();
  while (list.children.length < rows.length)
    list.append(element('li', '', element('button', '', element('span', 'name'), element('span', 'value'))));
  const stop = Math.max(
    0,
    rows.findIndex(({ isSelected }) => isSelected),
  );
  rows.forEach(({ name, text, classes, isSelected, press }, index) => {
    const button = list.children[index]!.firstElementChild as HTMLButtonElement;
    setText(button.firstElementChild!, name);
    setText(button.lastElementChild!, text);
    Object.assign(button, {
      className: classes,
      ariaPressed: String(isSelected),
      onclick: press,
      tabIndex: index === stop ? 0 : -1,
    });
  });
}

function moveFocus(event: KeyboardEvent): void {
  const item = (event.target as HTMLElement).parentElement;
  const next = { ArrowDown: item?.nextElementSibling, ArrowUp: item?.previousElementSibling }[event.key];
  if (!next) return;
  event.preventDefault();
  (next.firstElementChild as HTMLElement).focus();
}

export interface PaneEvents {
  pickArray(name: string): void;
  pickFrame(index: number): void;
}

export class StatePanes {
  #view: View | undefined;
  #selectedName: string | undefined;

  constructor(private readonly events: PaneEvents) {
    for (const id of ['variables', 'stack', 'registers']) byId(id).addEventListener('keydown', moveFocus);
  }

  get selected(): ValueRow | undefined {
    const { variables = [], registers = [] } = this.#view ?? {};
    return [...variables, ...registers].find(({ name, place }) => place && name === this.#selectedName);
  }

  show(view: View): void {
    this.#view = view;
    const { frames, frame, depth, format } = view;
    const { selected } = this;
    for (const id of ['variables', 'registers'] as const)
      showRows(
        byId(id),
        view[id].map((value) => this.#rowOf(value, value === selected)),
      );
    const frameRows = frames.map(({ index, call, place, reversed }) => ({
      name: call,
      text: reversed ? `reversed, ${place}` : place,
      classes: reversed ? 'reversed' : '',
      isSelected: index === frame,
      press: () => this.events.pickFrame(index),
    }));
    showRows(byId('stack'), frameRows);
    setText(
      byId('depth'),
      depth > frames.length ? `the innermost ${frames.length} of ${grouped(depth)}` : '',
    );
    setText(byId('number-format'), format);
    byId('number-format').ariaLabel = `Numbers are shown as ${format}`;
    byId('last-change').hidden = !selected;
    if (selected) setMessage(byId('last-change'), `last change of \`${selected.name}\``);
    showOutput(view.output);
  }

  #rowOf({ name, text, isAvailable, isChanged, isArray }: ValueRow, isSelected: boolean): Row {
    const press = () => {
      this.#selectedName = name;
      this.show(this.#view!);
      if (isArray) this.events.pickArray(name);
    };
    return { name, text, isSelected, press, classes: !isAvailable ? 'unknown' : isChanged ? 'changed' : '' };
  }
}

function showOutput({ count, lastLines }: View['output']): void {
  const [pane, text] = [byId('output'), lastLines.join('\n')];
  const isCut = count > lastLines.length;
  setText(byId('output-note'), isCut ? `the last ${lastLines.length} of ${counted(count, 'line')}` : '');
  byId('save-output').hidden = count === 0;
  if (pane.textContent === text) return;
  pane.textContent = text;
  pane.scrollTop = pane.scrollHeight;
}
