import type { Mnemonic } from '../../simulator/instructions.js';
import type { Span } from '../text/source.js';

export type Operand =
  | { readonly kind: 'register'; readonly index: number }
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'label'; readonly name: string; readonly negated?: boolean };

/** A label names the address of the next instruction or word. `span` is where parsed text had the item. */
export type Item = { readonly span?: Span } & (
  | { readonly kind: 'label'; readonly name: string }
  /** Any text, on a line of its own. The printer makes it safe and short; an empty one is a blank line. */
  | { readonly kind: 'comment'; readonly text: string }
  | { readonly kind: 'instruction'; readonly mnemonic: Mnemonic; readonly operands: readonly Operand[] }
  | { readonly kind: 'word'; readonly value: Operand }
  /** A run of `DATA` words, one address each. */
  | { readonly kind: 'words'; readonly values: Int32Array }
);

/** Assembly with its labels still symbolic: what the compiler emits and the PAL parser reads. */
export interface Listing {
  readonly start?: Operand;
  readonly startSpan?: Span;
  readonly items: readonly Item[];
}
