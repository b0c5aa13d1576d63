import type { DebugOptions } from '../../debug/session.js';

export interface UiOptions extends Omit<DebugOptions, 'entry'> {
  /** Without one, the UI starts at the picker. */
  readonly file?: string;
  readonly optimise?: boolean;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** What the UI needs from the process around it. */
export interface Host {
  /** Runs the `pendulum` command with these arguments, and gives all that it printed. */
  runCommand(args: readonly string[], signal: AbortSignal): Promise<{ text: string; passed: boolean }>;
  quit(): void;
  suspend(): void;
  repaint(): void;
}
