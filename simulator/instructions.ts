import type { Operation, Update } from './operations.js';

export const REGISTER_COUNT = 32;

/** By the calling convention. The machine itself treats all registers alike. */
export const STACK_POINTER = 1;

/**
 * What an operand is for. `changed`, `left` and `right` are registers; `number` stands in for `right`;
 * `label` is a branch's target.
 */
export type Role = 'changed' | 'left' | 'right' | 'number' | 'label';

export type Kind =
  /** Applies `update` to the changed register and `left operation right`, or `right` alone. */
  | 'update'
  | 'negate'
  | 'exchange'
  /** Adds to `BR` if `left operation right` holds, or always if there is no operation. */
  | 'branch'
  | 'reversing-branch'
  | 'swap-branch'
  | 'show'
  | 'emit'
  | 'read'
  | 'start'
  | 'finish';

export interface Definition {
  readonly kind: Kind;
  readonly roles: readonly Role[];
  readonly update?: Update;
  readonly operation?: Operation;
}

const plain = (kind: Kind, ...roles: Role[]): Definition => ({ kind, roles });

const updateBy = (update: Update, source: Role): Definition => ({
  kind: 'update',
  roles: ['changed', source],
  update,
});

const xorWith = (operation: Operation, source: Role): Definition => ({
  kind: 'update',
  roles: ['changed', 'left', source],
  update: '^',
  operation,
});

const branchIf = (operation: Operation, ...compared: Role[]): Definition => ({
  kind: 'branch',
  roles: [...compared, 'label'],
  operation,
});

/** The instruction set. The assembler, the printer and both engines all work from this table. */
export const instructions = {
  ADD: updateBy('+', 'right'),
  ADDI: updateBy('+', 'number'),
  SUB: updateBy('-', 'right'),
  XOR: updateBy('^', 'right'),
  XORI: updateBy('^', 'number'),
  RL: updateBy('rotl', 'number'),
  RLV: updateBy('rotl', 'right'),
  RR: updateBy('rotr', 'number'),
  RRV: updateBy('rotr', 'right'),
  NEG: plain('negate', 'changed'),
  ANDX: xorWith('&', 'right'),
  ANDIX: xorWith('&', 'number'),
  ORX: xorWith('|', 'right'),
  ORIX: xorWith('|', 'number'),
  NORX: xorWith('nor', 'right'),
  SLTX: xorWith('<', 'right'),
  SLTIX: xorWith('<', 'number'),
  SLLX: xorWith('<<', 'number'),
  SLLVX: xorWith('<<', 'right'),
  SRLX: xorWith('>>', 'number'),
  SRLVX: xorWith('>>', 'right'),
  SRAX: xorWith('asr', 'number'),
  SRAVX: xorWith('asr', 'right'),
  EXCH: plain('exchange', 'changed', 'right'),
  BEQ: branchIf('=', 'left', 'right'),
  BNE: branchIf('!=', 'left', 'right'),
  BGEZ: branchIf('>=', 'left'),
  BGTZ: branchIf('>', 'left'),
  BLEZ: branchIf('<=', 'left'),
  BLTZ: branchIf('<', 'left'),
  BRA: plain('branch', 'label'),
  RBRA: plain('reversing-branch', 'label'),
  SWAPBR: plain('swap-branch', 'changed'),
  SHOW: plain('show', 'right'),
  OUT: plain('show', 'right'),
  OUTPUT: plain('show', 'right'),
  EMIT: plain('emit', 'changed'),
  READ: plain('read', 'changed'),
  START: plain('start'),
  FINISH: plain('finish'),
} satisfies Record<string, Definition>;

export type Mnemonic = keyof typeof instructions;

export const isMnemonic = (word: string): word is Mnemonic => Object.hasOwn(instructions, word);

export const isRegisterRole = (role: Role): boolean => role !== 'number' && role !== 'label';

export const NO_REGISTER = -1;

/** An instruction with its operands sorted by role. */
export interface Instruction {
  readonly mnemonic: Mnemonic;
  /** `nothing` if the changed register is also read, which would destroy information. */
  readonly kind: Kind | 'nothing';
  readonly update: Update;
  readonly operation: Operation | undefined;
  readonly changed: number;
  readonly left: number;
  /** With `NO_REGISTER`, the right operand is `number`. */
  readonly right: number;
  readonly number: number;
  /** A branch's target, as an address. */
  readonly label: number;
}

/** `operands` are register indices, numbers and addresses, in the order in which PAL writes them. */
export function decode(mnemonic: Mnemonic, operands: readonly number[]): Instruction {
  const { kind, roles, update = '^', operation } = instructions[mnemonic];
  const operand = (role: Role, absent: number): number => operands[roles.indexOf(role)] ?? absent;
  const changed = operand('changed', NO_REGISTER);
  const left = operand('left', NO_REGISTER);
  const right = operand('right', NO_REGISTER);
  const destructive = changed !== NO_REGISTER && (changed === left || changed === right);
  return {
    mnemonic,
    kind: destructive ? 'nothing' : kind,
    update,
    operation,
    changed,
    left,
    right,
    number: operand('number', 0) | 0,
    label: operand('label', 0) | 0,
  };
}

/** Whether forward time halts at this instruction. */
export const halts = ({ kind }: Instruction, dir: number): boolean => kind === (dir > 0 ? 'finish' : 'start');
