import { clamp } from '../../debug/data/numbers.js';
import type { UiView } from '../state/ui-view.js';
import type { PaneName } from '../state/view.js';
import type { Size } from '../text/line.js';

/** Panes in boxes: a box is split into rows or into columns, or holds one pane. */
export type Layout<Leaf> = Size &
  ({ readonly leaf: Leaf } | { readonly flow: 'row' | 'column'; readonly parts: readonly Layout<Leaf>[] });

/** A pane or a split, and the share of its parent that it takes. */
type Plan = readonly [share: number, content: PaneName | { flow: 'row' | 'column'; parts: readonly Plan[] }];

const beside = (share: number, ...parts: Plan[]): Plan => [share, { flow: 'row', parts }];
const above = (share: number, ...parts: Plan[]): Plan => [share, { flow: 'column', parts }];

/** The band of the plots and the image, if there are any. */
function picturePlan({ plots, image }: UiView['view'], height: number): Plan[] {
  const parts: Plan[] = [];
  if (plots.length > 0) parts.push([1, 'plot']);
  if (image) parts.push([1, 'image']);
  const rows = Math.max(
    plots.length > 0 ? clamp(height * 0.3, 8, 18) : 0,
    clamp((image?.height ?? 0) + 1, 3, height * 0.55),
  );
  return parts.length > 0 ? [beside(Math.floor(rows), ...parts)] : [];
}

function planFor(ui: UiView, { width, height }: Size): Plan {
  const { view, document, sessionIfAny: session } = ui;
  if (view.isZoomed || !session) return [1, session ? view.focus : 'source'];
  const plot = picturePlan(view, height);
  const rest = height - (plot[0]?.[0] ?? 0);
  const isBinary = view.format === 'binary';
  if (document!.isPal) {
    const displays: Plan[] = view.displays.length > 0 ? [[2, 'variables']] : [];
    const values = above(
      isBinary ? 3 : 2,
      ...displays,
      [4, 'registers'],
      [2, 'stack'],
      [3, 'memory'],
      [3, 'output'],
    );
    return above(1, beside(rest, [3, 'assembly'], values), ...plot);
  }
  if (width >= 120 && rest >= 24) {
    const values = above(isBinary ? 42 : 27, [5, 'variables'], [4, 'stack'], [4, 'registers']);
    const code = beside(rest * 0.74, [49, 'source'], [24, 'assembly'], values);
    return above(1, code, ...plot, beside(rest * 0.26, [49, 'output'], [51, 'memory']));
  }
  const code = beside(rest * 0.55, [5, 'source'], [3, 'assembly']);
  // A word in binary needs half the screen, which goes to the pane of values that is being looked at.
  const widened = ['registers', 'memory'].includes(view.focus) ? view.focus : 'variables';
  const pane = (share: number, name: PaneName): Plan => [
    isBinary && name === widened ? share * 3 : share,
    name,
  ];
  const values = beside(rest * 0.25, pane(5, 'variables'), [5, 'stack'], pane(6, 'registers'));
  const data = beside(rest * 0.2, [5, 'output'], pane(3, 'memory'));
  if (rest >= 17) return above(1, code, values, ...plot, data);
  // There is room for one band under the code. It always has the pane in focus.
  const third = ['stack', 'registers', 'memory'].includes(view.focus) ? view.focus : 'output';
  return above(1, code, ...plot, beside(rest * 0.35, [5, 'variables'], [11, third]));
}

function place([, content]: Plan, size: Size): Layout<PaneName> {
  if (typeof content === 'string') return { ...size, leaf: content };
  const axis = content.flow === 'row' ? 'width' : 'height';
  const total = content.parts.reduce((sum, [share]) => sum + share, 0);
  let [shared, used] = [0, 0];
  const parts = content.parts.map((part) => {
    const length = Math.round((size[axis] * (shared += part[0])) / total) - used;
    used += length;
    return place(part, { ...size, [axis]: length });
  });
  return { ...size, flow: content.flow, parts };
}

export const arrange = (ui: UiView, size: Size): Layout<PaneName> => place(planFor(ui, size), size);
