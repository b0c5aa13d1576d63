import { panelsOf, type Screen } from '../screen/screen.js';
import type { UiState } from '../state/ui-state.js';

/** Drawing changes nothing, so what the next frame must know of this one is noted here. */
export function rememberShown({ view, picker }: UiState, screen: Screen): void {
  for (const { owner, viewport, scales } of panelsOf(screen)) {
    for (const [name, scale] of scales ?? []) view.scales.set(name, scale);
    if (!viewport || !owner || owner === 'timeline') continue;
    if (owner === 'page') view.page!.top = viewport.top;
    else if (owner === 'picker') picker!.cursor.remember(viewport);
    else view.cursors[owner].remember(viewport);
  }
}
