/** Which calls to inline. Callees come first, so a body is already simplified when it is copied. */
import { calleesOf, type Component } from '../ir/call-graph.js';
import { footprintOf } from '../ir/footprint.js';
import { blocksOf } from '../ir/steps.js';
import type { Procedure, Steps } from '../ir/types.js';
import type { StaticData } from '../../model/tree.js';
import type { Budget } from './budget.js';
import { simplify, type Inliner } from './simplify.js';

/** A body this small is no longer than its call. */
const TINY = 8;
const MAX_HOT_SIZE = 160;
const MAX_LOOP_STEP_SIZE = 600;
const MAX_SINGLE_USE_SIZE = 400;
const MAX_RECURSIVE_SIZE = 80;
const MAX_UNFOLDED_SIZE = 320;
const MAX_RECURSIVE_LEVELS = 3;
const MIN_HEAT = 16;

/** Checks take no instructions but are copied too, so a body's steps have a limit of their own. */
const MAX_STEPS = 1000;
const MAX_UNFOLDED_STEPS = 260;

const hasLoop = (steps: Steps): boolean =>
  steps.some((step) => step.kind === 'count' || step.kind === 'loop' || blocksOf(step).some(hasLoop));

export function inlineCalls(
  components: readonly Component<Procedure>[],
  heats: ReadonlyMap<Procedure, number>,
  budget: Budget,
  statics: readonly StaticData[],
): void {
  const callCounts = new Map<Procedure, number>();
  for (const callee of components.flatMap(({ members }) => members.flatMap(calleesOf))) {
    callCounts.set(callee, (callCounts.get(callee) ?? 0) + 1);
  }
  const finished = new Set<Procedure>();

  /** A loop that is run and then undone calls its step twice, and can keep that step's words in registers. */
  function hotLimit(callee: Procedure): number {
    const isLoopStep = callCounts.get(callee)! <= 2 && !hasLoop(callee.body);
    return isLoopStep ? MAX_LOOP_STEP_SIZE : MAX_HOT_SIZE;
  }

  const inlinerFor =
    (caller: Procedure): Inliner =>
    ({ procedure }, rounds) => {
      const isOfAKind = procedure.role === (caller.role === 'runtime' ? 'runtime' : 'routine');
      const { size, steps } = footprintOf(procedure.body);
      if (!isOfAKind || !finished.has(procedure) || steps > MAX_STEPS) return undefined;
      const isFree = size <= TINY || (callCounts.get(procedure) === 1 && size <= MAX_SINGLE_USE_SIZE);
      const isHot = heats.get(caller)! * rounds >= MIN_HEAT && size <= hotLimit(procedure);
      return isFree || (isHot && budget.growth.allows(size)) ? procedure.body : undefined;
    };

  /** Copies a small routine into its own calls, which halves their number each time. */
  function unfoldRecursion(procedure: Procedure): void {
    const { body, role } = procedure;
    const { size, steps } = footprintOf(body);
    // Beside a loop or a long body, a call costs too little to be worth the copies.
    const isShort = role === 'routine' && size <= MAX_RECURSIVE_SIZE && !hasLoop(body);
    for (let level = 0; level < MAX_RECURSIVE_LEVELS && isShort; level++) {
      const calls = calleesOf(procedure).filter((callee) => callee === procedure).length;
      const now = footprintOf(procedure.body);
      const isSmall =
        now.size + calls * size <= MAX_UNFOLDED_SIZE && now.steps + calls * steps <= MAX_UNFOLDED_STEPS;
      if (calls === 0 || !isSmall || !budget.growth.allows(calls * size)) return;
      procedure.body = simplify(procedure.body, statics, (call) =>
        call.procedure === procedure ? body : undefined,
      );
    }
  }

  for (const { members, recursive } of components) {
    for (const procedure of members) {
      if (procedure.role === 'harness') continue;
      const calls = calleesOf(procedure).some((callee) => finished.has(callee));
      procedure.body = simplify(procedure.body, statics, inlinerFor(procedure));
      // A second walk sees what the copied bodies really change, where the first had only their calls.
      if (calls) procedure.body = simplify(procedure.body, statics);
      if (recursive) unfoldRecursion(procedure);
      else finished.add(procedure);
    }
  }
}
