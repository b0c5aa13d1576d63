/** Every key, with its line of the help. */
import type { Direction } from '../../../simulator/probe.js';
import { MOTION_KEYS } from '../../debug/keys.js';
import {
  activate,
  cursorMoved,
  focusNext,
  focusPane,
  nextDiagnostic,
  nextFile,
  nextFormat,
  togglePlot,
} from '../actions/looking.js';
import { move, runTo, seekChange, togglePlay, turnRound } from '../actions/moving.js';
import { toggleStop } from '../actions/stopping.js';
import { Picker } from '../state/picker.js';
import type { UiState } from '../state/ui-state.js';
import { PANES } from '../state/view.js';

export interface Binding {
  readonly keys: readonly string[];
  /** How the help writes the keys. */
  readonly label: string;
  readonly does: string;
  /** `index` tells which of the keys it was. */
  readonly press?: (ui: UiState, index: number) => void;
  /** For keys that are short for commands: the command of each. */
  readonly commands?: readonly string[];
}

const SCROLL_COLUMNS = 16;

const binding = (keys: string, does: string, press: Binding['press'], label?: string): Binding => ({
  keys: keys.split(' ').map((key) => (key === 'space' ? ' ' : key)),
  label: label ?? keys,
  does,
  press,
});

/** The first key goes forward and the second backward. */
const pair = (keys: string, does: string, go: (ui: UiState, direction: Direction) => void, label?: string) =>
  binding(keys, does, (ui, index) => go(ui, index === 0 ? 1 : -1), label);

const shortFor = (keys: string, does: string, ...commands: string[]): Binding => ({
  ...binding(keys, does, undefined),
  commands,
});

function prompt(ui: UiState, text = ''): void {
  ui.isPrompting = true;
  ui.editor.reset(text);
}

function changeSpeed(ui: UiState, steps: number): void {
  ui.speed.change(steps);
  ui.tell(`Space plays at ${ui.speed.label}`);
}

function moveCursor(ui: UiState, key: string): void {
  const { view } = ui;
  view.cursors[view.focus].press(key);
  cursorMoved(ui, view.focus);
}

const cursorKeys = (keys: string, does: string, label: string) =>
  binding(keys, does, (ui, index) => moveCursor(ui, keys.split(' ')[index]!), label);

export const KEY_GROUPS: Readonly<Record<string, readonly Binding[]>> = {
  'Move (with Shift: backward)': [
    ...MOTION_KEYS.map(({ key, motion, does }) =>
      pair(`${key} ${key.toUpperCase()}`, does, (ui, way) => move(ui, motion, way)),
    ),
    pair('t T', 'to the cursor', runTo),
    pair('w W', 'to where the selected value changes', seekChange),
    pair(
      'right left',
      'a statement; in the assembly, an instruction',
      (ui, way) => move(ui, ui.view.focus === 'assembly' ? 'instruction' : 'statement', way),
      '→ ←',
    ),
    binding('space', 'play or pause', togglePlay, 'Space'),
    binding('r', 'turn time round', turnRound),
    binding('+ = - _', 'play faster, slower', (ui, index) => changeSpeed(ui, index < 2 ? 1 : -1), '+ -'),
    shortFor("m '", 'mark this cycle, go to the mark', 'mark', 'goto mark'),
    binding('b', 'a breakpoint, or a watchpoint on a value', toggleStop),
  ],
  Look: [
    pair('tab shift-tab', 'the next pane; with Shift, the last', focusNext, 'Tab'),
    binding('1 2 3 4 5 6 7 8 9', 'a pane by its number', (ui, index) => focusPane(ui, PANES[index]!), '1…9'),
    cursorKeys('up down k j', 'move the cursor', '↑ ↓ k j'),
    cursorKeys('page-up page-down home end', 'by a page; Home and End go all the way', 'PgUp PgDn'),
    pair(
      '> <',
      'scroll long lines',
      ({ view }, way) => void (view.column = Math.max(0, view.column + way * SCROLL_COLUMNS)),
    ),
    binding('enter', 'open an array; go to what printed a line', activate, 'Enter'),
    shortFor('.', 'the cursor back to the machine', 'frame 0'),
    binding('z', 'zoom the pane', ({ view }) => void (view.isZoomed = !view.isZoomed)),
    binding('x', 'signed, unsigned, hex, binary, fraction', nextFormat),
    binding('p', 'plot the selected array', togglePlot),
    shortFor('h', 'the heat gutter: where cycles go', 'heat'),
    pair('] [', "the program's other files", nextFile),
    binding('e', 'the next error or warning', nextDiagnostic),
    binding('/', 'find text', (ui) => prompt(ui, 'find ')),
  ],
  Other: [
    binding(':', 'the prompt: ↑ recalls, Tab completes', (ui) => prompt(ui)),
    binding('o', 'open a file', (ui) => void (ui.picker = new Picker())),
    shortFor('?', 'this help; :help COMMAND says more', 'help'),
    binding('q', 'quit; Esc and Ctrl-C interrupt a run', ({ host }) => host.quit()),
  ],
};
