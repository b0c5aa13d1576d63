/** Binds the names in expressions and places. */
import type * as syntax from '../../../../grammar/r-syntax.js';
import { quote } from '../../../text/report.js';
import { spanText, type Span } from '../../../text/source.js';
import { isPlace, type Expression, type Place, type StaticData } from '../../../model/tree.js';
import { reportUnknownValue, type Scope } from './scope.js';

/** Stands for what has an error. It fits anywhere and aliases nothing, so no further error follows from it. */
const standIn = (span: Span): Place => ({ kind: 'variable', span, variable: { name: '', span } });

export const isStandIn = (expression: Expression): boolean =>
  expression.kind === 'variable' && expression.variable.name === '';

function resolveName(name: syntax.Name, scope: Scope): Expression {
  const variable = scope.variables.get(name.text);
  if (variable) return { kind: 'variable', span: name, variable };
  const meaning = scope.globals.meaning(name.text);
  switch (meaning?.kind) {
    case 'constant':
      return { ...meaning, kind: 'number', span: name };
    case 'data': {
      const { data } = meaning;
      return data.kind === 'word'
        ? { kind: 'static', span: name, data }
        : { kind: 'number', span: name, value: data.address, data };
    }
    case 'routine':
      scope.report.error(name, 'unknown-name', `${quote(name)} is a routine, not a value`, {
        suggestion: `run it with the statement ${quote(`(call ${spanText(name)} …)`)}`,
      });
      break;
    case undefined:
      reportUnknownValue(name, scope);
  }
  return standIn(name);
}

/** The data that `&` or `length` is applied to. */
function resolveData(name: syntax.Name, wanted: 'address' | 'length', scope: Scope): StaticData | undefined {
  const meaning = scope.globals.meaning(name.text);
  const isVariable = scope.variables.has(name.text);
  if (!isVariable && meaning?.kind === 'data' && (wanted === 'address' || meaning.data.kind !== 'word')) {
    return meaning.data;
  }
  if (!isVariable && !meaning) reportUnknownValue(name, scope);
  else if (isVariable || meaning?.kind !== 'broken') {
    const [need, advice] =
      wanted === 'address'
        ? [
            '`&` needs a static word',
            'a variable has no address: pass it as an argument, which is by reference',
          ]
        : ['`length` needs a static array', 'a variable holds only the address: pass the length beside it'];
    scope.report.error(name, 'unknown-name', `${need}, and ${quote(name)} is not one`, {
      suggestion: isVariable ? advice : undefined,
    });
  }
  return undefined;
}

export function resolveExpression(node: syntax.Expression, scope: Scope): Expression {
  const { span } = node;
  switch (node.kind) {
    case 'number':
      return node;
    case 'name':
      return resolveName(node.span, scope);
    case 'unary':
      return { ...node, operand: resolveExpression(node.operand, scope) };
    case 'binary':
      return {
        ...node,
        left: resolveExpression(node.left, scope),
        right: resolveExpression(node.right, scope),
      };
    case 'dereference':
      return { ...node, address: resolveExpression(node.address, scope) };
    case 'element':
      return {
        ...node,
        base: resolveExpression(node.base, scope),
        index: resolveExpression(node.index, scope),
      };
    case 'address':
    case 'length': {
      const data = resolveData(node.name, node.kind, scope);
      if (!data) return standIn(span);
      return node.kind === 'length'
        ? { kind: 'number', span, value: data.length }
        : { kind: 'number', span, value: data.address, data };
    }
    case 'invalid':
      return standIn(span);
  }
}

export function resolvePlace(node: syntax.Expression, scope: Scope): Place {
  const place = resolveExpression(node, scope);
  if (isPlace(place)) return place;
  const isArray = node.kind === 'name' && scope.globals.meaning(node.span.text)?.kind === 'data';
  const what = isArray ? "an array's address" : place.kind === 'number' ? 'a constant' : 'an expression';
  scope.report.error(node.span, 'not-a-place', `${quote(node.span)} is ${what}, which cannot be changed`, {
    suggestion: isArray
      ? `to change an element, write ${quote(`(${spanText(node.span)} _ index)`)}`
      : 'a place is a variable, a static word, `(a _ i)` or `(* p)`',
  });
  return standIn(node.span);
}
