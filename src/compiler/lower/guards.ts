/** The checks that evaluating expressions and changing places call for, in the order that they apply. */
import { quote } from '../../text/report.js';
import type { Span } from '../../text/source.js';
import { shownBy, type Failure } from '../../model/failures.js';
import { divides, overflows, type BinaryOperator } from '../../model/operators.js';
import { mayAlias } from '../ir/aliasing.js';
import { binary, not } from '../ir/fold.js';
import { overlap } from '../ir/regions.js';
import { ask, one, zero } from '../ir/terms.js';
import type { Guard, Load, Term } from '../ir/types.js';
import { isPlace, type Expression, type Place, type Rule } from '../../model/tree.js';
import { operandsOf, placesIn } from '../../model/walk.js';
import { accessGuard } from './access.js';
import type { Context } from './context.js';
import { lowerExpression, terms } from './expressions.js';

interface Word {
  readonly place: Place;
  readonly word: Load;
  /** Holds when short-circuit operators let the place be read. */
  readonly when: Term;
}

export const guard = (test: Term, failure: Failure, ...values: Term[]): Guard => ({
  test,
  failure,
  values,
});

/** Tells the monitor of a use of a word that may be on loan. Reading it as a parameter is no news. */
export function loanGuards(place: Place, use: 'read' | 'write', context: Context, when: Term = one): Guard[] {
  const word = lowerExpression(place, context);
  const isParameter = place.kind === 'variable';
  if (word.kind !== 'load' || !overlap(word.regions, context.lent) || (isParameter && use === 'read'))
    return [];
  const question = ask(isParameter ? 'write-parameter' : use, word.address);
  return [guard(binary('guards', when, question), { kind: 'loan-broken', span: place.span }, word.address)];
}

/** For each operand that may be skipped, what must hold for it to be evaluated. */
function conditionsOfOperands(expression: Expression, context: Context): (Term | undefined)[] {
  if (expression.kind === 'conditional') {
    const condition = lowerExpression(expression.condition, context);
    return [undefined, condition, not(condition)];
  }
  if (expression.kind !== 'binary' || (expression.operator !== '&&' && expression.operator !== '||'))
    return [];
  const left = lowerExpression(expression.left, context);
  return [undefined, expression.operator === '&&' ? left : not(left)];
}

export function ruleGuard(rule: Rule, holds: Expression, span: Span, context: Context): Guard {
  const values = shownBy(rule).map((shown) => lowerExpression(shown, context));
  return guard(not(lowerExpression(holds, context)), { kind: 'rule', span, rule }, ...values);
}

/** The checks on an operation whose operands have passed theirs. */
function ownGuards(expression: Expression, context: Context): Guard[] {
  const { span } = expression;
  const overflow = (operator: BinaryOperator, left: Term, right: Term) =>
    guard(
      overflows(terms, operator, left, right),
      { kind: 'overflow', span, operator, operands: operandsOf(expression) },
      left,
      right,
    );
  switch (expression.kind) {
    case 'element':
    case 'dereference': {
      const access = accessGuard(expression, context);
      return access ? [access] : [];
    }
    case 'unary':
      return expression.exact && expression.operator === '-'
        ? [overflow('-', zero, lowerExpression(expression.operand, context))]
        : [];
    case 'binary': {
      const { operator, exact, right: divisor } = expression;
      const [left, right] = [lowerExpression(expression.left, context), lowerExpression(divisor, context)];
      return [
        ...(divides(operator) ? [guard(not(right), { kind: 'divide-by-zero', span, divisor })] : []),
        ...(exact ? [overflow(operator, left, right)] : []),
      ];
    }
    case 'guarded':
      return [ruleGuard(expression.rule, expression.holds, span, context)];
    case 'number':
    case 'variable':
    case 'static':
    case 'conditional':
      return [];
  }
}

/**
 * The checks to make before a statement that changes the places `changed`, reads `values`, and only
 * finds the address of each place of `located`.
 */
export function evaluationGuards(
  context: Context,
  { changed = [], located = [], values = [], span }: Evaluation,
): Guard[] {
  if (!context.checked) return [];
  const guards: Guard[] = [];
  const reads: Word[] = [];
  const lower = (expression: Expression) => lowerExpression(expression, context);

  /** Evaluates the parts of an expression, and makes its own checks short of reading it. */
  function locate(expression: Expression, when: Term): void {
    if (expression.kind === 'number' || expression.kind === 'variable') return;
    const operands = operandsOf(expression);
    const conditions = conditionsOfOperands(expression, context);
    operands.forEach((operand, index) => {
      const condition = conditions[index];
      evaluate(operand, condition ? binary('&&', when, condition) : when);
    });
    for (const own of ownGuards(expression, context))
      guards.push(when === one ? own : { ...own, test: binary('guards', when, own.test) });
  }

  function evaluate(expression: Expression, when: Term): void {
    locate(expression, when);
    const word = lower(expression);
    if (isPlace(expression) && word.kind === 'load') reads.push({ place: expression, word, when });
  }

  for (const place of [...changed, ...located]) locate(place, one);
  for (const value of values) evaluate(value, one);
  for (const { place, when } of reads) guards.push(...loanGuards(place, 'read', context, when));
  for (const place of changed) guards.push(...loanGuards(place, 'write', context));

  const targets = changed.map(lower);
  const [first, second] = targets;
  // A word that is swapped with itself does not change.
  const moves =
    first?.kind === 'load' && second?.kind === 'load' ? binary('!=', first.address, second.address) : one;
  targets.forEach((target, index) => {
    for (const { place, word, when } of reads) {
      if (target.kind !== 'load' || !mayAlias(target, word)) continue;
      const test = binary('guards', binary('&&', moves, when), binary('=', target.address, word.address));
      guards.push(
        guard(
          test,
          { kind: 'same-word', span: span ?? place.span, changed: changed[index]!, read: place },
          target.address,
        ),
      );
    }
  });
  return guards;
}

interface Evaluation {
  readonly changed?: readonly Place[];
  readonly located?: readonly Place[];
  readonly values?: readonly Expression[];
  readonly span?: Span;
}

const MAX_PLACES_SHOWN = 4;

/** A guard on a condition, whose message shows the values of the places in it. */
export function conditionGuards(
  condition: Expression,
  expected: boolean,
  failure: (places: readonly Place[]) => Failure,
  context: Context,
): Guard[] {
  const places = placesIn(condition);
  const arrays = new Set(places.map((place) => place.kind === 'element' && place.base));
  const distinct = new Map(
    places
      .filter((place) => !arrays.has(place) && !(place.kind === 'variable' && place.variable.hidden))
      .slice(0, 2 * MAX_PLACES_SHOWN)
      .map((place) => [context.foldName(quote(place.span)), place]),
  );
  const shown = [...distinct.values()].slice(0, MAX_PLACES_SHOWN);
  const test = lowerExpression(condition, context);
  return [
    ...evaluationGuards(context, { values: [condition] }),
    guard(
      expected ? not(test) : test,
      failure(shown),
      ...shown.map((place) => lowerExpression(place, context)),
    ),
  ];
}
