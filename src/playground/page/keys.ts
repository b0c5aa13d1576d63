/** The terminal debugger's keys. They apply wherever the user is not typing. */
import type { Direction } from '../../../simulator/probe.js';
import { MOTION_KEYS, requestForKey } from '../../debug/keys.js';
import type { MachineCommand } from '../protocol.js';
import { byId, element, onClick } from './dom.js';
import { goTo } from './time-bar.js';

export interface KeyActions {
  send(command: MachineCommand): void;
  togglePlay(): void;
  turnRound(): void;
  toCursor(direction: Direction): void;
  seekChange(direction: Direction): void;
  toggleBreakpoint(): void;
}

interface Binding {
  readonly keys: readonly string[];
  readonly label?: string;
  readonly does: string;
  /** The direction is forward for the first key. */
  press(direction: Direction, key: string): void;
}

function bindingsOf(actions: KeyActions): Binding[] {
  const { send } = actions;
  const step = (key: string) => send({ kind: 'move', request: requestForKey(key)! });
  return [
    ...MOTION_KEYS.map(({ key, does }): Binding => ({
      keys: [key, key.toUpperCase()],
      does,
      press: (_, pressed) => step(pressed),
    })),
    {
      keys: ['ArrowRight', 'ArrowLeft'],
      label: '→ ←',
      does: 'one statement',
      press: (way) => step(way > 0 ? 's' : 'S'),
    },
    { keys: ['t', 'T'], does: "to the cursor's line", press: actions.toCursor },
    {
      keys: ['w', 'W'],
      does: 'to where the selected value changes; after a violation, to its cause',
      press: actions.seekChange,
    },
    { keys: ['End', 'Home'], does: 'to the end, to the start', press: (way) => send(goTo(way * Infinity)) },
    { keys: [' '], label: 'Space', does: 'play or pause', press: actions.togglePlay },
    { keys: ['r'], does: 'play the other way', press: actions.turnRound },
    { keys: ['+', '-'], does: 'play faster, slower', press: (steps) => send({ kind: 'speed', steps }) },
    {
      keys: ['m', "'"],
      does: 'mark this cycle, go to the mark',
      press: (way) => send({ kind: way > 0 ? 'mark' : 'to-mark' }),
    },
    {
      keys: ['b', 'F9'],
      does: "a breakpoint on the cursor's line; F9 works while typing",
      press: actions.toggleBreakpoint,
    },
    {
      keys: ['x'],
      does: 'signed, unsigned, hex, binary, fraction',
      press: () => send({ kind: 'next-format' }),
    },
    { keys: ['?'], does: 'this list', press: () => byId<HTMLDialogElement>('keys').showModal() },
  ];
}

const WHILE_TYPING = {
  Esc: 'stop, and leave the editor',
  'Ctrl-Enter': 'continue, also while typing',
  F8: 'the next error, while typing',
};

const TYPED_IN = 'textarea, select, input:not([type=range], [type=checkbox]), #editor .cm-content';

/** A control keeps the keys that work it, and a pane those that scroll it. */
function isTakenBy(target: Element, key: string): boolean {
  if (target.matches(TYPED_IN)) return key !== 'F9';
  if (key === ' ') return target.matches('button, input[type=checkbox]');
  return /^(Arrow|Home|End)/.test(key) && target.matches('input, pre, .cm-content');
}

export function setUpKeys(actions: KeyActions): void {
  const bindings = bindingsOf(actions);
  const dialog = byId<HTMLDialogElement>('keys');
  const listed = [
    ...bindings.map(({ keys, label, does }) => [label ?? keys.join(' '), does]),
    ...Object.entries(WHILE_TYPING),
  ];
  byId('key-list').append(
    ...listed.flatMap(([keys = '', does = '']) => [element('dt', '', keys), element('dd', '', does)]),
  );
  onClick('help', () => dialog.showModal());
  onClick('close-keys', () => dialog.close());

  addEventListener('keydown', (event) => {
    const { key, ctrlKey, metaKey, altKey } = event;
    const target = event.target as HTMLElement;
    if (dialog.open) return;
    if (key === 'Escape') {
      actions.send({ kind: 'stop' });
      if (target.matches(TYPED_IN)) byId('slider').focus({ preventScroll: true });
      return;
    }
    const continues = key === 'Enter' && (ctrlKey || metaKey);
    if (!continues && (ctrlKey || metaKey || altKey || isTakenBy(target, key))) return;
    const pressed = continues ? 'c' : key;
    const binding = bindings.find(({ keys }) => keys.includes(pressed));
    if (!binding) return;
    event.preventDefault();
    binding.press(binding.keys[0] === pressed ? 1 : -1, pressed);
  });
}
