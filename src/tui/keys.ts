/** Every key, with its line of the help. */
import type { Direction } from '../../simulator/probe.js';
import type { Motion } from '../debug/navigator.js';
import {
  activate,
  focusNext,
  focusPane,
  nextDiagnostic,
  nextFile,
  nextFormat,
  selectFrame,
  togglePlot,
} from './actions/looking.js';
import { move, runTo, seekChange, togglePlay, turnRound } from './actions/moving.js';
import { toggleStop } from './actions/stopping.js';
import { runCommand } from './commands/index.js';
import { helpPage } from './help.js';
import { Picker } from './state/picker.js';
import { PANES } from './state/view.js';
import type { Workbench } from './state/workbench.js';

export interface Binding {
  readonly keys: readonly string[];
  /** How the help writes the keys. */
  readonly label: string;
  readonly does: string;
  /** `index` tells which of the keys it was. */
  readonly press: (bench: Workbench, index: number) => void;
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

const motion = (keys: string, does: string, kind: Motion) =>
  pair(keys, does, (bench, way) => move(bench, kind, way));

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
  if (view.focus === 'stack') selectFrame(bench, view.frame);
  if (view.focus === 'output') view.followsOutput = view.cursors.output.index >= bench.run.output.count - 1;
}

const cursorKeys = (keys: string, does: string, label: string) =>
  binding(keys, does, (bench, index) => moveCursor(bench, keys.split(' ')[index]!), label);

export const KEY_GROUPS: Readonly<Record<string, readonly Binding[]>> = {
  'Move (with Shift: backward)': [
    motion('i I', 'one instruction', 'instruction'),
    motion('s S', 'one statement', 'statement'),
    motion('n N', 'one statement, over calls', 'over'),
    motion('f F', 'out of the routine', 'out'),
    motion('c C', 'continue to a stop', 'continue'),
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
    binding("m '", 'mark this cycle, go to the mark', (bench, index) =>
      runCommand(bench, index ? 'goto mark' : 'mark'),
    ),
    binding('b', 'a breakpoint, or a watchpoint on a value', toggleStop),
  ],
  Look: [
    pair('tab shift-tab', 'the next pane; with Shift, the last', focusNext, 'Tab'),
    binding(
      '1 2 3 4 5 6 7 8',
      'a pane by its number',
      (bench, index) => focusPane(bench, PANES[index]!),
      '1…8',
    ),
    cursorKeys('up down k j', 'move the cursor', '↑ ↓ k j'),
    cursorKeys('page-up page-down home end', 'by a page; Home and End go all the way', 'PgUp PgDn'),
    pair(
      '> <',
      'scroll long lines',
      ({ view }, way) => void (view.column = Math.max(0, view.column + way * SCROLL_COLUMNS)),
    ),
    binding('enter', 'open an array; go to what printed a line', activate, 'Enter'),
    binding('.', 'the cursor back to the machine', (bench) => runCommand(bench, 'frame 0')),
    binding('z', 'zoom the pane', ({ view }) => void (view.isZoomed = !view.isZoomed)),
    binding('x', 'signed, unsigned, hex, binary, fraction', nextFormat),
    binding('p', 'plot the selected array', togglePlot),
    binding('h', 'the heat gutter: where cycles go', (bench) => runCommand(bench, 'heat')),
    pair('] [', "the program's other files", nextFile),
    binding('e', 'the next error or warning', nextDiagnostic),
    binding('/', 'find text', (bench) => prompt(bench, 'find ')),
  ],
  Other: [
    binding(':', 'the prompt: ↑ recalls, Tab completes', (bench) => prompt(bench)),
    binding('o', 'open a file', (bench) => void (bench.picker = new Picker())),
    binding('?', 'this help', ({ view }) => void (view.page = helpPage(KEY_GROUPS))),
    binding('q', 'quit; Esc and Ctrl-C interrupt a run', ({ host }) => host.quit()),
  ],
};
