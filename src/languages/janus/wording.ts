/** Failed checks in Janus's words. What needs none of its forms is worded in the model. */
import type { Explanation, Failure, FailureOf, Finding } from '../../model/failures.js';
import type { Expression, Place, Variable } from '../../model/tree.js';
import { operandsOf } from '../../model/walk.js';
import { explainPlainly } from '../../model/wording.js';
import { quote } from '../../text/report.js';
import { spanText } from '../../text/source.js';
import { evaluate } from './translate/evaluate.js';
import { isDepth } from './translate/stacks.js';

export const elementName = (array: string, indices: readonly number[]): string =>
  array + indices.map((index) => `[${index}]`).join('');

const WRAP = 'an `int` here has 32 bits; `--wrap` lets all but `*=` wrap round';

const SPELLINGS: Readonly<Record<string, string>> = { 'floor/': '/', 'unbounded<<': '<<' };

/** The translator gives a mention of its own making the span of the variable's declaration. */
const isMadeUp = (expression: Expression): boolean =>
  expression.kind === 'variable' && expression.span === expression.variable.span;

/** The places that evaluating the expression reads, whatever `&&`, `||` and `?` skip. */
function surelyRead(expression: Expression): Expression[] {
  const isLazy =
    expression.kind === 'conditional' ||
    (expression.kind === 'binary' && ['&&', '||'].includes(expression.operator));
  return [
    expression,
    ...operandsOf(expression)
      .slice(0, isLazy ? 1 : undefined)
      .flatMap(surelyRead),
  ];
}

const labelOf = (place: Place): string =>
  isDepth(place) ? `size(${spanText(place.span)})` : spanText(place.span);

/** Says what the places in a condition hold. It leaves out the compiler's own, and elements that may not exist. */
function where(condition: Expression, places: readonly Place[], values: readonly number[]): string {
  const isShown = (place: Place) => !isMadeUp(place) && !(place.kind === 'variable' && place.variable.shape);
  const known = new Map(
    places.flatMap((place, index) => (isShown(place) ? [[labelOf(place), values[index]]] : [])),
  );
  const sure = new Set(surelyRead(condition));
  const exists = (place: Place) =>
    sure.has(place) || evaluate(place, (each) => known.get(labelOf(each))) !== undefined;
  const labels = new Set(places.filter((place) => isShown(place) && exists(place)).map(labelOf));
  const parts = Array.from(labels, (label) => `${quote(label)} is ${known.get(label)}`);
  return parts.length > 0 ? ` (${parts.join(', ')})` : '';
}

function explainCondition(
  failure: FailureOf<'condition-changed' | 'loop-entry' | 'assertion'>,
  finding: Finding,
): Explanation {
  const { condition, places } = failure;
  if (condition.kind === 'binary' && isMadeUp(condition.left)) {
    return {
      message: `${quote(condition.left.span)} has come back to where this \`iterate\` started`,
      suggestion: 'leave the variable and the bounds as each round found them',
    };
  }
  const plain = explainPlainly({ ...failure, places: [] }, finding, { elementName });
  const message = plain.message + where(condition, places, finding.values);
  if (failure.kind === 'assertion') return { message: message || 'the program stopped with `error`' };
  const loop =
    'the condition after `from` must hold only in the first round, and the one after `until` only in the last';
  return {
    message,
    span: condition.span,
    suggestion: failure.kind === 'loop-entry' ? loop : plain.suggestion,
  };
}

function notRestored({ name, hidden }: Variable, found: number, expected: number): Explanation {
  if (hidden)
    return {
      message: `\`${name}\` is ${found}, but this says that it is ${expected}`,
      suggestion: 'an array keeps its size',
    };
  return {
    message: `\`${name}\` must be ${expected} when it ends here, but is ${found}`,
    suggestion: `a local variable can end only where its value is known: say what \`${name}\` is, or undo what changed it`,
  };
}

function explainRule(
  { rule }: FailureOf<'rule'>,
  plain: Explanation,
  [first, second]: readonly number[],
): Explanation {
  switch (rule.kind) {
    case 'stack-empty':
      return { ...plain, suggestion: `test it first, with ${quote(`empty(${spanText(rule.stack.span)})`)}` };
    case 'pop-target':
      return { ...plain, suggestion: '`pop`, and `push` going backward, would lose what it holds' };
    case 'same-size':
      return {
        message: `${quote(rule.arrays[0])} has size ${first} where ${quote(rule.arrays[1])} has ${second}`,
      };
    case 'distinct':
      return {
        message: `this changes ${quote(rule.left.span)} and also uses ${quote(rule.right.span)}, but here they are one and the same`,
        suggestion: 'nothing can be restored from itself: keep the two apart',
      };
    case 'fits':
      return { ...plain, suggestion: WRAP };
    case 'index':
    case 'stack-full':
    case 'at-least':
    case 'overshot':
    case 'defined':
      return plain;
  }
}

function explainOverflow(failure: FailureOf<'overflow'>, first: number, second: number): Explanation {
  const { operator, operands, span } = failure;
  if (operands.some(isMadeUp))
    return { message: `there is no room for an array of ${first} by ${second} elements` };
  const isNegation = operands[0]?.span === span;
  const operation = isNegation ? `-(${second})` : `${first} ${SPELLINGS[operator] ?? operator} ${second}`;
  return { message: `${operation} is outside the range of an \`int\``, suggestion: WRAP };
}

export function explain(failure: Failure, finding: Finding): Explanation {
  const plain = explainPlainly(failure, finding, { elementName });
  const [first = 0, second = 0, step = 1] = finding.values;
  switch (failure.kind) {
    case 'condition-changed':
    case 'loop-entry':
    case 'assertion':
      return explainCondition(failure, finding);
    case 'not-restored':
      return notRestored(failure.variable, first, second);
    case 'not-cleared':
      return {
        message: `this element must be ${second} when its array ends here, but is ${first}`,
        span: failure.place.span,
      };
    case 'overflow':
      return explainOverflow(failure, first, second);
    case 'runaway': {
      const { name } = failure.variable;
      return {
        message: `\`${name}\` starts at ${first} and goes in steps of ${step}, so it never lands on ${second}`,
        suggestion:
          step > 0 && first > second
            ? 'to count down, write `by -1`'
            : 'an `iterate` ends only when its variable is one step past the last value',
      };
    }
    case 'value-changed':
      if (!failure.parameter.shape) return plain;
      return {
        message: `${quote(failure.argument.span)} must still be the same row when this call returns`,
        suggestion: 'leave its indices as the call found them',
      };
    case 'place-moved':
      return { ...plain, suggestion: 'leave its indices as the call found them' };
    case 'rule':
      return explainRule(failure, plain, finding.values);
    case 'array-not-cleared':
    case 'not-empty':
    case 'came-round':
    case 'stepped-over':
    case 'bound-changed':
    case 'same-word':
    case 'loan-broken':
    case 'out-of-bounds':
    case 'null-pointer':
    case 'bad-pointer':
    case 'divide-by-zero':
    case 'inexact':
    case 'negative-size':
    case 'no-room':
    case 'stack-overflow':
    case 'convention':
      return plain;
  }
}
