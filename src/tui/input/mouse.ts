import { cursorMoved } from '../actions/looking.js';
import { go } from '../actions/moving.js';
import { toggleStop } from '../actions/stopping.js';
import { panelAt, type Screen } from '../screen/screen.js';
import type { UiState } from '../state/ui-state.js';
import type { Mouse } from './input-decoder.js';

const ROWS_PER_NOTCH = 3;

/** Acts on what the screen showed under the pointer. */
export function useMouse(ui: UiState, screen: Screen, { x, y, wheel }: Mouse): void {
  const { view, picker } = ui;
  const found = panelAt(screen, x, y);
  if (!found) return;
  const { owner, pick } = found.panel;
  const hit = wheel ? undefined : pick?.(found.x, found.y);
  const rows = (wheel ?? 0) * ROWS_PER_NOTCH;
  if (owner === 'timeline') {
    if (hit) go(ui, { kind: 'goto', cycle: hit.index, settle: true });
  } else if (owner === 'page') {
    if (view.page) view.page.top += rows;
  } else if (owner === 'picker') {
    if (picker && hit) picker.cursor.index = hit.index;
    else picker?.cursor.scrollBy(rows);
  } else if (owner) {
    if (wheel) view.cursors[owner].scrollBy(rows);
    else view.focus = owner;
    if (hit) view.cursors[owner].index = hit.index;
    if (wheel || hit) cursorMoved(ui, owner);
    if (hit?.isGutter) toggleStop(ui);
  }
}
