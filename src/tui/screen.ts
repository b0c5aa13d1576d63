/** Turns the state of the UI into plain data: boxes of styled lines, each cut to its size. */
import { arrange, type Layout } from './layout.js';
import { assemblyPane } from './panes/assembly.js';
import { footer } from './panes/footer.js';
import { memoryPane } from './panes/memory.js';
import { outputPane } from './panes/output.js';
import type { Area, Pane, PaneContent } from './panes/pane.js';
import { choicesPane, previewPane } from './panes/picker.js';
import { plotPane } from './panes/plot.js';
import { registersPane } from './panes/registers.js';
import { sourcePane } from './panes/source.js';
import { stackPane } from './panes/stack.js';
import { variablesPane } from './panes/variables.js';
import type { Size } from './state/options.js';
import type { Picker } from './state/picker.js';
import { type Page, type PaneName, PANES } from './state/view.js';
import type { Workbench } from './state/workbench.js';
import { fit, type Line, lineWidth, styled, trimEnd } from './text/line.js';
import { clamp } from './text/numbers.js';

export interface Panel {
  readonly lines: readonly Line[];
  /** Whether a line runs down its left side, below its first row. */
  readonly hasEdge: boolean;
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
};

/** The top left corner of a box. Unless that is at the screen's edge, a line runs down from it. */
type Corner = '─' | '┬' | '├';

interface Slot extends Size {
  readonly corner: Corner;
}

/** Ink's time for a frame grows with every character, so the blanks that end a row are left out. */
function box(lines: readonly Line[], { width, height }: Size, hasEdge = false): Screen {
  const fitted = lines
    .slice(0, height)
    .map((line, row) => trimEnd(fit(line, width - Number(hasEdge && row > 0))));
  return { width, height, leaf: { lines: fitted, hasEdge } };
}

function framed(title: Line, slot: Slot, isFocused: boolean, draw: (area: Area) => PaneContent): Screen {
  const hasEdge = slot.corner !== '─';
  const { detail, lines } = draw({
    width: slot.width - Number(hasEdge),
    height: slot.height - 1,
    isFocused,
  });
  const heading = [styled(slot.corner, 'faint'), ...title, styled(detail ? ` ${detail} ` : ' ', 'faint')];
  const rule = styled(
    (isFocused ? '━' : '─').repeat(Math.max(0, slot.width - lineWidth(heading))),
    isFocused ? 'number' : 'faint',
  );

  return box([[...heading, rule], ...lines], slot, hasEdge);
}

function drawPanes(bench: Workbench, layout: Layout<PaneName>, corner: Corner = '─'): Screen {
  if ('parts' in layout) {
    const later = layout.flow === 'row' ? '┬' : corner === '─' ? '─' : '├';
    const parts = layout.parts.map((part, index) => drawPanes(bench, part, index === 0 ? corner : later));
    return { ...layout, parts };
  }
  const name = layout.leaf;
  const isFocused = bench.view.focus === name;
  const title = [
    styled(` ${PANES.indexOf(name) + 1} `, 'faint'),
    styled(name[0]!.toUpperCase() + name.slice(1), isFocused ? 'focus' : 'strong'),
  ];
  return framed(title, { ...layout, corner }, isFocused, (area) => panes[name](bench, area));
}

function drawPage(page: Page, size: Size): Screen {
  return framed([styled(` ${page.title}`, 'focus')], { ...size, corner: '─' }, true, ({ width, height }) => {
    const lines = page.lines(width - 1);
    page.top = clamp(page.top, 0, lines.length - height);
    const shown = lines.slice(page.top, page.top + height).map((line) => [styled(' '), ...line]);
    const detail = `${page.top + 1}–${page.top + shown.length} of ${lines.length}`;
    return { detail: lines.length > height ? detail : undefined, lines: shown };
  });
}

function drawPicker(picker: Picker, { width, height }: Size): Screen {
  const listWidth = clamp(Math.round(width * 0.36), 20, 56);
  const list: Slot = { width: listWidth, height, corner: '─' };
  const preview: Slot = { width: width - listWidth, height, corner: '┬' };
  const parts = [
    framed([styled(' Pendulum', 'focus')], list, true, (area) => choicesPane(picker, area)),
    framed([styled(` ${picker.chosen?.label ?? 'Preview'}`, 'strong')], preview, false, (area) =>
      previewPane(picker, area),
    ),
  ];
  return { width, height, flow: 'row', parts };
}

function drawBody(bench: Workbench, size: Size): Screen {
  if (bench.picker) return drawPicker(bench.picker, size);
  return bench.view.page ? drawPage(bench.view.page, size) : drawPanes(bench, arrange(bench, size));
}

export function drawScreen(bench: Workbench, size: Size): Screen {
  const { width, height } = size;
  if (width < SMALLEST.width || height < SMALLEST.height)
    return box([[styled('The window is too small.')]], size);
  const rows = footer(bench, width);
  const parts = [
    drawBody(bench, { width, height: height - rows.length }),
    box(rows, { width, height: rows.length }),
  ];
  return { width, height, flow: 'column', parts };
}
