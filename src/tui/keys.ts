/** Every key, with its line of the help. */
import type { Direction } from '../../simulator/probe.js';
import { MOTION_KEYS } from '../debug/keys.js';
import {
  activate,
  cursorMoved,
  focusNext,
  focusPane,
  nextDiagnostic,
  nextFile,
  nextFormat,
  togglePlot,
} from './actions/looking.js';
import { move, runTo, seekChange, togglePlay, turnRound } from './actions/moving.js';
import { toggleStop } from './actions/stopping.js';
import { Picker } from './state/picker.js';
import { PANES } from './state/view.js';
import type { Workbench } from './state/workbench.js';

export interface Binding {
  readonly keys: readonly string[];
  /** How the help writes the keys. */
  readonly label: string;
  readonly does: string;
  /** `index` tells which of the keys it was. */
  readonly press?: (bench: Workbench, index: number) => void;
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
const pair = (
  keys: string,
  does: string,
  go: (bench: Workbench, direction: Direction) => void,
  label?: string,
) => binding(keys, does, (bench, index) => go(bench, index === 0 ? 1 : -1), label);

const shortFor = (keys: string, does: string, ...commands: string[]): Binding => ({
  ...binding(keys, does, undefined),
  commands,
});

function prompt(bench: Workbench, text = ''): void {
  bench.isPrompting = true;
  bench.editor.reset(text);
}

function changeSpeed(bench: Workbench, steps: number): void {
  bench.speed.change(steps);
  bench.tell(`Space plays at ${bench.speed.label}`);
}

function moveCursor(bench: Workbench, key: string): void {
  const { view } = bench;
  view.cursors[view.focus].press(key);
  cursorMoved(bench, view.focus);
}

const cursorKeys = (keys: string, does: string, label: string) =>
  binding(keys, does, (bench, index) => moveCursor(bench, keys.split(' ')[index]!), label);

export const KEY_GROUPS: Readonly<Record<string, readonly Binding[]>> = {
  'Move (with Shift: backward)': [
    ...MOTION_KEYS.map(({ key, motion, does }) =>
      pair(`${key} ${key.toUpperCase()}`, does, (bench, way) => move(bench, motion, way)),
    ),
    pair('t T', 'to the cursor', runTo),
    pair('w W', 'to where the selected value changes', seekChange),
    pair(
      'right left',
      'a statement; in the assembly, an instruction',
      (bench, way) => move(bench, bench.view.focus === 'assembly' ? 'instruction' : 'statement', way),
      '→ ←',
    ),
    binding('space', 'play or pause', togglePlay, 'Space'),
    binding('r', 'turn time round', turnRound),
    binding(
      '+ = - _',
      'play faster, slower',
      (bench, index) => changeSpeed(bench, index < 2 ? 1 : -1),
      '+ -',
    ),
    shortFor("m '", 'mark this cycle, go to the mark', 'mark', 'goto mark'),
    binding('b', 'a breakpoint, or a watchpoint on a value', toggleStop),
  ],
  Look: [
    pair('tab shift-tab', 'the next pane; with Shift, the last', focusNext, 'Tab'),
    binding(
      '1 2 3 4 5 6 7 8 9',
      'a pane by its number',
      (bench, index) => focusPane(bench, PANES[index]!),
      '1…9',
    ),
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
    binding('/', 'find text', (bench) => prompt(bench, 'find ')),
  ],
  Other: [
    binding(':', 'the prompt: ↑ recalls, Tab completes', (bench) => prompt(bench)),
    binding('o', 'open a file', (bench) => void (bench.picker = new Picker())),
    shortFor('?', 'this help; :help COMMAND says more', 'help'),
    binding('q', 'quit; Esc and Ctrl-C interrupt a run', ({ host }) => host.quit()),
  ],
};
