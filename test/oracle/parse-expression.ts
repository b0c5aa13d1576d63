import { BINARY, UNARY } from './arithmetic.js';
import { type Datum, itemOf, type List, Malformed, symbolOf } from './reader.js';
import { type Expression, isPlace, type Place, type Scope, type StaticData } from './syntax.js';

export const number = (value: number): Expression => ({ kind: 'number', value });

export function parseExpression(datum: Datum, scope: Scope): Expression {
  if (datum.kind === 'number') return number(datum.value);
  if (datum.kind === 'list') return parseOperation(datum, scope);
  if (datum.kind === 'string') throw new Malformed('a string is not a value', datum.at);
  const slot = scope.variables.indexOf(datum.name);
  if (slot >= 0) return { kind: 'variable', slot };
  const data = scope.globals.data(datum.name);
  if (data)
    return data.kind === 'word' ? { kind: 'memory', address: number(data.address) } : number(data.address);
  const constant = scope.globals.constant(datum.name);
  if (constant === undefined) throw new Malformed(`${datum.name} is not defined`, datum.at);
  return number(constant);
}

function parseOperation(form: List, scope: Scope): Expression {
  const { items, at } = form;
  const operand = (index: number) => parseExpression(itemOf(form, index), scope);
  const operator = symbolOf(items.at(-2)) ?? '';
  if (items.length === 1) return operand(0);
  if (items.length === 2) {
    if (UNARY.has(operator)) return { kind: 'unary', operator, operand: operand(1) };
    if (operator === '*') return { kind: 'memory', address: operand(1) };
    const data = staticNamed(items[1], scope);
    if (data && operator === '&') return number(data.address);
    if (data && operator === 'length') return number(data.length);
  }
  if (items.length === 3) {
    if (operator === '_') return { kind: 'element', base: operand(0), index: operand(2), at };
    if (BINARY.has(operator)) return { kind: 'binary', operator, left: operand(0), right: operand(2), at };
  }
  throw new Malformed('not an expression', at);
}

export function staticNamed(datum: Datum | undefined, scope: Scope): StaticData | undefined {
  const name = symbolOf(datum);
  return name === undefined || scope.variables.includes(name) ? undefined : scope.globals.data(name);
}

export function parsePlace(datum: Datum, scope: Scope): Place {
  const expression = parseExpression(datum, scope);
  if (!isPlace(expression)) throw new Malformed('not a place', datum.at);
  return expression;
}

export function constantValue(expression: Expression): number {
  if (expression.kind === 'number') return expression.value;
  if (expression.kind === 'unary') return UNARY.get(expression.operator)!(constantValue(expression.operand));
  if (expression.kind !== 'binary') throw new Malformed('not a constant');
  return BINARY.get(expression.operator)!(constantValue(expression.left), constantValue(expression.right));
}
