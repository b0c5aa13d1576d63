import {
  instructions,
  isRegisterRole,
  type Instruction,
  type Mnemonic,
} from '../../simulator/instructions.js';
import { printable } from '../text/printable.js';
import type { Listing, Operand } from './listing.js';

export const PAL_HEADER = ';; pendulum pal file';

const INDENT = ' '.repeat(16);

/** PendVM reads lines of under 250 bytes. */
const MAX_COMMENT_BYTES = 200;

function formatOperand(operand: Operand): string {
  switch (operand.kind) {
    case 'register':
      return `$${operand.index}`;
    case 'number':
      return String(operand.value | 0);
    case 'label':
      return operand.negated ? `-${operand.name}` : operand.name;
  }
}

interface Written {
  readonly mnemonic: Mnemonic;
  readonly operands: readonly Operand[];
}

function operandsOf(instruction: Instruction): Operand[] {
  return instructions[instruction.mnemonic].roles.map((role) =>
    isRegisterRole(role)
      ? { kind: 'register', index: instruction[role] }
      : { kind: 'number', value: instruction[role] },
  );
}

/** An instruction of a listing, or of an image, where labels have become numbers. */
export function formatInstruction(instruction: Written | Instruction): string {
  const operands = 'operands' in instruction ? instruction.operands : operandsOf(instruction);
  return [instruction.mnemonic, ...operands.map(formatOperand)].join(' ');
}

function formatComment(text: string, room: Uint8Array): string {
  if (text === '') return '';
  const safe = printable(text.slice(0, MAX_COMMENT_BYTES + 1)).trimEnd();
  const { read } = new TextEncoder().encodeInto(safe, room);
  return `; ${safe.slice(0, read)}${read < safe.length ? '...' : ''}`.trimEnd();
}

/** The text of a listing, in the plain form that any Pendulum simulator reads. */
export function printPal({ start, items }: Listing): string {
  const lines = [PAL_HEADER];
  const room = new Uint8Array(MAX_COMMENT_BYTES);
  let label = '';
  const endLabel = (): void => {
    if (label) lines.push(label);
    label = '';
  };
  const statement = (text: string): void => {
    lines.push(label ? `${label.padEnd(INDENT.length - 1)} ${text}` : INDENT + text);
    label = '';
  };

  if (start) statement(`.start ${formatOperand(start)}`);
  for (const item of items) {
    switch (item.kind) {
      case 'label':
        endLabel();
        label = `${item.name}:`;
        break;
      case 'comment':
        // A waiting label stays with its instruction, below the comment.
        lines.push(formatComment(item.text, room));
        break;
      case 'instruction':
        statement(formatInstruction(item));
        break;
      case 'word':
        statement(`DATA ${formatOperand(item.value)}`);
        break;
      case 'words':
        for (const value of item.values) statement(`DATA ${value}`);
    }
  }
  endLabel();
  return `${lines.join('\n')}\n`;
}
