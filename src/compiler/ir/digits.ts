export interface Digit {
  readonly shift: number;
  readonly sign: 1 | -1;
}

/** The fewest signed powers of two that add up to the word, lowest first. */
export function signedDigits(value: number): Digit[] {
  const digits: Digit[] = [];
  for (let rest = value >>> 0, shift = 0; rest > 0 && shift < 32; rest /= 2, shift++) {
    if (rest % 2 === 0) continue;
    const sign = rest % 4 === 1 ? 1 : -1;
    digits.push({ shift, sign });
    rest -= sign;
  }
  return digits;
}
