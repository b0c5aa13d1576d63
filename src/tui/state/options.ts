import type { DebugOptions } from '../../debug/session.js';
import type { CompileOptions } from '../../run/compile.js';
import type { InputOptions } from '../../run/input.js';

export type BuildOptions = Pick<CompileOptions, 'optimise' | 'portable' | 'wrap'>;

export interface UiOptions extends Omit<DebugOptions, 'entry'>, BuildOptions {
  /** Without one, the UI starts at the picker. */
  readonly file?: string;
  /** A subroutine to run in place of the main routine. Each argument is `NAME=VALUE`. */
  readonly call?: { readonly sub: string; readonly args: readonly string[]; readonly reverse: boolean };
  /** Whether to run forward at once. */
  readonly continues?: boolean;
  /** How `:input` reads a file. */
  readonly inputOptions?: Omit<InputOptions, 'file'>;
  /** True unless given. */
  readonly mouse?: boolean;
  /** Whether the terminal can show no more than ASCII. */
  readonly isAscii?: boolean;
}

/** What the UI needs from the process around it. */
export interface Host {
  /** Runs the `pendulum` command with these arguments, and gives all that it printed. */
  runCommand(args: readonly string[], signal: AbortSignal): Promise<{ text: string; passed: boolean }>;
  quit(): void;
  suspend(): void;
  repaint(): void;
  useMouse(isUsed: boolean): void;
}
