/**
 * Replaces a value that grows by the same amount in each round of a counted loop, such as `i * n + j`, by a
 * local that steps along with the counter. Sums, products and left shifts distribute over wrapping words, so
 * the local has the value exactly, whatever overflows. A fixed word that is rotated by such a value is stepped
 * by a rotation, which is how a loop goes through the bits of a word.
 */
import { binary, mapParts, plus, replacing } from '../ir/fold.js';
import { footprintOfStep, isSteady, type Footprint } from '../ir/footprint.js';
import { invert } from '../ir/invert.js';
import { rangeOf } from '../ir/ranges.js';
import { isStatic } from '../ir/regions.js';
import { cyclesOfTerm } from '../ir/size.js';
import { blocksOf, mapAllTerms, termsOf } from '../ir/steps.js';
import { TermMap } from '../ir/term-map.js';
import { constant, isConstant, localTerm, one, splitOffset, zero } from '../ir/terms.js';
import type { Binary, Local, Step, Term } from '../ir/types.js';
import { steppingOf, type Loop, type Stepping } from './stepping.js';
import { fixedRounds, visitWeighted } from './weights.js';

const MAX_INDUCTIONS = 4;

/** What stepping the local costs in a round, and what keeping it across a call does. */
const STEP_COST = 1;
const CALL_COST = 4;

/** An outer loop leaves the registers to the inner one, unless it can save this much in a round. */
const OUTER_COST = 60;

/** A loop whose length is unknown must gain within this many rounds. */
const FEW_ROUNDS = 8;

/** Larger terms are not taken apart. */
const MAX_TERM_SIZE = 40;

/** Whether the term has one value throughout the loop, and can be evaluated before it. */
export function isInvariant(term: Term, loop: Footprint): boolean {
  if (term.kind === 'local') return loop.uses.has(term.local) && !loop.changes.has(term.local);
  if (term.kind === 'binary') return isInvariant(term.left, loop) && isInvariant(term.right, loop);
  if (term.kind === 'load') return isInvariant(term.address, loop) && isSteady(term, loop);
  return term.kind === 'constant';
}

/**
 * Whether the term cannot fault wherever its locals exist. That a load is `safe` is not enough, since it may be so
 * only after a branch or a check in the loop.
 */
export function canLeave(term: Term): boolean {
  if (term.kind === 'binary') return canLeave(term.left) && canLeave(term.right);
  if (term.kind !== 'load') return true;
  const { address, regions, safe } = term;
  if (!safe || regions === 'anywhere' || !canLeave(address)) return false;
  const [low, high] = rangeOf(address);
  return [...regions].some(
    (data) => isStatic(data) && low >= data.address && high < data.address + data.length,
  );
}

/** How much the term grows when the counter does by 1, if that is the same in every round. */
function slopeOf(term: Term, counter: Local, loop: Footprint): Term | undefined {
  if (term.kind === 'local' && term.local === counter) return one;
  if (term.kind !== 'binary') return isInvariant(term, loop) && canLeave(term) ? zero : undefined;
  const { operator, left, right } = term;
  const a = slopeOf(left, counter, loop);
  const b = a && slopeOf(right, counter, loop);
  if (!a || !b) return undefined;
  if (operator === '+' || operator === '-') return binary(operator, a, b);
  const isFixed = (side: Term, slope: Term) => isConstant(slope, 0) && isInvariant(side, loop);
  if (isFixed(left, a) && isFixed(right, b)) return zero;
  if ((operator === '*' || operator === '<<') && isFixed(right, b)) return binary(operator, a, right);
  return operator === '*' && isFixed(left, a) ? binary('*', left, b) : undefined;
}

/** What a round does to a value, when the counter grows by 1. */
interface Growth {
  readonly operator: '+=' | '<=<' | '>=>';
  readonly slope: Term;
}

function growthOf(value: Binary, slope: (term: Term) => Term | undefined): Growth | undefined {
  const { operator, left, right } = value;
  const isRotation = operator === 'rotl' || operator === 'rotr';
  const amount = isRotation ? slope(left) === zero && slope(right) : slope(value);
  return amount
    ? { operator: !isRotation ? '+=' : operator === 'rotl' ? '<=<' : '>=>', slope: amount }
    : undefined;
}

/** The word and the bit's place, in `(w >> n) & 1` or in a comparison of `w & (1 << n)` with 0. */
function bitOf({ operator, left, right }: Binary): [word: Term, place: Term] | undefined {
  if (left.kind !== 'binary') return undefined;
  if (operator === '&' && isConstant(right, 1))
    return left.operator === '>>' || left.operator === 'asr' ? [left.left, left.right] : undefined;
  if ((operator !== '=' && operator !== '!=') || !isConstant(right, 0) || left.operator !== '&')
    return undefined;
  const mask = left.right;
  return mask.kind === 'binary' && mask.operator === '<<' && isConstant(mask.left, 1)
    ? [left.left, mask.right]
    : undefined;
}

/** Writes the shifts that pick one bit by the counter as rotations, which lose no bit and so can be stepped. */
function withRotations(term: Term, slope: (term: Term) => Term | undefined): Term {
  if (term.size === 1) return term;
  const steps = (word: Term, place: Term) => slope(word) === zero && (slope(place) ?? zero) !== zero;
  if (term.kind === 'binary') {
    const { operator, left, right } = term;
    if (operator === '<<' && isConstant(left, 1) && steps(left, right)) return binary('rotl', left, right);
    const bit = bitOf(term);
    if (bit && steps(...bit))
      return binary(operator === '=' ? '>=' : '<', binary('rotr', bit[0], plus(bit[1], 1)), zero);
  }
  return mapParts(term, (part) => withRotations(part, slope));
}

const isSum = (term: Term): boolean =>
  term.kind === 'binary' && (term.operator === '+' || term.operator === '-');

/** Brings together the addends of each sum that are `wanted`, so that they make one term. */
export function regroup(term: Term, isWanted: (addend: Term) => boolean): Term {
  // Nothing smaller has three addends.
  if (term.size < 5) return term;
  if (!isSum(term) || term.size > MAX_TERM_SIZE) return mapParts(term, (part) => regroup(part, isWanted));
  const addends: { term: Term; isAdded: boolean }[] = [];
  (function flatten(part: Term, isAdded: boolean): void {
    if (part.kind !== 'binary' || !isSum(part)) return void addends.push({ term: part, isAdded });
    flatten(part.left, isAdded);
    flatten(part.right, isAdded === (part.operator === '+'));
  })(term, true);
  const wanted = addends.filter((each) => each.term.kind !== 'constant' && isWanted(each.term));
  const others = addends.filter((each) => !wanted.includes(each));
  if (wanted.length < 2 || others.every((each) => each.term.kind === 'constant'))
    return mapParts(term, (part) => regroup(part, isWanted));
  return [...wanted.sort((a, b) => Number(b.isAdded) - Number(a.isAdded)), ...others].reduce<Term>(
    (sum, { term: addend, isAdded }) => binary(isAdded ? '+' : '-', sum, regroup(addend, isWanted)),
    zero,
  );
}

/** The term with this bound in place of the counter. */
const valueAt = (bound: Term, term: Term, counter: Local): Term =>
  term.kind === 'local' && term.local === counter
    ? bound
    : mapParts(term, (part) => valueAt(bound, part, counter));

/** Replaces the terms of each round. The tests of a `loop` are among them, and the bounds of a `count` are not. */
const mapRoundTerms = (loop: Loop, map: (term: Term) => Term): Loop =>
  loop.kind === 'count'
    ? { ...loop, body: mapAllTerms(loop.body, map) }
    : (mapAllTerms([loop], map)[0] as Loop);

function withInduction(
  loop: Loop,
  { counter, stride, before, after, alongside }: Stepping,
  { value, operator, slope }: Growth & { readonly value: Term },
  wrap: (loop: Loop) => Step,
): Step {
  const { origin } = loop;
  const target = localTerm({ name: 'stepped', range: rangeOf(value) });
  const replace = replacing(value, target);
  const amount: Local = { name: 'step' };
  const rise: Step = { kind: 'update', origin, target, operator, value: localTerm(amount) };
  const stepping: Step = {
    kind: 'bind',
    origin,
    local: amount,
    value: binary('*', slope, constant(Math.abs(stride))),
    steady: true,
    body: [wrap(alongside(mapRoundTerms(loop, replace), stride > 0 ? rise : invert([rise])[0]!))],
  };
  const set: Step = {
    kind: 'update',
    origin,
    target,
    operator: '+=',
    value: valueAt(before, value, counter),
  };
  const clear: Step = {
    kind: 'update',
    origin,
    target,
    operator: '-=',
    value: valueAt(after, value, counter),
  };
  return { kind: 'scope', origin, locals: [target.local], body: [set, stepping, clear] };
}

/** `finish` gets the loop that is left, and gives what to put in its place. */
export function reduceStrength(written: Loop, finish: (loop: Loop) => Step): Step {
  const stepping = steppingOf(written);
  if (!stepping) return finish(written);
  const { counter, before, after } = stepping;
  const footprint = footprintOfStep(written);
  function slope(term: Term): Term | undefined {
    const found = term.size > MAX_TERM_SIZE ? undefined : slopeOf(term, counter, footprint);
    return found && isConstant(found, 0) ? zero : found;
  }
  const loop = mapRoundTerms(written, (term) => regroup(withRotations(term, slope), (each) => !!slope(each)));

  const candidates: (Growth & { value: Term; saving: number })[] = [];
  const known = new TermMap<(typeof candidates)[number]>();
  function consider(term: Term, weight: number): void {
    const { base: value } = splitOffset(term);
    if (value?.kind === 'load') consider(value.address, weight);
    if (value?.kind !== 'binary') return;
    const growth = growthOf(value, slope);
    if (!growth) return [value.left, value.right].forEach((part) => consider(part, weight));
    if (growth.slope === zero) return;
    if (!known.get(value))
      known.set(value, candidates[candidates.push({ ...growth, value, saving: 0 }) - 1]!);
    known.get(value)!.saving += weight * cyclesOfTerm(value);
  }
  let cost = STEP_COST + (footprint.calls ? CALL_COST : 0);
  if (loop.kind === 'loop') for (const test of termsOf(loop)) consider(test, 1);
  visitWeighted(blocksOf(loop).flat(), (step, weight) => {
    if (step.kind === 'count' || step.kind === 'loop') cost = Math.max(cost, OUTER_COST);
    if (step.kind !== 'check') for (const term of termsOf(step)) consider(term, weight);
  });

  const atEnds = (value: Term) =>
    cyclesOfTerm(valueAt(before, value, counter)) + cyclesOfTerm(valueAt(after, value, counter));
  const rounds = (loop.kind === 'count' ? fixedRounds(loop) : undefined) ?? FEW_ROUNDS;
  const chosen = candidates
    .filter(({ value, slope, saving }) => (saving - cost) * rounds > atEnds(value) + cyclesOfTerm(slope))
    .sort((a, b) => b.saving - a.saving)
    .slice(0, MAX_INDUCTIONS)
    // A term goes before its own parts, while it can still be found.
    .sort((a, b) => b.value.size - a.value.size);
  const from = (index: number, current: Loop): Step => {
    const next = chosen[index];
    return next ? withInduction(current, stepping, next, (inner) => from(index + 1, inner)) : finish(current);
  };
  return from(0, chosen.length > 0 ? loop : written);
}
