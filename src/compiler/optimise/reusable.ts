/** The parts of a step that take instructions to compute, and so are worth computing once. */
import { isComparison } from '../ir/fold.js';
import { targetsOf, termsOf } from '../ir/steps.js';
import { isRisky, same, splitOffset } from '../ir/terms.js';
import type { Step, Term } from '../ir/types.js';

const ADDITIVE = ['+', '-', '*', '*/'];

/** Each term comes before its own parts. Those behind a short-circuit that protects them are left out. */
export function reusableTerms(step: Step, includesProducts = false): Term[] {
  const found: Term[] = [];

  function collect(term: Term): void {
    const { base } = splitOffset(term);
    if (base?.kind !== 'load' && base?.kind !== 'binary') return;
    found.push(base);
    collectParts(base);
  }

  function collectParts(term: Term): void {
    if (term.kind === 'load') collect(term.address);
    if (term.kind !== 'binary') return;
    collect(term.left);
    if ((term.operator !== '&&' && term.operator !== '||') || !isRisky(term.right)) collect(term.right);
  }

  /** What an update adds in place costs nothing to uncompute, so a copy of it would save little. */
  function collectAdded(term: Term): void {
    if (term.kind !== 'binary' || !ADDITIVE.includes(term.operator)) collect(term);
    else if (term.operator === '+' || term.operator === '-') [term.left, term.right].forEach(collectAdded);
    else if (includesProducts) collect(term);
    else collectParts(term);
  }

  const collectTested = (term: Term) =>
    term.kind === 'binary' && isComparison(term.operator) ? collectParts(term) : collect(term);

  if (step.kind === 'if' || step.kind === 'loop') {
    collectTested(step.entry);
    if (!same(step.entry, step.exit)) collectTested(step.exit);
  } else if (step.kind === 'update') {
    collectParts(step.target);
    if (step.operator === '^=' && step.value.kind === 'binary') collectParts(step.value);
    else collectAdded(step.value);
  } else if (step.kind !== 'check') {
    const targets: readonly Term[] = targetsOf(step);
    for (const term of termsOf(step)) (targets.includes(term) ? collectParts : collect)(term);
  }
  return found;
}
