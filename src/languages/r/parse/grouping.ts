/** Puts in the parentheses that a run of operations lacks, as the precedence of other languages would. */
import type { Token } from '../../../../grammar/r-syntax.js';
import { primitives, type Primitive } from '../../../model/operators.js';
import { quote } from '../../../text/report.js';
import { spanText, type Span } from '../../../text/source.js';
import type { Explanation } from './bad-word.js';
import { BINARY_OPERATORS, isOperator } from './operators.js';

const COMPARISON = 'comparison';

/** Loosest first. Any other operator binds tighter than these, and `_` tightest of all. */
const LEVELS = [
  ['||'],
  ['&&'],
  [COMPARISON],
  ['|'],
  ['^'],
  ['&'],
  ['<<', '>>', 'asr', '<<<', '>>>'],
  ['+', '-'],
];

const CHAINING = new Set(['+', '-', '*', '&', '|', '^', '&&', '||']);

/** A longer run gets no suggestion. */
const LONGEST_RUN = 99;

const joinsValues = (token?: Token): boolean => token?.type === 'binary' || token?.text === '_';

const isOperand = (token?: Token): boolean => token !== undefined && !isOperator(token);

const isComparison = ({ text }: Token): boolean =>
  primitives[BINARY_OPERATORS.get(text) as Primitive]?.gives === COMPARISON;

function levelOf(operator: Token): number {
  const level = LEVELS.findIndex((texts) =>
    texts.includes(isComparison(operator) ? COMPARISON : operator.text),
  );
  return level >= 0 ? level : LEVELS.length + Number(operator.text === '_');
}

/** `run` is operands with an operator between each two. */
function grouped(run: readonly Token[]): string {
  if (run.length === 1) return spanText(run[0]!);
  const levels = run.map((token, index) => (index % 2 === 1 ? levelOf(token) : Infinity));
  const last = levels.lastIndexOf(Math.min(...levels));
  const [before, operator] = [run[levels.lastIndexOf(levels[last]!, last - 1)], run[last]!];
  const [left, right] = [grouped(run.slice(0, last)), grouped(run.slice(last + 1))];
  // `a < b < c` means two comparisons wherever it is allowed.
  if (before && isComparison(operator)) {
    const middle = grouped(run.slice(run.indexOf(before) + 1, last));
    return `(${left} && (${middle} ${spanText(operator)} ${right}))`;
  }
  const continuesChain = before && CHAINING.has(before.text) && CHAINING.has(operator.text);
  return `(${continuesChain ? left.slice(1, -1) : left} ${spanText(operator)} ${right})`;
}

/**
 * If `culprit` is an operator in a run of operations among a form's elements from `first` on, says how to
 * group the run.
 */
export function missingParentheses(
  form: Span,
  elements: readonly Token[],
  culprit: Token,
  first: number,
): (Explanation & { span: Span }) | undefined {
  const position = elements.indexOf(culprit);
  if (
    position <= first ||
    !joinsValues(culprit) ||
    !isOperand(elements[position - 1]) ||
    !isOperand(elements[position + 1])
  )
    return undefined;
  let [start, end] = [position - 1, position + 1];
  while (start - 2 >= first && joinsValues(elements[start - 1]) && isOperand(elements[start - 2])) start -= 2;
  while (joinsValues(elements[end + 1]) && isOperand(elements[end + 2])) end += 2;
  const isWholeForm = start === 0 && end === elements.length - 1;
  const span = isWholeForm
    ? form
    : { source: form.source, start: elements[start]!.start, end: elements[end]!.end };
  const message =
    end - start > 2
      ? 'R has no precedence, so these operations need their own parentheses'
      : 'an operation needs its own parentheses';
  if (end - start > LONGEST_RUN) return { span, message };
  const replacement = grouped(elements.slice(start, end + 1));
  return { span, message, suggestion: `did you mean ${quote(replacement)}?`, replacement };
}
