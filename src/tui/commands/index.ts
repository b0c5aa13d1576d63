import { DebugError } from '../../debug/halt.js';
import { didYouMean } from '../../text/suggest.js';
import type { Workbench } from '../state/workbench.js';
import type { Command } from './command.js';
import { motionCommands } from './motions.js';
import { programCommands } from './programs.js';
import { stopCommands } from './stops.js';
import { viewCommands } from './views.js';

export const COMMAND_GROUPS: Readonly<Record<string, readonly Command[]>> = {
  'Commands that move': motionCommands,
  'Commands for stops': stopCommands,
  'Commands that show': viewCommands,
  'Commands that run and save': programCommands,
};

const commands = Object.values(COMMAND_GROUPS).flat();

export const commandNames = commands.map(({ names }) => names[0]!);

/** As in gdb, the start of a name will do if no other command shares it. */
export function findCommand(typed: string): Command | undefined {
  const name = typed.toLowerCase();
  const begun = commands.filter(({ names }) => names[0]!.startsWith(name));
  return commands.find(({ names }) => names.includes(name)) ?? (begun.length === 1 ? begun[0] : undefined);
}

/** Runs a line typed at the prompt. A number alone is a line to show. */
export function runCommand(bench: Workbench, line: string): void {
  const [, name, rest] = /^([^\s(]*)\s*(.*)$/s.exec(/^\d+$/.test(line) ? `list ${line}` : line)!;
  if (line === '') return;
  const found = findCommand(name!);
  if (!found)
    throw new DebugError(
      `there is no command \`${name}\``,
      didYouMean(name!, commandNames) ?? '? lists them',
    );
  found.run(bench, rest!);
}
