import { move, reload } from '../actions/moving.js';
import { drawScreen, type Screen } from '../screen/screen.js';
import type { Host, UiOptions } from '../state/options.js';
import { UiState } from '../state/ui-state.js';
import type { Size } from '../text/line.js';
import type { Input } from './input-decoder.js';
import { act, paste, press } from './input.js';
import { useMouse } from './mouse.js';
import { rememberShown } from './remembering.js';

const POLL_MS = 200;

/** Joins the state of the UI to React: keys go in, and a new screen comes out after every change. */
export class Store {
  readonly #ui: UiState;
  readonly #listeners = new Set<() => void>();
  readonly #poll: NodeJS.Timeout;
  #size: Size;
  #screen: Screen | undefined;
  #isDue = false;

  constructor(options: UiOptions, host: Host, size: Size) {
    this.#size = size;
    this.#ui = new UiState(options, host, () => this.#changed());
    if (options.continues && this.#ui.sessionIfAny && !this.#ui.notice) move(this.#ui, 'continue', 1);
    // Polling sees every way that editors save, and files that do not exist yet.
    this.#poll = setInterval(() => this.#reloadIfSaved(), POLL_MS).unref();
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  readonly screen = (): Screen => {
    if (!this.#screen) rememberShown(this.#ui, (this.#screen = drawScreen(this.#ui, this.#size)));
    return this.#screen;
  };

  press(inputs: readonly Input[]): void {
    const ui = this.#ui;
    for (const input of inputs) {
      if (typeof input === 'string') press(ui, input);
      else if ('pasted' in input) paste(ui, input.pasted);
      else act(ui, () => useMouse(ui, this.screen(), input));
    }
    this.#changed();
  }

  resize(size: Size): void {
    this.#size = size;
    this.#changed();
  }

  close(): void {
    clearInterval(this.#poll);
    this.#listeners.clear();
    this.#ui.cancelTasks();
  }

  #changed(): void {
    // Keys that arrive together are drawn once.
    if (this.#isDue) return;
    this.#isDue = true;
    setImmediate(() => {
      [this.#screen, this.#isDue] = [undefined, false];
      for (const listener of this.#listeners) listener();
    });
  }

  #reloadIfSaved(): void {
    if (!this.#ui.document?.isStale()) return;
    try {
      reload(this.#ui);
    } catch (error) {
      this.#ui.refuse(error);
    }
    this.#changed();
  }
}
