import { operators } from './formula.js';

/** The high word of the signed product. Both partial products are exact as doubles. */
function highProduct(a: number, b: number): number {
  return Math.floor((a * (b >> 16) + Math.floor((a * (b & 0xffff)) / 0x10000)) / 0x10000) | 0;
}

/** Everything that an instruction or a formula computes from two words. */
export const operations = {
  ...operators,
  'high*': highProduct,
  nor: (a, b) => ~(a | b),
} satisfies Record<string, (a: number, b: number) => number>;

export type Operation = keyof typeof operations;

/** The operations that can change a register without losing its value, each with its inverse. */
export const inverseOf = { '+': '-', '-': '+', '^': '^', rotl: 'rotr', rotr: 'rotl' } as const;

export type Update = keyof typeof inverseOf;
