/** Hands each key to whatever is on top: the prompt, a page of text, the picker or the panes. */
import { closeArray } from './actions/looking.js';
import { completeCommand } from './commands/completion.js';
import { runCommand } from './commands/index.js';
import { KEY_GROUPS } from './keys.js';
import type { Picker } from './state/picker.js';
import type { Page } from './state/view.js';
import type { Workbench } from './state/workbench.js';

const bindings = Object.values(KEY_GROUPS).flat();

const isCancel = (key: string) => key === 'escape' || key === 'ctrl-c';

function pressAtPrompt(bench: Workbench, key: string): void {
  const { editor } = bench;
  if (key === 'tab') return completeCommand(bench);
  const closes = key === 'enter' || isCancel(key) || (key === 'backspace' && editor.text === '');
  if (!closes) return editor.press(key);
  bench.isPrompting = false;
  if (key !== 'enter') return;
  runCommand(bench, editor.submit());
}

function pressInPicker(bench: Workbench, picker: Picker, key: string): void {
  if (key === 'escape' && picker.filter !== '') picker.filter = '';
  else if (isCancel(key) && bench.document) bench.picker = undefined;
  else if (isCancel(key) || (key === 'q' && !picker.couldBeTyping(key))) bench.host.quit();
  // What matches no listed file is taken for a path.
  else if (key === 'enter') runCommand(bench, `open ${picker.chosen?.path ?? picker.filter}`);
  else picker.press(key);
}

const PAGE_MOVES = new Map(
  Object.entries({
    up: -1,
    k: -1,
    down: 1,
    j: 1,
    'page-up': -16,
    'page-down': 16,
    ' ': 16,
    home: -1e9,
    end: 1e9,
  }),
);

/** Gives false if the key is for the panes beneath. */
function pressOnPage(bench: Workbench, page: Page, key: string): boolean {
  const distance = PAGE_MOVES.get(key);
  if (distance === undefined) bench.view.page = undefined;
  else page.top += distance;
  return distance !== undefined || isCancel(key) || ['q', '?', 'enter'].includes(key);
}

function cancel(bench: Workbench, key: string): void {
  const { view } = bench;
  bench.isAboutToQuit = key === 'ctrl-c';
  if (bench.isAboutToQuit) bench.tell('nothing is running; q or Ctrl-C again quits');
  else if (view.isZoomed) view.isZoomed = false;
  else if (view.opened) closeArray(bench);
}

function dispatch(bench: Workbench, key: string): void {
  if (key === 'ctrl-z') return bench.host.suspend();
  if (key === 'ctrl-l') return bench.host.repaint();
  if (isCancel(key) && bench.runner.isBusy) return bench.runner.cancel();
  if (bench.isPrompting) return pressAtPrompt(bench, key);
  if (bench.picker) return pressInPicker(bench, bench.picker, key);
  if (bench.view.page && pressOnPage(bench, bench.view.page, key)) return;
  if (isCancel(key)) return cancel(bench, key);
  const binding = bindings.find(({ keys }) => keys.includes(key));
  const index = binding?.keys.indexOf(key) ?? -1;
  if (binding?.commands) runCommand(bench, binding.commands[index]!);
  else binding?.press?.(bench, index);
}

/** Does something that a person asked for, now or when the motion that was asked for just before it has ended. */
export function act(bench: Workbench, action: () => void, isUrgent = false): void {
  const attempt = () => {
    bench.notice = undefined;
    try {
      action();
    } catch (error) {
      bench.refuse(error);
    }
  };
  if (isUrgent) bench.typeAhead.clear();
  if (!bench.isMoving) bench.typeAhead.noteIdleInput();
  else if (!isUrgent && bench.typeAhead.hold(attempt, bench.runner.age)) return;
  attempt();
}

export function press(bench: Workbench, key: string): void {
  const quits = key === 'ctrl-c' && bench.isAboutToQuit;
  bench.isAboutToQuit = false;
  act(bench, () => (quits ? bench.host.quit() : dispatch(bench, key)), isCancel(key));
}

/** Pasted text is never keys. Several lines are a command each, and one goes into the prompt. */
export function paste(bench: Workbench, text: string): void {
  const { editor, picker } = bench;
  const lines = text.replaceAll('\t', ' ').split('\n');
  if (picker) return void (picker.filter += lines[0]);
  const isScript = lines.length > 1 && (bench.isPrompting || text.startsWith(':'));
  if (!bench.isPrompting) editor.reset();
  bench.typeAhead.noteIdleInput();
  for (const line of isScript
    ? lines.filter((each, index) => index === 0 || each.trim() !== '')
    : lines.slice(0, 1)) {
    act(bench, () => {
      for (const character of editor.text === '' ? line.replace(/^\s*:/, '') : line) editor.press(character);
      bench.isPrompting = !isScript;
      if (isScript) runCommand(bench, editor.submit());
    });
  }
}
