import type { DebugSession } from '../../debug/session.js';
import type { Speed } from '../../debug/speed.js';
import type { Scale } from '../text/plot.js';
import type { CursorView } from './cursor.js';
import type { LineEditor } from './line-editor.js';
import type { UiState } from './ui-state.js';
import type { PaneName, View } from './view.js';

type Moving =
  'run' | 'forward' | 'backward' | 'goto' | 'lastChange' | 'set' | 'setting' | 'measureLength' | 'heat';
type Stopping = 'addBreakpoint' | 'addWatchpoint' | 'remove' | 'stoppoints';

/** A session with nothing that moves it or changes it. */
export type SessionView = Omit<DebugSession, Moving | Stopping> & {
  readonly stoppoints: Pick<DebugSession['stoppoints'], 'all' | 'linesIn'>;
};

type Shown =
  | 'document'
  | 'picker'
  | 'heat'
  | 'direction'
  | 'notice'
  | 'isPrompting'
  | 'playback'
  | 'options'
  | 'sources';

/** What drawing may see of the UI. It has nothing to change it with. */
export interface UiView extends Readonly<Pick<UiState, Shown>> {
  readonly view: Readonly<Omit<View, 'show' | 'scales' | 'cursors'>> & {
    readonly scales: ReadonlyMap<string, Scale>;
    readonly cursors: Readonly<Record<PaneName, CursorView>>;
  };
  readonly editor: Readonly<Pick<LineEditor, 'text' | 'beforeCursor' | 'afterCursor'>>;
  readonly speed: Pick<Speed, 'label'>;
  readonly session: SessionView;
  readonly sessionIfAny: SessionView | undefined;
  readonly latestSession: SessionView | undefined;
}
