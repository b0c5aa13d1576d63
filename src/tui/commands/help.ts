import type { Page } from '../state/view.js';
import { fit, type Line, padEnd, styled, widthOf, wrap } from '../text/line.js';
import type { Command } from './command.js';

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
export function helpPage(
  keyGroups: Groups,
  commandGroups: Readonly<Record<string, readonly Command[]>>,
): Page {
  const keys = table(keyGroups);
  const commands = table(
    Object.fromEntries(
      Object.entries(commandGroups).map(([title, group]) => [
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

/** What each word of a usage stands for. */
const OPERANDS: Readonly<Record<string, string>> = {
  WHERE: 'a line, FILE:LINE, a routine, a label or *ADDRESS. Without it, the line of the cursor.',
  EXPR: "an expression in the program's language, as the selected frame sees it. $3 is a register.",
  PLACE: 'a variable, a word of memory or a register; to watch, also an array or a slice such as a[2..5].',
  ARRAY: 'an array, a row, a slice such as a[2..5], or a pointer into an array.',
  CYCLE: 'a number such as 12,000 or 12k, +N or -N from here, a mark, start or end.',
  NUMBER: 'that of a breakpoint or a watchpoint, as :info lists them.',
  WIDTH: 'how many cells make a row. A cell is a word, or with `bits` a bit. Several arrays are added up.',
  ARG: 'a number, a constant, a list such as 3,1,2, or the name of static data.',
};

export function commandPage({ names, usage, does }: Command): Page {
  const operands = Object.entries(OPERANDS).filter(([word]) => new RegExp(`\\b${word}\\b`).test(usage));
  const paragraphs = [
    `${does[0]!.toUpperCase()}${does.slice(1)}.`,
    ...operands.map(([word, meaning]) => `${word} is ${meaning}`),
    ...(names.length > 1 ? [`It is also called ${names.slice(1).join(' and ')}.`] : []),
  ];
  const lines = (width: number): Line[] => [
    [styled(`:${names[0]} ${usage}`, 'key')],
    ...paragraphs.flatMap((text) => [[], ...wrap(text, width).map((row) => [styled(row)])]),
  ];
  return { title: `Help: ${names[0]}`, top: 0, lines };
}
