import type { Mnemonic } from '../../../simulator/instructions.js';
import { itemSize } from '../../pal/link.js';
import type { Item, Operand } from '../../pal/listing.js';
import type { Origin } from '../debug-info/types.js';
import { Labels } from './labels.js';

export const register = (index: number): Operand => ({ kind: 'register', index });

export const labelled = (name: string): Operand => ({ kind: 'label', name });

/** The listing so far, and where each of its instructions came from. */
export class Writer {
  readonly items: Item[] = [];
  readonly labels = new Labels();
  readonly origins = new Map<number, Origin>();
  address = 0;

  add(item: Item, origin?: Origin): void {
    if (origin && item.kind === 'instruction') this.origins.set(this.address, origin);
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
