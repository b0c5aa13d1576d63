import { NUMBER_FORMATS } from '../../debug/data/numbers.js';
import { Program } from '../../run/program.js';
import type { UiState } from '../state/ui-state.js';
import type { UiView } from '../state/ui-view.js';
import { commandNames, findCommand } from './index.js';

const namesOf = (items: readonly { name: string }[] = []) => items.map(({ name }) => name);

function candidatesAfter(
  { sessionIfAny: session, document, view, sources }: UiView,
  command = '',
): readonly string[] {
  const checked = document?.program instanceof Program ? document.program.checked : undefined;
  const values = namesOf(session && [...session.inspect.variables(view.frame), ...session.inspect.statics()]);
  if (['print', 'display', 'set', 'watch', 'memory', 'change', 'reverse-change'].includes(command))
    return values;
  if (command === 'plot' || command === 'image') return namesOf(session?.inspect.arrays(view.frame));
  const fixed: Partial<Record<string, readonly string[]>> = {
    goto: [...(session?.timeline.marks.keys() ?? []), 'start', 'end'],
    format: NUMBER_FORMATS,
    test: namesOf(checked?.tests),
    undisplay: view.displays,
    help: commandNames,
    mouse: ['on', 'off'],
  };
  const routines = checked ? namesOf(checked.routines) : (session?.machine.image.labels.keys() ?? []);
  return fixed[command] ?? [...routines, ...values, ...namesOf(sources)];
}

/** The names that the word before the cursor could become. */
export function completions(ui: UiView): { stem: string; matches: string[] } {
  const typed = ui.editor.beforeCursor;
  const stem = /[^\s()]*$/.exec(typed)![0];
  const names =
    stem === typed ? commandNames : candidatesAfter(ui, findCommand(typed.split(' ')[0]!)?.names[0]);
  return { stem, matches: [...new Set(names)].filter((name) => name.startsWith(stem)) };
}

/** Types as much as all the completions share. */
export function completeCommand(ui: UiState): void {
  const { stem, matches } = completions(ui);
  let shared = matches[0] ?? stem;
  while (!matches.every((name) => name.startsWith(shared))) shared = shared.slice(0, -1);
  for (const character of shared.slice(stem.length) + (matches.length === 1 ? ' ' : ''))
    ui.editor.press(character);
}
