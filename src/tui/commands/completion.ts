import { Program } from '../../run/program.js';
import type { Workbench } from '../state/workbench.js';
import { NUMBER_FORMATS } from '../text/numbers.js';
import { commandNames, findCommand } from './index.js';

const namesOf = (items: readonly { name: string }[] = []) => items.map(({ name }) => name);

function candidatesAfter(
  { debugging, document, view, sources }: Workbench,
  command: string | undefined,
): readonly string[] {
  const session = debugging?.session;
  const checked = document?.program instanceof Program ? document.program.checked : undefined;
  const values = [...Object.keys(session?.variables(view.frame) ?? {}), ...namesOf(session?.guide.regions)];
  switch (command) {
    case 'goto':
      return [...(debugging?.marks.keys() ?? []), 'start', 'end'];
    case 'format':
      return NUMBER_FORMATS;
    case 'test':
      return namesOf(checked?.tests);
    case 'plot':
      return namesOf(session?.guide.regions.filter(({ kind }) => kind !== 'word'));
    case 'print':
    case 'watch':
    case 'memory':
    case 'change':
    case 'reverse-change':
      return values;
    default:
      return [
        ...(checked ? namesOf(checked.routines) : (session?.machine.image.labels.keys() ?? [])),
        ...values,
        ...namesOf(sources),
      ];
  }
}

/** The names that the word before the cursor could become. */
export function completions(bench: Workbench): { stem: string; matches: string[] } {
  const typed = bench.editor.beforeCursor;
  const stem = /[^\s()]*$/.exec(typed)![0];
  const names =
    stem === typed ? commandNames : candidatesAfter(bench, findCommand(typed.split(' ')[0]!)?.names[0]);
  return { stem, matches: [...new Set(names)].filter((name) => name.startsWith(stem)) };
}

/** Types as much as all the completions share. */
export function completeCommand(bench: Workbench): void {
  const { stem, matches } = completions(bench);
  let shared = matches[0] ?? stem;
  while (!matches.every((name) => name.startsWith(shared))) shared = shared.slice(0, -1);
  for (const character of shared.slice(stem.length) + (matches.length === 1 ? ' ' : ''))
    bench.editor.press(character);
}
