/** Multiplying by a constant with shifts and adds. */
import type { Digit } from '../../ir/digits.js';

/** Shifts the product so far into a new cell, and adds or subtracts that product or the number itself. */
export interface Link extends Digit {
  readonly adds: 'product' | 'number';
}

/** The links make the odd part of a multiplier, which a last shift completes. */
export interface Chain {
  readonly links: readonly Link[];
  readonly shift: number;
  readonly instructions: number;
}

const trailingZeros = (value: number): number => 31 - Math.clz32(value & -value);

/** A short chain for a multiplier from 1 to 2^31: Bernstein's search, over neighbours and factors of 2^n ± 1. */
export function chainFor(multiplier: number): Chain {
  const known = new Map<number, readonly Link[]>([[1, []]]);

  function search(odd: number): readonly Link[] {
    let best = known.get(odd);
    if (best) return best;
    const consider = (rest: number, link: Link) => {
      const links = search(rest);
      if (!best || links.length + 1 < best.length) best = [...links, link];
    };
    for (const sign of [1, -1] as const) {
      const zeros = trailingZeros(odd - sign);
      // Of the two neighbours, the multiple of 4 leads on faster.
      if (zeros > 1) consider((odd - sign) / 2 ** zeros, { shift: zeros, sign, adds: 'number' });
      for (let shift = 2, power = 4; power < odd; shift++, power *= 2) {
        if (odd % (power + sign) === 0) consider(odd / (power + sign), { shift, sign, adds: 'product' });
      }
    }
    known.set(odd, best!);
    return best!;
  }

  const shift = trailingZeros(multiplier);
  const links = search(multiplier / 2 ** shift);
  return { links, shift, instructions: 2 * links.length + Number(shift > 0) };
}
