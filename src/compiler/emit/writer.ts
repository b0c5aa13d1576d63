import { REGISTER_COUNT, type Mnemonic } from '../../../simulator/instructions.js';
import { itemSize } from '../../pal/link.js';
import type { Item, Operand } from '../../pal/listing.js';
import type { Origin } from '../../model/debug-info.js';
import { Labels } from './labels.js';

const registers = Array.from({ length: REGISTER_COUNT }, (_, index): Operand => ({
  kind: 'register',
  index,
}));

export const register = (index: number): Operand => registers[index]!;

export const labelled = (name: string): Operand => ({ kind: 'label', name });

/** The listing so far, and where each of its instructions came from. */
export class Writer {
  readonly items: Item[] = [];
  readonly labels = new Labels();
  /** By address. */
  readonly origins: (Origin | undefined)[] = [];
  address = 0;

  add(item: Item, origin?: Origin): void {
    if (origin && item.kind === 'instruction') this.origins[this.address] = origin;
    this.items.push(item);
    this.address += itemSize(item);
  }

  label(name: string): void {
    this.add({ kind: 'label', name });
  }

  comment(text: string): void {
    this.add({ kind: 'comment', text });
  }

  instruction(origin: Origin | undefined, mnemonic: Mnemonic, ...operands: Operand[]): void {
    this.add({ kind: 'instruction', mnemonic, operands }, origin);
  }
}
