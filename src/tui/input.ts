/** Hands each key to whatever is on top: the prompt, a page of text, the picker or the panes. */
import { closeRegion } from './actions/looking.js';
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
  const line = editor.submit();
  if (/^(help|h|\?)$/.test(line)) dispatch(bench, '?');
  else runCommand(bench, line);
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
  if (key === 'ctrl-c') bench.tell('nothing is running; q or Ctrl-C again quits');
  else if (view.isZoomed) view.isZoomed = false;
  else if (view.opened) closeRegion(bench);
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
  binding?.press(bench, binding.keys.indexOf(key));
}

export function press(bench: Workbench, key: string): void {
  const wasWarned = bench.notice?.text.includes('Ctrl-C again');
  bench.notice = undefined;
  try {
    if (key === 'ctrl-c' && wasWarned) bench.host.quit();
    else dispatch(bench, key);
  } catch (error) {
    bench.refuse(error);
  }
}
