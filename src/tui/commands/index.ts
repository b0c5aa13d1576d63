import { DebugError } from '../../debug/data/errors.js';
import { didYouMean } from '../../text/suggest.js';
import type { UiState } from '../state/ui-state.js';
import { command, type Command } from './command.js';
import { commandPage, helpPage } from './help.js';
import { KEY_GROUPS } from './keys.js';
import { motionCommands } from './motions.js';
import { programCommands } from './programs.js';
import { stopCommands } from './stops.js';
import { viewCommands } from './views.js';

function help(ui: UiState, topic: string): void {
  if (topic === '') return void (ui.view.page = helpPage(KEY_GROUPS, COMMAND_GROUPS));
  const key = Object.values(KEY_GROUPS)
    .flat()
    .find(({ keys, label }) => keys.includes(topic) || label === topic);
  if (key) return ui.tell(`${key.label}: ${key.does}`);
  ui.view.page = commandPage(requireCommand(topic.replace(/^:/, '')));
}

export const COMMAND_GROUPS: Readonly<Record<string, readonly Command[]>> = {
  'Commands that move': motionCommands,
  'Commands for stops': stopCommands,
  'Commands that show and set': viewCommands,
  'Commands that run and save': [
    ...programCommands,
    command('help h ?', '[COMMAND|KEY]', 'list everything, or explain one thing', help),
  ],
};

const commands = Object.values(COMMAND_GROUPS).flat();

export const commandNames = commands.map(({ names }) => names[0]!);

/** As in gdb, the start of a name will do if no other command shares it. */
export function findCommand(typed: string): Command | undefined {
  const name = typed.toLowerCase();
  const begun = commands.filter(({ names }) => names[0]!.startsWith(name));
  return commands.find(({ names }) => names.includes(name)) ?? (begun.length === 1 ? begun[0] : undefined);
}

function requireCommand(name: string): Command {
  const found = findCommand(name);
  if (found) return found;
  const begun = commandNames.filter((each) => each.startsWith(name.toLowerCase()));
  if (name !== '' && begun.length > 1) throw new DebugError(`\`${name}\` could be ${begun.join(', ')}`);
  throw new DebugError(`there is no command \`${name}\``, didYouMean(name, commandNames) ?? '? lists them');
}

/** Runs a line typed at the prompt. A number alone is a line to show. */
export function runCommand(ui: UiState, line: string): void {
  const [, name, rest] = /^([^\s(]*)\s*(.*)$/s.exec(/^\d+$/.test(line) ? `list ${line}` : line)!;
  if (line !== '') requireCommand(name!).run(ui, rest!);
}
