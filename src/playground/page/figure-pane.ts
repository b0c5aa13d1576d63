import { grouped } from '../../text/counted.js';
import type { Figure, View } from '../protocol.js';
import { ARRAY_STYLES, type ArrayChoice } from '../stored/document.js';
import { byId, setText } from './dom.js';
import { draw, type Scale } from './draw.js';

const JOINER = ' + ';
const FLAT: Scale = { low: 0, high: 0 };

export class FigurePane {
  readonly #canvas = byId<HTMLCanvasElement>('canvas');
  readonly #arrays = byId<HTMLSelectElement>('array');
  readonly #style = byId<HTMLSelectElement>('style');
  readonly #width = byId<HTMLInputElement>('width');
  /** Those that have been seen in this program. A local array stays on the list between its lives. */
  readonly #names = new Set<string>();
  #figure: Figure | undefined;
  /** It only grows, so that the picture holds still while time moves. */
  #scale = FLAT;

  constructor(private readonly onChoice: (choice: ArrayChoice) => void) {
    for (const control of [this.#arrays, this.#style, this.#width])
      control.addEventListener('change', () => this.#choose());
    new ResizeObserver(() => this.redraw()).observe(this.#canvas);
  }

  reset(choice: ArrayChoice | undefined): void {
    this.#names.clear();
    this.#arrays.replaceChildren();
    [this.#figure, this.#scale] = [undefined, FLAT];
    this.#list(choice ? [choice.names.join(JOINER)] : []);
    this.#style.value = choice?.style ?? 'plot';
    this.#width.value = choice?.width ? String(choice.width) : '';
  }

  pick(name: string): void {
    this.#arrays.value = name;
    this.#choose();
  }

  show({ arrays, figure }: View): void {
    this.#list(arrays);
    byId('figure').hidden = this.#names.size === 0;
    this.#width.hidden = this.#style.value === 'plot';
    if (JSON.stringify(figure?.choice) !== JSON.stringify(this.#figure?.choice)) this.#scale = FLAT;
    this.#figure = figure;
    if (figure) this.#arrays.value = figure.choice.names.join(JOINER);
    const known = figure?.cells.filter((value) => !Number.isNaN(value)) ?? new Float64Array();
    const [low, high] = [
      known.reduce((a, b) => Math.min(a, b), Infinity),
      known.reduce((a, b) => Math.max(a, b), -Infinity),
    ];
    this.#scale = { low: Math.min(this.#scale.low, low), high: Math.max(this.#scale.high, high) };
    const caption = !figure
      ? 'It does not exist at this cycle.'
      : known.length === 0
        ? 'It has no values to show.'
        : `${figure.isCut ? 'The first ' : ''}${grouped(known.length)} values, from ${grouped(low)} to ${grouped(high)}`;
    setText(byId('caption'), caption);
    this.#canvas.ariaLabel = `${this.#arrays.value}: ${caption}`;
    this.redraw();
  }

  redraw(): void {
    draw(this.#canvas, this.#figure, this.#scale);
  }

  #list(names: readonly string[]): void {
    for (const name of names.filter((each) => !this.#names.has(each))) {
      this.#names.add(name);
      this.#arrays.add(new Option(name, name));
    }
  }

  #choose(): void {
    const style = ARRAY_STYLES.find((each) => each === this.#style.value) ?? 'plot';
    const width = Math.max(0, Math.floor(Number(this.#width.value)));
    this.onChoice({
      names: this.#arrays.value.split(JOINER),
      style,
      width: Number.isSafeInteger(width) ? width : 0,
    });
  }
}
