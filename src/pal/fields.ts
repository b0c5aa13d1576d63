/** The widths that Frank's thesis gives the fields of an instruction. The 2026 PendVM enforces them. */
import type { Image } from '../../simulator/image.js';
import { instructions, type Instruction, type Mnemonic } from '../../simulator/instructions.js';
import { diagnosticAt, type Diagnostic } from '../text/diagnostic.js';
import type { Span } from '../text/source.js';
import { MAX_PAL_DIAGNOSTICS } from './limits.js';

export interface Field {
  readonly name: string;
  readonly min: number;
  readonly max: number;
}

const signed = (name: string, bits: number): Field => ({
  name,
  min: -(2 ** (bits - 1)),
  max: 2 ** (bits - 1) - 1,
});

export const IMMEDIATE = signed('an immediate', 16);
export const CONDITIONAL_OFFSET = signed("a conditional branch's offset", 16);
const OFFSET = signed("a branch's offset", 26);
const AMOUNT: Field = { name: 'an amount', min: 0, max: 31 };

export const fits = (value: number, { min, max }: Field): boolean => value >= min && value <= max;

/** Whether the instruction's number is how far to shift or rotate. */
export function takesAmount(mnemonic: Mnemonic): boolean {
  const { update, operation } = instructions[mnemonic];
  return (
    update === 'rotl' || update === 'rotr' || operation === '<<' || operation === '>>' || operation === 'asr'
  );
}

function fieldOf({ mnemonic, operation, number, label }: Instruction, address: number): [Field, number] {
  const { roles } = instructions[mnemonic];
  if (roles.includes('label')) return [operation ? CONDITIONAL_OFFSET : OFFSET, label - address];
  return [takesAmount(mnemonic) ? AMOUNT : IMMEDIATE, number];
}

/** An error for each instruction that has a place in some text and a field that is too wide. */
export function wideFields({ code }: Image, spanAt: (address: number) => Span | undefined): Diagnostic[] {
  const errors: Diagnostic[] = [];
  code.forEach((instruction, address) => {
    if (!instruction || errors.length >= MAX_PAL_DIAGNOSTICS) return;
    const [field, value] = fieldOf(instruction, address);
    const span = fits(value, field) ? undefined : spanAt(address);
    if (!span) return;
    const message = `in portable assembly ${field.name} is from ${field.min} to ${field.max}, but this is ${value}`;
    const suggestion =
      field === IMMEDIATE ? 'build it in a register from two halves, with `RL` by 16' : undefined;
    errors.push(diagnosticAt(span, 'range', message, suggestion ? { suggestion } : {}));
  });
  return errors;
}
