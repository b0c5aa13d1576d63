/** Resolves the names in expressions, and checks their types. A type is undefined after an error. */
import type { OperatorSpelling, Expression, Place } from '../../../../grammar/janus-syntax.js';
import { counted } from '../../../text/counted.js';
import { quote } from '../../../text/report.js';
import { spanText } from '../../../text/source.js';
import { withoutParentheses } from '../syntax.js';
import { describeType, INT, isInt, sameType, STACK, type Type } from './bindings.js';
import type { Scope } from './scope.js';

export function checkPlace({ name, indices, span }: Place, scope: Scope): Type | undefined {
  const type = scope.use(name)?.type;
  // Each further index puts a product and a sum around those before it.
  scope.descend(span, indices.length);
  for (const index of indices) checkNumber(index, scope);
  scope.ascend(indices.length);
  if (!type || indices.length <= type.rank)
    return type && { base: type.base, rank: type.rank - indices.length };
  const message =
    type.rank > 0
      ? `${quote(name)} has ${counted(type.rank, 'dimension')}, but this gives it ${indices.length} indices`
      : `${quote(name)} is ${describeType(type)}, not an array`;
  scope.report.error(span, 'type', message, {
    suggestion: type.base === 'stack' ? `read it with \`top(${name.text})\`` : undefined,
  });
  return undefined;
}

function adviceFor({ span }: Expression, found: Type, wanted: Type): string | undefined {
  const text = spanText(span);
  if (!isInt(wanted)) return undefined;
  if (found.rank > 0) return `choose an element, as in ${quote(text + '[0]'.repeat(found.rank))}`;
  return text === 'nil' ? 'test a stack with `empty`' : 'use `top`, `size` or `empty`';
}

/** Reports a type that is not the one wanted. `role` says what wants it. */
export function expectType(
  expression: Expression,
  found: Type | undefined,
  wanted: Type,
  scope: Scope,
  role = 'this needs',
): void {
  if (!found || sameType(found, wanted)) return;
  const message = `${quote(expression.span)} is ${describeType(found)}, but ${role} ${describeType(wanted)}`;
  scope.report.error(expression.span, 'type', message, { suggestion: adviceFor(expression, found, wanted) });
}

export function checkNumber(expression: Expression, scope: Scope): void {
  expectType(expression, checkExpression(expression, scope), INT, scope);
}

const ARITHMETIC = new Set<OperatorSpelling>(['**', '*', '/', '%', '+', '-', '<<', '>>']);

const BITWISE = new Set<OperatorSpelling>(['&', '|', '^']);

function isPlainlyNumber(expression: Expression): boolean {
  switch (expression.kind) {
    case 'number':
    case 'place':
    case 'size':
    case 'top':
      return true;
    case 'group':
      return isPlainlyNumber(expression.inner);
    case 'unary':
      return expression.operator !== '!';
    case 'binary': {
      const { operator, left, right } = expression;
      return (
        ARITHMETIC.has(operator) ||
        (BITWISE.has(operator) && (isPlainlyNumber(left) || isPlainlyNumber(right)))
      );
    }
    case 'conditional':
      return isPlainlyNumber(expression.then) && isPlainlyNumber(expression.else);
    case 'truth':
    case 'empty':
    case 'nil':
    case 'invalid':
      return false;
  }
}

function checkNegation({ span }: Expression, operand: Expression, scope: Scope): void {
  const type = checkExpression(operand, scope);
  if (!type || !isInt(type) || !isPlainlyNumber(operand)) return expectType(operand, type, INT, scope);
  const replacement = `(${spanText(operand.span)} = 0)`;
  scope.report.error(span, 'type', `\`!\` needs a condition, but ${quote(operand.span)} is a number`, {
    suggestion: `write ${quote(replacement)}, or \`~\` to flip its bits`,
    replacement,
  });
}

function typeOf(expression: Expression, scope: Scope): Type | undefined {
  switch (expression.kind) {
    case 'invalid':
      return undefined;
    case 'nil':
      return STACK;
    case 'place':
      return checkPlace(expression, scope);
    case 'group':
      return checkExpression(expression.inner, scope);
    case 'number':
    case 'truth':
      return INT;
    case 'size': {
      const type = checkPlace(expression.of, scope);
      const message = `${quote(expression.of.span)} is a number, but \`size\` needs an array or a stack`;
      if (type && isInt(type)) scope.report.error(expression.of.span, 'type', message);
      return INT;
    }
    case 'top':
    case 'empty':
      expectType(
        expression.of,
        checkPlace(expression.of, scope),
        STACK,
        scope,
        `\`${expression.kind}\` needs`,
      );
      return INT;
    case 'unary':
      if (expression.operator === '!') checkNegation(expression, expression.operand, scope);
      else checkNumber(expression.operand, scope);
      return INT;
    case 'binary': {
      // In `s = nil` one message is enough, and the one for `nil` says what to write.
      if (withoutParentheses(expression.right).kind === 'nil') checkExpression(expression.left, scope);
      else checkNumber(expression.left, scope);
      checkNumber(expression.right, scope);
      return INT;
    }
    case 'conditional':
      for (const part of [expression.condition, expression.then, expression.else]) checkNumber(part, scope);
      return INT;
  }
}

export function checkExpression(expression: Expression, scope: Scope): Type | undefined {
  const levels = Number(expression.kind !== 'place' && expression.kind !== 'number');
  scope.descend(expression.span, levels);
  const type = typeOf(expression, scope);
  scope.ascend(levels);
  return type;
}
