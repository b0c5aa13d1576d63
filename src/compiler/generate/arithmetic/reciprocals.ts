/**
 * Plans a division by a constant, rounding down. A few shifts and adds multiply the dividend by about the
 * divisor's reciprocal, and that many divisors are taken off it. Bounds on the error give the range of what is
 * left, which is the remainder already, or one divisor from it, or the dividend of a second estimate.
 */
import type { Digit } from '../../ir/digits.js';
import { fitsWord } from '../../ir/ranges.js';
import type { Range } from '../../ir/types.js';

/** The dividend shifted left by `scale`, times each `1 + sign / 2^shift`, plus `bias`, shifted right by `shift`. */
export interface Estimate {
  /** -1 halves it. */
  readonly scale: number;
  readonly factors: readonly Digit[];
  readonly bias: number;
  readonly shift: number;
}

export interface Plan {
  readonly estimates: readonly Estimate[];
  /** How many more divisors to take off after those. */
  readonly multiple: number;
  /** Whether what is then left may be negative, down to minus the divisor. */
  readonly corrects: boolean;
  readonly instructions: number;
}

const MAX_ESTIMATES = 2;
const MAX_FACTORS = 14;

/** With this many bits below the point, the bits that the shifts lose add up to less than one. */
const MIN_FINE_SHIFT = 6;

/** The product of the factors lies from 1/2 to 3/2, so this leaves room for every value on the way. */
const HEADROOM = 1.6;

/** Far more than the rounding of the doubles that the bounds are computed in. */
const SLACK = 1e-4;

function finish([low, high]: Range, divisor: number): Plan | undefined {
  const [first, last] = [Math.floor(low / divisor), Math.floor(high / divisor)];
  if (last > first + 1) return undefined;
  const corrects = last > first;
  return { estimates: [], multiple: last, corrects, instructions: Number(last !== 0) + (corrects ? 3 : 0) };
}

function nearestFactor(ratio: number): Digit {
  const shift = Math.min(31, Math.max(1, Math.round(-Math.log2(Math.abs(ratio - 1)))));
  return { shift, sign: ratio > 1 ? 1 : -1 };
}

/** Better and better estimates, each with the range that it leaves. */
function* estimates([low, high]: Range, divisor: number, scale: number): Generator<[Estimate, Range]> {
  const exponent = Math.ceil(Math.log2(divisor / 1.5));
  const shift = exponent + scale;
  if (shift < 0 || shift > 30) return;
  const [wanted, unit] = [2 ** exponent / divisor, divisor / 2 ** shift];
  const factors: Digit[] = [];
  // The scaled value is the dividend times `2^scale * product`, plus an error that lies from `under` to `over`.
  let [product, under, over] = [1, scale < 0 ? -0.5 : 0, 0];
  for (;;) {
    const drifts = [low, high].map((dividend) => dividend * (1 - product / wanted));
    const least = Math.min(...drifts) - over * unit - SLACK;
    const most = Math.max(...drifts) - under * unit + divisor - unit + SLACK;
    // The second bias brings the least value up to 0, and the third the greatest down below the divisor.
    for (const bias of new Set([0, Math.floor(least / unit), Math.ceil((most + 1 - divisor) / unit)])) {
      const left: Range = [Math.ceil(least - bias * unit), Math.floor(most - bias * unit)];
      if (fitsWord(...left) && Math.abs(bias) < 2 ** 24)
        yield [{ scale, factors: [...factors], bias, shift }, left];
    }
    if (factors.length === MAX_FACTORS) return;
    const factor = nearestFactor(wanted / product);
    const gain = 1 + factor.sign / 2 ** factor.shift;
    const lost = 1 - 1 / 2 ** factor.shift;
    product *= gain;
    [under, over] = [under * gain - (factor.sign > 0 ? lost : 0), over * gain + (factor.sign < 0 ? lost : 0)];
    factors.push(factor);
  }
}

/** `takeOff` is the cost of subtracting a multiple of the divisor, which is at least 3 and no power of two. */
export function planDivision(
  range: Range,
  divisor: number,
  takeOff: number,
  rounds = MAX_ESTIMATES,
): Plan | undefined {
  let best = finish(range, divisor);
  if (best || rounds === 0) return best;
  const room = Math.floor(Math.log2(2 ** 31 / HEADROOM / Math.max(-range[0], range[1])));
  const widest = Math.min(room, 29 - Math.floor(Math.log2(divisor)));
  for (const scale of new Set([widest, Math.min(widest, 0)])) {
    for (const [estimate, left] of estimates(range, divisor, Math.max(scale, -1))) {
      const own =
        Number(scale !== 0) + 2 * estimate.factors.length + Number(estimate.bias !== 0) + 1 + takeOff;
      if (best && own > best.instructions) break;
      // A second estimate pays only where the rounding of the first keeps it from getting any nearer.
      const isNear = estimate.shift < MIN_FINE_SHIFT && left[1] - left[0] < 2 ** 6 * divisor;
      const rest = planDivision(left, divisor, takeOff, isNear ? rounds - 1 : 0);
      if (!rest || (best && own + rest.instructions >= best.instructions)) continue;
      best = { ...rest, estimates: [estimate, ...rest.estimates], instructions: own + rest.instructions };
    }
  }
  return best;
}
