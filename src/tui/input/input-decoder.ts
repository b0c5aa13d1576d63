import type { Key } from 'ink';

const NAMED = {
  upArrow: 'up',
  downArrow: 'down',
  leftArrow: 'left',
  rightArrow: 'right',
  pageUp: 'page-up',
  pageDown: 'page-down',
  home: 'home',
  end: 'end',
  return: 'enter',
  escape: 'escape',
  backspace: 'backspace',
  // Most terminals send Delete for the Backspace key.
  delete: 'backspace',
} satisfies Partial<Record<keyof Key, string>>;

const CONTROLS: Record<string, string> = {
  '\r': 'enter',
  '\n': 'enter',
  '\t': 'tab',
  '\b': 'backspace',
  '\x7f': 'backspace',
};

function nameOf(character: string): string {
  const code = character.charCodeAt(0);
  return CONTROLS[character] ?? (code < 0x20 ? `ctrl-${String.fromCharCode(code + 0x60)}` : character);
}

/** One name for each key in an event of Ink's, which hands over fast typing as a single string. */
function keyNames(input: string, key: Key): string[] {
  if (key.tab) return [key.shift ? 'shift-tab' : 'tab'];
  const named = Object.entries(NAMED).find(([flag]) => key[flag as keyof Key]);
  if (named) return [named[1]];
  if (key.ctrl) return [`ctrl-${input}`];
  const typed = [...input.replaceAll('\r\n', '\r')].map(nameOf);
  // Esc and a key in quick succession look like Alt with that key.
  return key.meta ? ['escape', ...typed] : typed;
}

/** A click of the left button, or a notch of the wheel: 1 is down. It counts from 0. */
export interface Mouse {
  readonly x: number;
  readonly y: number;
  readonly wheel?: 1 | -1;
}

/** A key by its name, the mouse, or a paste. */
export type Input = string | Mouse | { readonly pasted: string };

/** Ink passes on the sequences that it does not know, without their Esc. */
const [PASTE_START, PASTE_END] = ['[200~', '[201~'];
const MOUSE = /^\[<(\d+);(\d+);(\d+)([Mm])$/;
const [LEFT_BUTTON, WHEEL_UP, WHEEL_DOWN] = [0, 64, 65];

const PASTED_AS: Readonly<Record<string, string>> = { enter: '\n', tab: '\t' };

export class InputDecoder {
  #pasted: string | undefined;

  decode(input: string, key: Key): Input[] {
    if (this.#pasted !== undefined) return this.#decodePaste(input, key);
    if (input === PASTE_START) return ((this.#pasted = ''), []);
    const [, button, column, row, change] = MOUSE.exec(input) ?? [];
    if (!change) return input === PASTE_END ? [] : keyNames(input, key);
    const place = { x: Number(column) - 1, y: Number(row) - 1 };
    if (Number(button) === WHEEL_UP) return [{ ...place, wheel: -1 }];
    if (Number(button) === WHEEL_DOWN) return [{ ...place, wheel: 1 }];
    return Number(button) === LEFT_BUTTON && change === 'M' ? [place] : [];
  }

  /** Ctrl-C gives up on a paste whose end has been lost. */
  #decodePaste(input: string, key: Key): Input[] {
    const pasted = this.#pasted!;
    const isGivenUp = key.ctrl && input === 'c';
    if (input === PASTE_END || isGivenUp) return ((this.#pasted = undefined), isGivenUp ? [] : [{ pasted }]);
    const characters = keyNames(input, key).map(
      (name) => PASTED_AS[name] ?? ([...name].length === 1 ? name : ''),
    );
    this.#pasted = pasted + characters.join('');
    return [];
  }
}
