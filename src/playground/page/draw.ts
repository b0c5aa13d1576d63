/** Draws an array on a canvas, in the page's colours. */
import type { Figure } from '../protocol.js';

export interface Scale {
  readonly low: number;
  readonly high: number;
}

interface Surface {
  readonly context: CanvasRenderingContext2D;
  readonly width: number;
  readonly height: number;
  readonly ink: string;
  readonly rule: string;
}

const MARGIN = 8;

/** Up to this many values read better as bars than as a curve. */
const MOST_BARS = 48;

function plot({ context, width, height, ink, rule }: Surface, { cells }: Figure, { low, high }: Scale): void {
  const step = (width - 2 * MARGIN) / cells.length;
  const xOf = (index: number) => MARGIN + (index + 0.5) * step;
  const yOf = (value: number) =>
    height - MARGIN - ((value - low) / (high - low || 1)) * (height - 2 * MARGIN);
  context.fillStyle = rule;
  context.fillRect(MARGIN, yOf(0), width - 2 * MARGIN, 1);
  Object.assign(context, { fillStyle: ink, strokeStyle: ink, lineWidth: 2, lineJoin: 'round' });
  if (cells.length <= MOST_BARS) {
    cells.forEach((value, index) =>
      context.fillRect(xOf(index) - 0.4 * step, yOf(0), 0.8 * step, yOf(value) - yOf(0)),
    );
    return;
  }
  const [curve, area] = [new Path2D(), new Path2D()];
  cells.forEach((value, index) => {
    // A value that is not available leaves a gap.
    if (Number.isNaN(value)) return;
    const [x, y] = [xOf(index), yOf(value)];
    if (Number.isNaN(cells[index - 1] ?? NaN)) {
      curve.moveTo(x, y);
      area.moveTo(x, yOf(0));
    }
    curve.lineTo(x, y);
    area.lineTo(x, y);
    if (Number.isNaN(cells[index + 1] ?? NaN)) area.lineTo(x, yOf(0));
  });
  context.stroke(curve);
  context.globalAlpha = 0.22;
  context.fill(area);
}

function picture({ context, width, height, ink, rule }: Surface, figure: Figure, { low, high }: Scale): void {
  const rows = figure.cells.length / figure.width;
  const size = Math.min((width - 2 * MARGIN) / figure.width, (height - 2 * MARGIN) / rows);
  const [left, top] = [(width - size * figure.width) / 2, (height - size * rows) / 2];
  const side = size > 5 ? size - 1 : size;
  figure.cells.forEach((value, at) => {
    if (Number.isNaN(value)) return;
    const share = (value - low) / (high - low || 1);
    context.fillStyle = share > 0 ? ink : rule;
    context.globalAlpha = share > 0 ? 0.25 + 0.75 * share : 0.45;
    context.fillRect(
      left + (at % figure.width) * size,
      top + Math.floor(at / figure.width) * size,
      side,
      side,
    );
  });
}

export function draw(canvas: HTMLCanvasElement, figure: Figure | undefined, scale: Scale): void {
  const { clientWidth: width, clientHeight: height } = canvas;
  // Setting the size also clears it.
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  const context = canvas.getContext('2d');
  if (!context || !figure) return;
  context.scale(devicePixelRatio, devicePixelRatio);
  const { color: ink, borderTopColor: rule } = getComputedStyle(canvas);
  (figure.choice.style === 'plot' ? plot : picture)({ context, width, height, ink, rule }, figure, scale);
}
