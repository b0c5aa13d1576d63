/** Drops each check that has just been passed, in the same direction and on values that have not changed. */
import { bottomUp, calleesOf } from '../ir/call-graph.js';
import { footprintOfStep, footprintOfTerms, isSteady, type Footprint } from '../ir/footprint.js';
import { bookkeeping, overlap } from '../ir/regions.js';
import { localsOf, mapBlocks, unlessSame } from '../ir/steps.js';
import { same, visitTerm } from '../ir/terms.js';
import type { Procedure, Step, StepOf, Steps, Term } from '../ir/types.js';

/** Tests that are known to give 0, oldest first. */
type Passed = readonly Term[];

/** These keep the pass linear. */
const MAX_PASSED = 16;
const MAX_TEST_SIZE = 40;

function asksMonitor(test: Term): boolean {
  let asks = false;
  visitTerm(test, (part) => (asks ||= part.kind === 'ask'));
  return asks;
}

function survives(test: Term, footprint: Footprint): boolean {
  if (test.kind !== 'outside' && test.kind !== 'binary') return isSteady(test, footprint);
  const seesArraysChange =
    test.kind === 'outside' && footprint.stores.some(({ regions }) => overlap(regions, bookkeeping));
  return !seesArraysChange && survives(test.left, footprint) && survives(test.right, footprint);
}

function after(passed: Passed, step: Step): Passed {
  if (passed.length === 0) return passed;
  const footprint = footprintOfStep(step);
  return passed.filter((test) => survives(test, footprint));
}

const implies = (whole: Term, part: Term): boolean =>
  same(whole, part) ||
  (whole.kind === 'binary' &&
    whole.operator === '&&' &&
    (implies(whole.left, part) || implies(whole.right, part)));

/** A test that was made only under a condition has been made, where that condition is known to hold. */
const given = (condition: Term, passed: Passed): Passed =>
  passed.map((test) =>
    test.kind === 'binary' && test.operator === 'guards' && implies(condition, test.left) ? test.right : test,
  );

function pruneIf(step: StepOf<'if'>, forward: boolean, passed: Passed): [Step, Passed] {
  const [then, afterThen] = prune(step.then, forward, given(forward ? step.entry : step.exit, passed));
  const [otherwise, afterElse] = prune(step.else, forward, passed);
  const inBoth = afterElse.filter((test) => afterThen.some((other) => same(test, other)));
  const kept = after(passed, step).filter((test) => !inBoth.includes(test));
  const isSame = then === step.then && otherwise === step.else;
  return [isSame ? step : { ...step, then, else: otherwise }, [...kept, ...inBoth].slice(-MAX_PASSED)];
}

function pruneStep(step: Step, forward: boolean, passed: Passed): [Step, Passed] {
  switch (step.kind) {
    case 'if':
      return pruneIf(step, forward, passed);
    case 'scope':
    case 'bind': {
      const [body, inner] = prune(step.body, forward, passed);
      const isLocal = (test: Term) =>
        localsOf(step).some((local) => footprintOfTerms([test]).uses.has(local));
      return [mapBlocks(step, () => body), inner.filter((test) => !isLocal(test))];
    }
    case 'loop':
    case 'count': {
      const always = after(passed, step);
      return [mapBlocks(step, (block) => prune(block, forward, always)[0]), always];
    }
    // Its body runs forward after the checks of either direction, so it relies on neither.
    case 'print':
      return [step, after(passed, step)];
    case 'check': {
      const isKept = step.forward === forward && step.test.size <= MAX_TEST_SIZE && !asksMonitor(step.test);
      return [step, isKept ? [...passed, step.test].slice(-MAX_PASSED) : passed];
    }
    case 'update':
    case 'negate':
    case 'swap':
    case 'call':
    case 'show':
    case 'read':
      return [step, after(passed, step)];
  }
}

function prune(steps: Steps, forward: boolean, before: Passed): [Steps, Passed] {
  const kept: Step[] = [];
  let passed = before;
  for (const step of forward ? steps : steps.toReversed()) {
    if (step.kind === 'check' && step.forward === forward && passed.some((test) => same(test, step.test)))
      continue;
    const [pruned, next] = pruneStep(step, forward, passed);
    kept.push(pruned);
    passed = next;
  }
  return [unlessSame(steps, forward ? kept : kept.reverse()), passed];
}

export function dropRepeatedChecks(entry: Procedure): void {
  for (const procedure of bottomUp(entry, calleesOf).flatMap(({ members }) => members)) {
    for (const forward of [true, false]) [procedure.body] = prune(procedure.body, forward, []);
  }
}
