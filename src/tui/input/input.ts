/** Hands each key to whatever is on top: the prompt, a page of text, the picker or the panes. */
import { closeArray } from '../actions/looking.js';
import { completeCommand } from '../commands/completion.js';
import { runCommand } from '../commands/index.js';
import { KEY_GROUPS } from '../commands/keys.js';
import type { Picker } from '../state/picker.js';
import type { UiState } from '../state/ui-state.js';
import type { Page } from '../state/view.js';

const bindings = Object.values(KEY_GROUPS).flat();

const isCancel = (key: string) => key === 'escape' || key === 'ctrl-c';

function pressAtPrompt(ui: UiState, key: string): void {
  const { editor } = ui;
  if (key === 'tab') return completeCommand(ui);
  const closes = key === 'enter' || isCancel(key) || (key === 'backspace' && editor.text === '');
  if (!closes) return editor.press(key);
  ui.isPrompting = false;
  if (key !== 'enter') return;
  runCommand(ui, editor.submit());
}

function pressInPicker(ui: UiState, picker: Picker, key: string): void {
  if (key === 'escape' && picker.filter !== '') picker.filter = '';
  else if (isCancel(key) && ui.document) ui.picker = undefined;
  else if (isCancel(key) || (key === 'q' && !picker.couldBeTyping(key))) ui.host.quit();
  // What matches no listed file is taken for a path.
  else if (key === 'enter') runCommand(ui, `open ${picker.chosen?.path ?? picker.filter}`);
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
function pressOnPage(ui: UiState, page: Page, key: string): boolean {
  const distance = PAGE_MOVES.get(key);
  if (distance === undefined) ui.view.page = undefined;
  else page.top += distance;
  return distance !== undefined || isCancel(key) || ['q', '?', 'enter'].includes(key);
}

function cancel(ui: UiState, key: string): void {
  const { view } = ui;
  ui.isAboutToQuit = key === 'ctrl-c';
  if (ui.isAboutToQuit) ui.tell('nothing is running; q or Ctrl-C again quits');
  else if (view.isZoomed) view.isZoomed = false;
  else if (view.opened) closeArray(ui);
}

function dispatch(ui: UiState, key: string): void {
  if (key === 'ctrl-z') return ui.host.suspend();
  if (key === 'ctrl-l') return ui.host.repaint();
  if (isCancel(key) && ui.runner.isBusy) return ui.runner.cancel();
  if (ui.isPrompting) return pressAtPrompt(ui, key);
  if (ui.picker) return pressInPicker(ui, ui.picker, key);
  if (ui.view.page && pressOnPage(ui, ui.view.page, key)) return;
  if (isCancel(key)) return cancel(ui, key);
  const binding = bindings.find(({ keys }) => keys.includes(key));
  const index = binding?.keys.indexOf(key) ?? -1;
  if (binding?.commands) runCommand(ui, binding.commands[index]!);
  else binding?.press?.(ui, index);
}

/** Does something that a person asked for, now or when the motion that was asked for just before it has ended. */
export function act(ui: UiState, action: () => void, isUrgent = false): void {
  const attempt = () => {
    ui.notice = undefined;
    try {
      action();
    } catch (error) {
      ui.refuse(error);
    }
  };
  if (isUrgent) ui.typeAhead.clear();
  if (!ui.isMoving) ui.typeAhead.noteIdleInput();
  else if (!isUrgent && ui.typeAhead.hold(attempt, ui.runner.age)) return;
  attempt();
}

export function press(ui: UiState, key: string): void {
  const quits = key === 'ctrl-c' && ui.isAboutToQuit;
  ui.isAboutToQuit = false;
  act(ui, () => (quits ? ui.host.quit() : dispatch(ui, key)), isCancel(key));
}

/** Pasted text is never keys. Several lines are a command each, and one goes into the prompt. */
export function paste(ui: UiState, text: string): void {
  const { editor, picker } = ui;
  const lines = text.replaceAll('\t', ' ').split('\n');
  if (picker) return void (picker.filter += lines[0]);
  const isScript = lines.length > 1 && (ui.isPrompting || text.startsWith(':'));
  if (!ui.isPrompting) editor.reset();
  ui.typeAhead.noteIdleInput();
  for (const line of isScript
    ? lines.filter((each, index) => index === 0 || each.trim() !== '')
    : lines.slice(0, 1)) {
    act(ui, () => {
      for (const character of editor.text === '' ? line.replace(/^\s*:/, '') : line) editor.press(character);
      ui.isPrompting = !isScript;
      if (isScript) runCommand(ui, editor.submit());
    });
  }
}
