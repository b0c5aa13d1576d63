import { quote } from '../text/report.js';
import { REGISTER_COUNT, isRegisterRole, type Role } from '../../simulator/instructions.js';
import type { Operand } from './listing.js';

/** What is wrong with a piece of a line. */
export interface Problem {
  readonly kind: 'problem';
  readonly code: string;
  readonly message: string;
  readonly suggestion?: string;
  readonly replacement?: string;
}

export const problem = (code: string, message: string, suggestion?: string): Problem => ({
  kind: 'problem',
  code,
  message,
  suggestion,
});

const registers = Array.from({ length: REGISTER_COUNT }, (_, index): Operand => ({
  kind: 'register',
  index,
}));

const NUMBER = /^([+-]?)(?:(0x[\da-f]+)|0([0-7]+)|(0|[1-9]\d*))$/i;

/** Any word can be a label, unless an operand spelt that way would be a number, a register or signed. */
export const isLabel = (word: string): boolean => /^[^$+-]/.test(word) && !/^(\d+|0x[\da-f]+)$/i.test(word);

function parseRegister(word: string): Operand | Problem {
  const digits = /^[$r](\d+)$/i.exec(word)?.[1];
  if (digits === undefined) {
    const suggestion = registers[Number(word)] && `write \`$${Number(word)}\` for register ${Number(word)}`;
    return problem('syntax', `expected a register, $0 to $31, but found ${quote(word)}`, suggestion);
  }
  return (
    registers[Number(digits)] ?? problem('range', `there is no register ${quote(word)}: the last is $31`)
  );
}

function parseValue(word: string): Operand | Problem {
  const number = NUMBER.exec(word);
  if (number) {
    const [, sign, hex, octal, decimal] = number;
    const magnitude = octal === undefined ? Number(hex ?? decimal) : parseInt(octal, 8);
    if (magnitude > (sign === '-' ? 2 ** 31 : 2 ** 32 - 1)) {
      return problem('range', `${quote(word)} does not fit in a 32-bit word`);
    }
    return { kind: 'number', value: (sign === '-' ? -magnitude : magnitude) | 0 };
  }
  const name = word.replace(/^[+-]/, '');
  if (isLabel(name))
    return word.startsWith('-') ? { kind: 'label', name, negated: true } : { kind: 'label', name };
  if (/^0\d+$/.test(name)) {
    return problem('syntax', `${quote(word)} is octal, because of its leading zero, and has a digit over 7`);
  }
  return problem('syntax', `expected a number or a label, but found ${quote(word)}`);
}

export const parseOperand = (word: string, role: Role): Operand | Problem =>
  isRegisterRole(role) ? parseRegister(word) : parseValue(word);
