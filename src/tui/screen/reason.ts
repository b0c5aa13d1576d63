/** The session's reason for the last stop, with the keys that help from there. */
import { selection } from '../state/selection.js';
import type { UiView } from '../state/ui-view.js';
import { type Segment, styled } from '../text/line.js';

function failureAdvice(ui: UiView): string {
  const { failure, direction, input } = ui.session;
  if (direction < 0) return 'c goes forward; :restart drops the edits';
  if (failure!.diagnostic.code === 'input-exhausted')
    return `give it ${input.length === 0 ? '' : 'more '}input with :input FILE, or start with --input FILE`;
  const selected = failure!.culprit && selection(ui);
  return selected?.place ? `W goes back to what last changed \`${selected.name}\`` : 'S steps back';
}

export function reasonOf(ui: UiView): Segment {
  const { session, playback, speed, view } = ui;
  if (playback === 'playing')
    return styled(`playing at ${speed.label}: + and - change speed, r turns round, Space pauses`);
  if (playback === 'paused') return styled('paused', 'warning');
  if (!session.halt) return styled('running: Esc interrupts');
  const text = session.describe(view.format);
  const { reason } = session.halt;
  if (reason === 'violation' || reason === 'fault') return styled(`${text}: ${failureAdvice(ui)}`, 'error');
  if (reason === 'finished' || reason === 'change' || (reason === 'start' && session.edits.length > 0))
    return styled(text, 'strong');
  return styled(text, ['arrived', 'start', 'returned'].includes(reason) ? undefined : 'warning');
}
