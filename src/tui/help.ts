import { COMMAND_GROUPS } from './commands/index.js';
import type { Page } from './state/view.js';
import { fit, type Line, padEnd, styled, widthOf } from './text/line.js';

type Groups = Readonly<Record<string, readonly { readonly label: string; readonly does: string }[]>>;

const KEYS_WIDTH = 60;
const COMMANDS_WIDTH = 88;

function table(groups: Groups): Line[] {
  return Object.entries(groups).flatMap(([title, rows]) => {
    const width = Math.max(...rows.map(({ label }) => widthOf(label))) + 2;
    return [
      [styled(title, 'strong')],
      ...rows.map(({ label, does }) => [styled(`  ${padEnd(label, width)}`, 'key'), styled(does)]),
      [],
    ];
  });
}

/** Made from the tables of keys and commands, so it lists them all. */
export function helpPage(keyGroups: Groups): Page {
  const keys = table(keyGroups);
  const commands = table(
    Object.fromEntries(
      Object.entries(COMMAND_GROUPS).map(([title, group]) => [
        title,
        group.map(({ names, usage, does }) => ({ label: `:${names.join(', ')} ${usage}`, does })),
      ]),
    ),
  );
  const sideBySide = Array.from({ length: Math.max(keys.length, commands.length) }, (_, row) => [
    ...fit(keys[row] ?? [], KEYS_WIDTH),
    ...(commands[row] ?? []),
  ]);
  return {
    title: 'Help',
    top: 0,
    lines: (width) => (width >= KEYS_WIDTH + COMMANDS_WIDTH ? sideBySide : [...keys, ...commands]),
  };
}
