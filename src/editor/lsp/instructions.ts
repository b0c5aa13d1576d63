/** What each instruction does, worded from the table that the machine itself works from. */
import { instructions, isMnemonic, type Definition, type Role } from '../../../simulator/instructions.js';
import type { Update } from '../../../simulator/operations.js';
import type { Markup } from './markup.js';

const OPERANDS: Record<Role, string> = {
  changed: '$d',
  left: '$s',
  right: '$t',
  number: 'n',
  label: 'label',
};

const UPDATES: Record<Update, { readonly forward: string; readonly reverse: string }> = {
  '+': { forward: 'Adds VALUE to `$d`.', reverse: 'In reverse it subtracts.' },
  '-': { forward: 'Subtracts VALUE from `$d`.', reverse: 'In reverse it adds.' },
  '^': { forward: 'Xors VALUE into `$d`.', reverse: 'It is its own inverse.' },
  rotl: { forward: 'Rotates `$d` left by VALUE bits.', reverse: 'In reverse it rotates right.' },
  rotr: { forward: 'Rotates `$d` right by VALUE bits.', reverse: 'In reverse it rotates left.' },
};

const PAIRED = 'The target must branch back here, which returns `BR` to 0.';

const OTHER_WORDS = new Map([
  ['DATA', { shape: 'DATA n', effect: 'One word of memory, which holds `n` at the start.' }],
  ['SUBI', { shape: 'SUBI $d n', effect: 'Subtracts `n` from `$d`. In reverse it adds.' }],
  ['.START', { shape: '.start label', effect: 'The run begins at `label`.' }],
]);

export const PAL_WORDS: readonly string[] = [
  ...new Set([...Object.keys(instructions), 'DATA', 'SUBI', '.start']),
];

function valueOf({ roles, operation }: Definition): string {
  const right = roles.includes('number') ? 'n' : roles.includes('right') ? '$t' : '0';
  if (operation === 'nor') return `\`~($s | ${right})\``;
  return operation ? `\`$s ${operation} ${right}\`` : `\`${right}\``;
}

function effectOf(definition: Definition): string {
  switch (definition.kind) {
    case 'update': {
      const { forward, reverse } = UPDATES[definition.update ?? '^'];
      return `${forward.replace('VALUE', () => valueOf(definition))} ${reverse}`;
    }
    case 'negate':
      return 'Negates `$d`. It is its own inverse.';
    case 'exchange':
      return 'Swaps `$d` with the word of memory at the address in `$t`. It is its own inverse.';
    case 'branch':
      return `Adds the distance to \`label\` to \`BR\`${definition.operation ? ` if ${valueOf(definition)}` : ''}. ${PAIRED}`;
    case 'reversing-branch':
      return 'Adds the distance to `label` to `BR`, and reverses the direction of execution.';
    case 'swap-branch':
      return 'Swaps `$d` with `BR`. A subroutine starts with it, to keep the way back to its caller.';
    case 'show':
      return 'Appends `$t` to the output.';
    case 'emit':
      return 'Moves `$d` to the garbage tape, and leaves 0.';
    case 'read':
      return 'Xors the next word of input into `$d`.';
    case 'start':
      return 'Does nothing going forward, and halts in reverse.';
    case 'finish':
      return 'Halts going forward, and does nothing in reverse.';
  }
}

function entryOf(word: string) {
  if (!isMnemonic(word)) return OTHER_WORDS.get(word);
  const definition: Definition = instructions[word];
  return {
    shape: [word, ...definition.roles.map((role) => OPERANDS[role])].join(' '),
    effect: effectOf(definition),
  };
}

export function describeInstruction(word: string, markup: Markup): string[] | undefined {
  const entry = entryOf(word.toUpperCase());
  return entry && [markup.block(entry.shape, 'pal'), entry.effect];
}
