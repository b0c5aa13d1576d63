import { useMouse } from './actions/mouse.js';
import { move, reload } from './actions/moving.js';
import { rememberShown } from './actions/remembering.js';
import type { Input } from './input-decoder.js';
import { act, paste, press } from './input.js';
import { drawScreen, type Screen } from './screen.js';
import type { Host, Size, UiOptions } from './state/options.js';
import { Workbench } from './state/workbench.js';

const POLL_MS = 200;

/** Joins the workbench to React: keys go in, and a new screen comes out after every change. */
export class Store {
  readonly #bench: Workbench;
  readonly #listeners = new Set<() => void>();
  readonly #poll: NodeJS.Timeout;
  #size: Size;
  #screen: Screen | undefined;
  #isDue = false;

  constructor(options: UiOptions, host: Host, size: Size) {
    this.#size = size;
    this.#bench = new Workbench(options, host, () => this.#changed());
    if (options.continues && this.#bench.session && !this.#bench.notice) move(this.#bench, 'continue', 1);
    // Polling sees every way that editors save, and files that do not exist yet.
    this.#poll = setInterval(() => this.#reloadIfSaved(), POLL_MS).unref();
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  readonly screen = (): Screen => {
    if (!this.#screen) rememberShown(this.#bench, (this.#screen = drawScreen(this.#bench, this.#size)));
    return this.#screen;
  };

  press(inputs: readonly Input[]): void {
    const bench = this.#bench;
    for (const input of inputs) {
      if (typeof input === 'string') press(bench, input);
      else if ('pasted' in input) paste(bench, input.pasted);
      else act(bench, () => useMouse(bench, this.screen(), input));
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
    this.#bench.halt();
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
    if (!this.#bench.document?.isStale()) return;
    try {
      reload(this.#bench);
    } catch (error) {
      this.#bench.refuse(error);
    }
    this.#changed();
  }
}
