import type { Option } from 'commander';
import type { Outcome } from './outcome.js';
import type { Terminal } from './terminal.js';

export interface CommandContext {
  readonly terminal: Terminal;
  readonly commandNames: readonly string[];
}

/** A command's help and flags. What it does is in commands/, and loads only when it runs. */
export interface Definition<Given extends object = object> {
  readonly name: string;
  readonly description: string;
  /** Each operand as the usage line shows it, with its description. */
  readonly operands: Readonly<Record<string, string>>;
  flags(): readonly Option[];
  /** A paragraph of help before the examples. */
  readonly note?: string;
  readonly examples: readonly string[];
  /** Gives an exit status if the command has said all that it has to say. */
  run(operands: readonly string[], given: Given, context: CommandContext): Promise<Outcome | number>;
}

export const FILE = 'an R, Janus or PAL file; - is standard input';
export const FILES = 'files, or folders to search for R and Janus files';
