/**
 * Rewrites a body in one walk: it inlines the calls that it is told to, replaces steady locals by their
 * values where that is cheaper, folds what the facts decide, and drops the checks that cannot fail.
 * Every local comes out as a new one, so copies of a body never share any.
 */
import type { Origin } from '../../model/debug-info.js';
import { mapParts, not, plus, truth } from '../ir/fold.js';
import { footprintOf, isSteady } from '../ir/footprint.js';
import { invert } from '../ir/invert.js';
import { intersect } from '../ir/ranges.js';
import { sizeOfTerm } from '../ir/size.js';
import { mapTerms } from '../ir/steps.js';
import { isConstant, load, localTerm, same, splitOffset, zero } from '../ir/terms.js';
import type { Local, Range, Step, StepOf, Steps, Term } from '../ir/types.js';
import type { StaticData } from '../../model/tree.js';
import { countEvaluations, type Evaluations } from './evaluations.js';
import { Facts } from './facts.js';
import { appendStep } from './merge-branches.js';
import { roundsOf } from './weights.js';

/** Gives the body to put in place of a call, if any. `rounds` is how often it runs for one run of the caller. */
export type Inliner = (call: StepOf<'call'>, rounds: number) => Steps | undefined;

/** The body being read, which may be an inlined one. */
interface Source {
  readonly values: Map<Local, Term>;
  readonly evaluations: ReadonlyMap<Local, Evaluations>;
  readonly originOf: (origin: Origin) => Origin;
  readonly inliner: Inliner | undefined;
  readonly facts: Facts;
  readonly rounds: number;
}

/** A larger value keeps its local, since checks may repeat it. */
const MAX_SUBSTITUTED_SIZE = 24;

/** What the copies of a value may add to the code, where few of them run. */
const MAX_GROWTH = 40;

export function simplify(body: Steps, statics: readonly StaticData[], inliner?: Inliner): Steps {
  const facts = new Facts(statics);
  return block(body, {
    values: new Map(),
    evaluations: countEvaluations(body),
    originOf: (origin) => origin,
    inliner,
    facts,
    rounds: 1,
  });
}

function rewrite(term: Term, source: Source): Term {
  if (term.kind === 'constant') return term;
  if (term.kind === 'local') return source.facts.refine(source.values.get(term.local) ?? term);
  return source.facts.refine(mapParts(term, (part) => rewrite(part, source)));
}

/** A test of bits is written as a comparison, so that a rule can see that only its truth matters. */
function rewriteCondition(condition: Term, source: Source): Term {
  const term = rewrite(condition, source);
  return term.kind === 'binary' && term.operator === '&' ? truth(term) : term;
}

function rewriteTarget(target: Term, source: Source): Term {
  if (target.kind === 'local') return source.values.get(target.local) ?? target;
  return target.kind === 'load'
    ? source.facts.locate(load(rewrite(target.address, source), target.regions, target.safe))
    : target;
}

function renew(local: Local, source: Source, known?: Range): Local {
  const range = known && local.range ? intersect(known, local.range) : (known ?? local.range);
  // An empty range means code that never runs.
  const fresh = { ...local, isNew: false, range: range && range[0] <= range[1] ? range : local.range };
  source.values.set(local, localTerm(fresh));
  return fresh;
}

function block(steps: Steps, source: Source): Steps {
  const result: Step[] = [];
  for (const step of steps) for (const each of simplifyStep(step, source)) appendStep(result, each);
  return result;
}

function simplifyStep(step: Step, source: Source): Steps {
  const origin = source.originOf(step.origin);
  switch (step.kind) {
    case 'scope':
      return simplifyScope(step, origin, source);
    case 'bind': {
      const footprint = footprintOf(step.body);
      const steady = step.steady || (!footprint.changes.has(step.local) && isSteady(step.value, footprint));
      const value = rewrite(step.value, source);
      if (steady) return hold(step.local, value, origin, source, () => block(step.body, source));
      return [{ ...step, origin, value, local: renew(step.local, source), body: block(step.body, source) }];
    }
    case 'if':
      return simplifyIf(step, origin, source);
    case 'loop': {
      const inner = { ...source, rounds: source.rounds * roundsOf(step) };
      const [entry, exit] = [rewrite(step.entry, source), rewrite(step.exit, source)];
      return [{ ...step, origin, entry, exit, do: block(step.do, inner), loop: block(step.loop, inner) }];
    }
    case 'count':
      return simplifyCount(step, origin, source);
    case 'call':
      return simplifyCall(step, origin, source);
    case 'print':
      return [{ ...step, origin, body: block(step.body, source) }];
    case 'check': {
      const test = rewrite(step.test, source);
      if (isConstant(test, 0)) return [];
      const values = step.values.map((value) => rewrite(value, source));
      return [{ kind: 'check', origin, forward: step.forward, test, values, failure: step.failure }];
    }
    case 'update':
    case 'negate':
    case 'swap':
    case 'show':
    case 'read': {
      const simple = mapTerms(
        origin === step.origin ? step : { ...step, origin },
        (term) => rewrite(term, source),
        (term) => rewriteTarget(term, source),
      );
      return simple.kind === 'update' && isConstant(simple.value, 0) ? [] : [simple];
    }
  }
}

/** The place that a scope's only local is swapped with at both ends, as by `(let (v <-> p) …)`. */
function borrowedPlace({ locals, body }: StepOf<'scope'>): Term | undefined {
  const [first, last] = [body[0], body.at(-1)];
  if (body.length < 2 || first?.kind !== 'swap' || last?.kind !== 'swap') return undefined;
  const isBorrow = first.left.kind === 'local' && first.left.local === locals[0];
  return isBorrow && same(first.left, last.left) && same(first.right, last.right) ? first.right : undefined;
}

/** A scope that only moves another local into one of its own and back can use that local itself. */
function withoutMoves(step: StepOf<'scope'>, source: Source): StepOf<'scope'> {
  let { locals, body } = step;
  for (let at = 0; 2 * at + 2 <= body.length; at++) {
    const [first, last] = [body[at]!, body.at(-1 - at)!];
    if (first.kind !== 'swap' || last.kind !== 'swap' || first.lends !== 'right') break;
    const { left, right } = first;
    if (left.kind !== 'local' || right.kind !== 'local' || !same(left, last.left) || !same(right, last.right))
      continue;
    const rest = body.toSpliced(-1 - at, 1).toSpliced(at, 1);
    const outside = footprintOf([...body.slice(0, at), ...body.slice(body.length - at)]);
    if (
      !locals.includes(left.local) ||
      outside.uses.has(left.local) ||
      footprintOf(rest).uses.has(right.local)
    )
      continue;
    source.values.set(left.local, rewriteTarget(right, source));
    [locals, body] = [locals.filter((local) => local !== left.local), rest];
    at--;
  }
  return body === step.body ? step : { ...step, locals, body };
}

function simplifyScope(written: StepOf<'scope'>, origin: Origin, source: Source): Steps {
  const step = withoutMoves(written, source);
  if (step.locals.length === 0) return block(step.body, source);
  const locals = step.locals.map((local) => renew(local, source));
  const place = borrowedPlace(step);
  const inner = place ? step.body.slice(1, -1) : [];
  if (!place || !isSteady(place, footprintOf(inner)))
    return [{ ...step, origin, locals, body: block(step.body, source) }];
  const body = source.facts.within(() => {
    source.facts.hold(rewriteTarget(place, source), zero);
    return block(inner, source);
  });
  const [first, last] = [step.body[0]!, step.body.at(-1)!].map((swap) => simplifyStep(swap, source));
  return [{ ...step, origin, locals, body: [...first!, ...body, ...last!] }];
}

/** A steady local is replaced by its value if that is free, or is computed at most once anyway. */
function hold(written: Local, value: Term, origin: Origin, source: Source, body: () => Steps): Steps {
  const { base } = splitOffset(value);
  const isFree = !base || base.kind === 'local';
  const { places = 0, runs = 0 } = source.evaluations.get(written) ?? {};
  const isSmall = value.size <= MAX_SUBSTITUTED_SIZE && (places - 1) * sizeOfTerm(value) <= MAX_GROWTH;
  if (isFree || (runs <= 1 && isSmall && !written.isNew)) {
    source.values.set(written, value);
    return source.facts.within(() => {
      if (written.range && base) source.facts.limit(value, written.range);
      return body();
    });
  }
  const local = renew(written, source, source.facts.range(value));
  return source.facts.within(() => {
    source.facts.hold(value, localTerm(local));
    const steps = body();
    return footprintOf(steps).uses.has(local)
      ? [{ kind: 'bind', origin, local, value, steady: true, body: steps }]
      : steps;
  });
}

function simplifyIf(step: StepOf<'if'>, origin: Origin, source: Source): Steps {
  const entry = rewriteCondition(step.entry, source);
  const exit = step.exit === step.entry ? entry : rewriteCondition(step.exit, source);
  if (entry.kind === 'constant' && exit.kind === 'constant' && !entry.value === !exit.value) {
    return block(entry.value ? step.then : step.else, source);
  }
  const arm = (steps: Steps, condition: Term) =>
    source.facts.within(() => {
      // With another exit condition, the branch can be entered backward whatever this one says.
      if (same(step.entry, step.exit) && isSteady(step.entry, footprintOf(steps)))
        source.facts.assume(condition);
      return block(steps, source);
    });
  const [then, otherwise] = [arm(step.then, entry), arm(step.else, not(entry))];
  return then.length + otherwise.length === 0
    ? []
    : [{ ...step, origin, entry, exit, then, else: otherwise }];
}

function simplifyCount(step: StepOf<'count'>, origin: Origin, source: Source): Steps {
  const { facts } = source;
  const bounded = { ...step, origin, first: rewrite(step.first, source), end: rewrite(step.end, source) };
  const last = plus(bounded.end, -Math.abs(step.stride));
  // A check before the loop has made sure that an ordered one ends, and so stays between its bounds.
  const local = renew(
    step.local,
    source,
    step.ordered ? [facts.range(bounded.first)[0], facts.range(last)[1]] : undefined,
  );
  const body = block(step.body, { ...source, rounds: source.rounds * roundsOf(bounded) });
  return body.length === 0 && step.ordered ? [] : [{ ...bounded, local, body }];
}

function simplifyCall(step: StepOf<'call'>, origin: Origin, source: Source): Steps {
  const { procedure, reversed } = step;
  const args = step.args.map((argument, index) =>
    (procedure.changesParameter[index] ? rewriteTarget : rewrite)(argument, source),
  );
  const call = { ...step, origin, args };
  const body = source.inliner?.(call, source.rounds);
  if (!body) return [call];

  const inner: Source = {
    ...source,
    values: new Map(),
    evaluations: countEvaluations(body),
    originOf: inlinedAt({ at: origin, reversed }),
    inliner: undefined,
  };
  const bindFrom = (index: number): Steps =>
    index < args.length
      ? hold(procedure.parameters[index]!, args[index]!, origin, inner, () => bindFrom(index + 1))
      : block(reversed ? invert(body) : body, inner);
  return bindFrom(0);
}

/** Puts a call beneath the origins of a body. Equal origins and calls stay the same objects. */
function inlinedAt(call: NonNullable<Origin['inlined']>): (origin: Origin) => Origin {
  const origins = new Map<Origin, Origin>();
  const calls = new Map<Origin['inlined'], Origin['inlined']>([[undefined, call]]);
  return function move(origin): Origin {
    const { inlined } = origin;
    if (inlined && !calls.has(inlined)) calls.set(inlined, { ...inlined, at: move(inlined.at) });
    if (!origins.has(origin)) origins.set(origin, { ...origin, inlined: calls.get(inlined) });
    return origins.get(origin)!;
  };
}
