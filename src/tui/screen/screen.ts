/** Turns the state of the UI into plain data: boxes of styled lines, each cut to its size. */
import { clamp } from '../../debug/data/numbers.js';
import { assemblyPane } from '../panes/assembly.js';
import { imagePane } from '../panes/image.js';
import { memoryPane } from '../panes/memory.js';
import { outputPane } from '../panes/output.js';
import type { Area, Pane, PaneContent } from '../panes/pane.js';
import { choicesPane, previewPane } from '../panes/picker.js';
import { plotPane } from '../panes/plot.js';
import { registersPane } from '../panes/registers.js';
import { sourcePane } from '../panes/source.js';
import { stackPane } from '../panes/stack.js';
import { variablesPane } from '../panes/variables.js';
import type { Picker } from '../state/picker.js';
import type { UiView } from '../state/ui-view.js';
import { type Page, type PaneName, PANES } from '../state/view.js';
import { toAscii } from '../text/ascii.js';
import { fit, type Line, lineWidth, styled, trimEnd, type Size } from '../text/line.js';
import { footer } from './footer.js';
import { arrange, type Layout } from './layout.js';

export interface Panel extends Omit<PaneContent, 'detail'> {
  /** Whose cursor it shows, and who takes the mouse. */
  readonly owner?: PaneName | 'page' | 'picker' | 'timeline';
  /** Whether a line runs down its left side, below its first row. */
  readonly hasEdge: boolean;
  readonly isAscii?: boolean;
}

export type Screen = Layout<Panel>;

const SMALLEST: Size = { width: 39, height: 11 };

const panes: Record<PaneName, Pane> = {
  source: sourcePane,
  assembly: assemblyPane,
  variables: variablesPane,
  stack: stackPane,
  registers: registersPane,
  memory: memoryPane,
  output: outputPane,
  plot: plotPane,
  image: imagePane,
};

/** The top left corner of a box. Unless that is at the screen's edge, a line runs down from it. */
type Corner = '─' | '┬' | '├';

interface Slot extends Size {
  readonly corner: Corner;
}

/** Ink's time for a frame grows with every character, so the blanks that end a row are left out. */
function box(panel: Omit<Panel, 'hasEdge'>, { width, height }: Size, hasEdge = false): Screen {
  const lines = panel.lines
    .slice(0, height)
    .map((line, row) => trimEnd(fit(line, width - Number(hasEdge && row > 0))));
  return { width, height, leaf: { ...panel, lines, hasEdge } };
}

interface TitledSlot extends Slot {
  readonly title: Line;
  readonly owner?: Panel['owner'];
  readonly isFocused: boolean;
}

function framed(frame: TitledSlot, draw: (area: Area) => PaneContent): Screen {
  const { title, owner, isFocused, corner, width, height } = frame;
  const hasEdge = corner !== '─';
  const { detail, lines, pick, ...shown } = draw({
    width: width - Number(hasEdge),
    height: height - 1,
    isFocused,
  });
  const heading = [styled(corner, 'faint'), ...title, styled(detail ? ` ${detail} ` : ' ', 'faint')];
  const rule = styled(
    (isFocused ? '━' : '─').repeat(Math.max(0, width - lineWidth(heading))),
    isFocused ? 'number' : 'faint',
  );
  const pickInside = (x: number, y: number) =>
    x >= Number(hasEdge) && y > 0 ? pick?.(x - Number(hasEdge), y - 1) : undefined;
  return box({ ...shown, owner, lines: [[...heading, rule], ...lines], pick: pickInside }, frame, hasEdge);
}

function drawPanes(ui: UiView, layout: Layout<PaneName>, corner: Corner = '─'): Screen {
  if ('parts' in layout) {
    const later = layout.flow === 'row' ? '┬' : corner === '─' ? '─' : '├';
    const parts = layout.parts.map((part, index) => drawPanes(ui, part, index === 0 ? corner : later));
    return { ...layout, parts };
  }
  const name = layout.leaf;
  const isFocused = ui.view.focus === name;
  const title = [
    styled(` ${PANES.indexOf(name) + 1} `, 'faint'),
    styled(name[0]!.toUpperCase() + name.slice(1), isFocused ? 'focus' : 'strong'),
  ];
  return framed({ ...layout, title, owner: name, corner, isFocused }, (area) => panes[name](ui, area));
}

function drawPage(page: Page, size: Size): Screen {
  const title = [styled(` ${page.title}`, 'focus')];
  return framed({ ...size, title, owner: 'page', corner: '─', isFocused: true }, ({ width, height }) => {
    const all = page.lines(width - 1);
    const top = clamp(page.top, 0, all.length - height);
    const lines = all.slice(top, top + height).map((line) => [styled(' '), ...line]);
    const detail = all.length > height ? `${top + 1}–${top + lines.length} of ${all.length}` : undefined;
    return { detail, lines, viewport: { top, index: top, length: all.length, page: height } };
  });
}

function drawPicker(picker: Picker, { width, height }: Size): Screen {
  const listWidth = clamp(Math.round(width * 0.36), 20, 56);
  const list: Slot = { width: listWidth, height, corner: '─' };
  const preview: Slot = { width: width - listWidth, height, corner: '┬' };
  const parts = [
    framed({ ...list, title: [styled(' Pendulum', 'focus')], owner: 'picker', isFocused: true }, (area) =>
      choicesPane(picker, area),
    ),
    framed(
      { ...preview, title: [styled(` ${picker.chosen?.label ?? 'Preview'}`, 'strong')], isFocused: false },
      (area) => previewPane(picker, area),
    ),
  ];
  return { width, height, flow: 'row', parts };
}

function drawBody(ui: UiView, size: Size): Screen {
  if (ui.picker) return drawPicker(ui.picker, size);
  return ui.view.page ? drawPage(ui.view.page, size) : drawPanes(ui, arrange(ui, size));
}

function drawAll(ui: UiView, size: Size): Screen {
  const { width, height } = size;
  if (width < SMALLEST.width || height < SMALLEST.height)
    return box({ lines: [[styled('The window is too small.')]] }, size);
  const below = footer(ui, width);
  const parts = [
    drawBody(ui, { width, height: height - below.lines.length }),
    box({ ...below, owner: 'timeline' }, { width, height: below.lines.length }),
  ];
  return { width, height, flow: 'column', parts };
}

function inAscii(screen: Screen): Screen {
  if ('parts' in screen) return { ...screen, parts: screen.parts.map(inAscii) };
  return { ...screen, leaf: { ...screen.leaf, lines: screen.leaf.lines.map(toAscii), isAscii: true } };
}

export function drawScreen(ui: UiView, size: Size): Screen {
  return ui.options.isAscii ? inAscii(drawAll(ui, size)) : drawAll(ui, size);
}

export const panelsOf = (screen: Screen): Panel[] =>
  'parts' in screen ? screen.parts.flatMap(panelsOf) : [screen.leaf];

/** The panel at a cell, and where in it that cell is. */
export function panelAt(
  screen: Screen,
  x: number,
  y: number,
): { panel: Panel; x: number; y: number } | undefined {
  if (x < 0 || y < 0 || x >= screen.width || y >= screen.height) return undefined;
  if ('leaf' in screen) return { panel: screen.leaf, x, y };
  let [left, top] = [0, 0];
  for (const part of screen.parts) {
    const found = panelAt(part, x - left, y - top);
    if (found) return found;
    if (screen.flow === 'row') left += part.width;
    else top += part.height;
  }
  return undefined;
}
