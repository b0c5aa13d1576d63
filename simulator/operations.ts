import { operators } from './formula.js';

/** Everything that an instruction or a formula computes from two words. */
export const operations = {
  ...operators,
  nor: (a, b) => ~(a | b),
} satisfies Record<string, (a: number, b: number) => number>;

export type Operation = keyof typeof operations;

/** The operations that can change a register without losing its value, each with its inverse. */
export const inverseOf = { '+': '-', '-': '+', '^': '^', rotl: 'rotr', rotr: 'rotl' } as const;

export type Update = keyof typeof inverseOf;
