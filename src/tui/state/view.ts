import type { NumberFormat } from '../../debug/data/numbers.js';
import type { Region } from '../../debug/data/values.js';
import type { PictureShape } from '../../debug/inspect/picture.js';
import type { SourceFile } from '../../text/source.js';
import type { Line } from '../text/line.js';
import type { Scale } from '../text/plot.js';
import { Cursor } from './cursor.js';

/** In the order of their number keys. */
export const PANES = [
  'source',
  'assembly',
  'variables',
  'stack',
  'registers',
  'memory',
  'output',
  'plot',
  'image',
] as const;

export type PaneName = (typeof PANES)[number];

/** What the image's scale is kept under. No array has this name. */
export const IMAGE_SCALE = ' image';

/** An array by the text that names it, since a local one comes and goes, or else some bare memory. */
export type ArrayChoice = string | Region;

/** Text that covers the panes until it is closed. */
export interface Page {
  readonly title: string;
  readonly lines: (width: number) => readonly Line[];
  top: number;
}

/** What the person has chosen to look at. None of it affects the machine. */
export class View {
  focus: PaneName = 'source';
  isZoomed = false;
  format: NumberFormat = 'signed';
  readonly cursors = Object.fromEntries(PANES.map((name) => [name, new Cursor()])) as Record<
    PaneName,
    Cursor
  >;
  /** The file in the source pane. */
  source: SourceFile | undefined;
  /** How many characters of each line of text are scrolled out of view. */
  column = 0;
  /** Whether the output pane keeps to its last line. */
  followsOutput = true;
  /** The array that the memory pane shows word by word. */
  opened: ArrayChoice | undefined;
  /** The expressions that the variables pane always shows. */
  displays: string[] = [];
  plots: string[] = [];
  /** Several arrays are added up. */
  image: (PictureShape & { readonly arrays: readonly string[]; readonly height: number }) | undefined;
  /** Those of the plots and the image. They only ever grow, so that a change of height is a change of value. */
  readonly scales = new Map<string, Scale>();
  page: Page | undefined;
  searched = '';

  /** The index of the frame whose variables are shown. */
  get frame(): number {
    return this.cursors.stack.index;
  }

  /** The line of the source cursor. */
  get line(): number {
    return this.cursors.source.index + 1;
  }

  show(source: SourceFile, line: number): void {
    this.source = source;
    this.cursors.source.index = Math.max(0, line - 1);
  }
}
