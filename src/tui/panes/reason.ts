/** The session's reason for the last stop, with the keys that help from there. */
import { selection } from '../actions/selection.js';
import type { Workbench } from '../state/workbench.js';
import { type Segment, styled } from '../text/line.js';

function failureAdvice(bench: Workbench): string {
  const { failure, direction, input } = bench.run;
  if (direction < 0) return 'c goes forward; :restart drops the edits';
  if (failure!.diagnostic.code === 'input-exhausted')
    return `give it ${input.length === 0 ? '' : 'more '}input with :input FILE, or start with --input FILE`;
  const selected = failure!.culprit && selection(bench);
  return selected?.place ? `W goes back to what last changed \`${selected.name}\`` : 'S steps back';
}

export function reasonOf(bench: Workbench): Segment {
  const { run, playback, speed, view } = bench;
  if (playback === 'playing')
    return styled(`playing at ${speed.label}: + and - change speed, r turns round, Space pauses`);
  if (playback === 'paused') return styled('paused', 'warning');
  if (!run.halt) return styled('running: Esc interrupts');
  const text = run.describe(view.format);
  const { reason } = run.halt;
  if (reason === 'violation' || reason === 'fault')
    return styled(`${text}: ${failureAdvice(bench)}`, 'error');
  if (reason === 'finished' || reason === 'change' || (reason === 'start' && run.edits.length > 0))
    return styled(text, 'strong');
  return styled(text, ['arrived', 'start', 'returned'].includes(reason) ? undefined : 'warning');
}
