import { BINARY, UNARY } from './arithmetic.js';
import { type Datum, itemOf, type List, Malformed, symbolOf } from './reader.js';
import {
  type Constant,
  type Expression,
  isPlace,
  type Place,
  type Scope,
  type StaticData,
} from './syntax.js';

export const number = (value: number, data?: StaticData): Expression => ({ kind: 'number', value, data });

function localNamed(datum: Datum | undefined, scope: Scope): Expression | undefined {
  const name = symbolOf(datum);
  const slot = scope.variables.findIndex((variable) => variable.name === name);
  if (slot < 0) return scope.arguments?.get(name ?? '');
  return { kind: scope.variables[slot]!.isArray ? 'array' : 'variable', slot };
}

export function parseExpression(datum: Datum, scope: Scope): Expression {
  if (datum.kind === 'number') return number(datum.value);
  if (datum.kind === 'list') return parseOperation(datum, scope);
  if (datum.kind === 'string') throw new Malformed('a string is not a value', datum.at);
  const local = localNamed(datum, scope);
  if (local) return local;
  const data = scope.globals.data(datum.name);
  if (data)
    return data.kind === 'word' ? { kind: 'static', address: data.address } : number(data.address, data);
  const constant = scope.globals.constant(datum.name);
  if (constant === undefined) throw new Malformed(`${datum.name} is not defined`, datum.at);
  return number(constant.value, constant.data);
}

function parseOperation(form: List, scope: Scope): Expression {
  const { items, at } = form;
  const operand = (index: number) => parseExpression(itemOf(form, index), scope);
  const [first = '', second = ''] = items.slice(0, 2).map(symbolOf);
  if (items.length === 1) return operand(0);
  if (second === '_' && items.length === 3) {
    const base = operand(0);
    return { kind: 'element', base, index: operand(2), named: namedArray(base), at };
  }
  if (BINARY.has(second)) {
    let left = operand(0);
    for (let index = 1; index < items.length; index += 2) {
      left = {
        kind: 'binary',
        operator: itemOf(form, index, 'symbol').name,
        left,
        right: operand(index + 1),
        at,
      };
    }
    return left;
  }
  if (scope.globals.function(first)) return parseUse(form, scope);
  if (items.length !== 2) throw new Malformed('not an expression', at);
  if (UNARY.has(first)) return { kind: 'unary', operator: first, operand: operand(1) };
  if (first === '*') return { kind: 'memory', address: operand(1), at };
  const [local, data] = [localNamed(items[1], scope), staticNamed(items[1], scope)];
  if (first === '&' && local?.kind === 'array') return local;
  if (first === 'length' && local?.kind === 'array') return { kind: 'length', slot: local.slot };
  if (first === 'length' && data) return number(data.length);
  if (first !== '&' || !data) throw new Malformed('not an expression', at);
  data.isAddressTaken = true;
  return number(data.address, data);
}

/** A function's body, with the arguments in the places of its parameters. Its outermost operation is at the use. */
function parseUse(form: List, scope: Scope): Expression {
  const { at } = form;
  const definition = scope.globals.function(itemOf(form, 0, 'symbol').name)!;
  const parameters = itemOf(definition, 2, 'list').items.map((item) => symbolOf(item)!);
  const args = form.items.slice(1).map((item) => parseExpression(item, scope));
  if (args.length !== parameters.length) throw new Malformed('no function fits this use', at);
  const given = new Map(parameters.map((name, index) => [name, args[index]!]));
  const body = parseExpression(itemOf(definition, 3), {
    variables: [],
    globals: scope.globals,
    arguments: given,
  });
  if (args.includes(body) && isPlace(body))
    return { kind: 'binary', operator: '+', left: body, right: number(0), at };
  return 'at' in body ? { ...body, at } : body;
}

function isPlainConstant(expression: Expression): boolean {
  if (expression.kind === 'unary') return isPlainConstant(expression.operand);
  if (expression.kind === 'binary')
    return isPlainConstant(expression.left) && isPlainConstant(expression.right);
  return expression.kind === 'number' && !expression.data;
}

/** The array, if a base is its name plus or minus constants: static data, or the slot of a local. */
function namedArray(base: Expression): StaticData | number | undefined {
  if (base.kind === 'array') return base.slot;
  if (base.kind === 'number') return base.data?.kind === 'word' ? undefined : base.data;
  if (base.kind !== 'binary' || (base.operator !== '+' && base.operator !== '-')) return undefined;
  if (isPlainConstant(base.right)) return namedArray(base.left);
  return base.operator === '+' && isPlainConstant(base.left) ? namedArray(base.right) : undefined;
}

export function staticNamed(datum: Datum | undefined, scope: Scope): StaticData | undefined {
  const name = symbolOf(datum);
  return name === undefined || localNamed(datum, scope) ? undefined : scope.globals.data(name);
}

export function parsePlace(datum: Datum, scope: Scope): Place {
  const expression = parseExpression(datum, scope);
  if (!isPlace(expression)) throw new Malformed('not a place', datum.at);
  return expression;
}

/** An address plus or minus a number still points into its data. */
export function constantOf(expression: Expression): Constant {
  if (expression.kind === 'number') return expression;
  if (expression.kind === 'unary')
    return { value: UNARY.get(expression.operator)!(constantOf(expression.operand).value) };
  if (expression.kind !== 'binary') throw new Malformed('not a constant');
  const { operator } = expression;
  const [left, right] = [constantOf(expression.left), constantOf(expression.right)];
  const value = BINARY.get(operator)!(left.value, right.value);
  if (operator === '+' && !left.data) return { value, data: right.data };
  return (operator === '+' || operator === '-') && !right.data ? { value, data: left.data } : { value };
}
