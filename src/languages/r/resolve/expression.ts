/** Binds the names in expressions and places. */
import type * as syntax from '../../../../grammar/r-syntax.js';
import { isPlace, type Expression, type Place, type Routine, type StaticData } from '../../../model/tree.js';
import { counted } from '../../../text/counted.js';
import { quote } from '../../../text/report.js';
import { spanText, type Span } from '../../../text/source.js';
import { correction } from '../../../text/suggest.js';
import { SILENT } from '../error-log.js';
import { isLibraryName } from '../library/index.js';
import { adviseOnOperator, missingOperator, statementForValue, type Mistake } from '../parse/explain.js';
import { BINARY_OPERATORS } from '../parse/operators.js';
import { STATEMENT_SHAPES } from '../parse/shapes.js';
import { inline } from './inline.js';
import { noteInvalid } from './loose.js';
import { hasRoomFor, reportUnknownValue, type Scope } from './scope.js';
import { standIn } from './stand-in.js';

type ExpressionOf<Kind> = Extract<syntax.Expression, { kind: Kind }>;

function resolveName(name: syntax.Name, scope: Scope): Expression {
  const variable = scope.variables.get(name.text);
  scope.references.use(name, variable);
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
    case 'function':
      scope.report.error(name, 'unknown-name', `${quote(name)} is a function, not a value`, {
        suggestion: `give it its arguments: ${quote(`(${[meaning, ...meaning.parameters].map(({ name }) => name).join(' ')})`)}`,
      });
      return standIn(name);
    case 'routine':
      reportRoutineAsValue(name, scope);
      return standIn(name);
    case undefined:
      reportUnknownValue(name, scope);
      return standIn(name);
    case 'broken':
      return standIn(name);
  }
}

function reportRoutineAsValue(name: syntax.Name, scope: Scope): void {
  scope.report.error(name, 'unknown-name', `${quote(name)} is a routine, not a value`, {
    suggestion: `run it with the statement ${quote(`(call ${spanText(name)} …)`)}`,
  });
}

/** The data that `&` or `length` is applied to. */
function resolveData(name: syntax.Name, wanted: 'address' | 'length', scope: Scope): StaticData | undefined {
  const meaning = scope.globals.meaning(name.text);
  const variable = scope.variables.get(name.text);
  scope.references.use(name, variable);
  if (!variable && meaning?.kind === 'data' && (wanted === 'address' || meaning.data.kind !== 'word')) {
    return meaning.data;
  }
  if (!variable && !meaning) reportUnknownValue(name, scope);
  else if (variable || meaning?.kind !== 'broken') {
    const [need, advice] =
      wanted === 'address'
        ? [
            '`&` needs a static word',
            'a variable has no address: pass it as an argument, which is by reference',
          ]
        : [
            '`length` needs a static array or a local one',
            'a variable holds only the address: pass the length beside it',
          ];
    scope.report.error(name, 'unknown-name', `${need}, and ${quote(name)} is not one`, {
      suggestion: variable && advice,
    });
  }
  return undefined;
}

function resolveAddress({ span, name }: ExpressionOf<'address'>, scope: Scope): Expression {
  // As for a static array, this is what the name alone gives.
  if (scope.variables.get(name.text)?.shape) return { ...resolveName(name, scope), span };
  const data = resolveData(name, 'address', scope);
  if (!data) return standIn(span);
  scope.globals.takeAddress?.(data);
  return { kind: 'number', span, value: data.address, data };
}

function resolveLength(span: Span, name: syntax.Name, scope: Scope): Expression {
  const variable = scope.variables.get(name.text);
  if (variable?.shape?.kind === 'array') {
    scope.references.use(name, variable);
    return { ...variable.shape.dimensions[0]!, span };
  }
  const data = resolveData(name, 'length', scope);
  return data ? { kind: 'number', span, value: data.length } : standIn(span);
}

/** Many slips look like the use of a function: `(a i)`, `(x -1)`, `(p and q)`. */
function reportNotAFunction({ span, name, args }: ExpressionOf<'apply'>, scope: Scope): void {
  const report = ({ span, message, ...advice }: Mistake) =>
    scope.report.error(span, 'syntax', message, advice);
  const elements = [name, ...args.map(({ span }) => span)];
  const kind = scope.variables.has(name.text) ? 'variable' : scope.globals.meaning(name.text)?.kind;
  if (kind === 'routine' || (!kind && isLibraryName(name.text))) reportRoutineAsValue(name, scope);
  else if (kind || (name.text === 'not' && adviseOnOperator(span, elements)))
    report(missingOperator(span, elements));
  else if (STATEMENT_SHAPES.has(name.text)) report(statementForValue(span));
  else if (name.text === 'length') {
    report({
      span,
      message: '`length` takes the name of one array',
      suggestion: 'the form is `(length array)`',
    });
  } else {
    scope.report.error(name, 'unknown-name', `there is no function called ${quote(name)}`, {
      suggestion: `define it with ${quote(`(deffun ${spanText(name)} (…) …)`)}`,
      ...(scope.report.isFull
        ? {}
        : correction(spanText(name), ['length', ...scope.globals.names('function')])),
    });
  }
}

/** The head of a form is never a value, so a variable hides no function. */
function resolveApply(node: ExpressionOf<'apply'>, scope: Scope): Expression {
  const { span, name } = node;
  const meaning = scope.globals.meaning(name.text);
  const [only, other] = node.args;
  if (name.text === 'length' && meaning?.kind !== 'function' && only?.kind === 'name' && !other) {
    return resolveLength(span, only.span, scope);
  }
  const isFunction = meaning?.kind === 'function' || meaning?.kind === 'broken';
  scope.references.use(name, isFunction ? undefined : scope.variables.get(name.text));
  // In `(x == 1)` the bad word is the whole cause.
  if (!isFunction && only?.kind !== 'invalid') reportNotAFunction(node, scope);
  const inner = isFunction ? scope : { ...scope, report: SILENT };
  const args = node.args.map((argument) => resolveBelow(1, argument, inner));
  if (meaning?.kind !== 'function' || !hasArity(span, meaning, args.length, scope)) return standIn(span);
  return inline(span, meaning, args, scope);
}

/** Whether a routine or a function takes so many arguments. If not, that is reported. */
export function hasArity(
  span: Span,
  { name, parameters }: Pick<Routine, 'name' | 'parameters'>,
  given: number,
  scope: Scope,
): boolean {
  if (given === parameters.length) return true;
  const message = `${quote(name)} takes ${counted(parameters.length, 'argument')}, but is given ${given}`;
  const names = parameters.map(({ name }) => name).join(' ');
  scope.report.error(span, 'arity', message, {
    notes: names ? [`its parameters are (${names})`] : undefined,
  });
  return false;
}

function warnOfMinusOne(span: Span, left: Expression, right: Expression, scope: Scope): void {
  if (left.kind !== 'number' || left.value !== -(2 ** 31)) return;
  const replacement = `(- ${spanText(right.span)})`;
  const message = `this is always 0, because \`*/\` ignores the top bit of its left operand, which is all of ${quote(left.span)}`;
  scope.warn(span, 'zero-product', message, { suggestion: `write ${quote(replacement)}`, replacement });
}

function resolveInfix({ span, first, links }: ExpressionOf<'infix'>, scope: Scope): Expression {
  if (links.length > 1 && !hasRoomFor(links.length, span, scope)) return standIn(span);
  let left = resolveBelow(links.length, first, scope);
  for (const [index, link] of links.entries()) {
    const operator = BINARY_OPERATORS.get(link.operator.text)!;
    const right = resolveBelow(links.length - index, link.operand, scope);
    if (operator === '*/') warnOfMinusOne(span, left, right, scope);
    const sofar =
      index === links.length - 1
        ? span
        : { source: span.source, start: first.span.start, end: right.span.end };
    left = { kind: 'binary', span: sofar, operator, left, right };
  }
  return left;
}

function resolveBelow(levels: number, node: syntax.Expression, scope: Scope): Expression {
  scope.depth += levels;
  const expression = resolveExpression(node, scope);
  scope.depth -= levels;
  return expression;
}

export function resolveExpression(node: syntax.Expression, scope: Scope): Expression {
  const { span } = node;
  switch (node.kind) {
    case 'number':
      return node;
    case 'name':
      return resolveName(node.span, scope);
    case 'unary':
      return { ...node, operand: resolveBelow(1, node.operand, scope) };
    case 'infix':
      return resolveInfix(node, scope);
    case 'dereference':
      return { ...node, address: resolveBelow(1, node.address, scope) };
    case 'element':
      return { ...node, base: resolveBelow(1, node.base, scope), index: resolveBelow(1, node.index, scope) };
    case 'address':
      return resolveAddress(node, scope);
    case 'apply':
      return resolveApply(node, scope);
    case 'invalid':
      noteInvalid(node.span, scope);
      return standIn(span);
  }
}

/** A local array's address and length are kept in variables, which the program cannot change. */
export const isFixed = (expression: Expression): boolean =>
  expression.kind === 'variable' &&
  (expression.variable.shape !== undefined || expression.variable.hidden === true);

export function resolvePlace(node: syntax.Expression, scope: Scope): Place {
  const place = resolveExpression(node, scope);
  if (isPlace(place) && !isFixed(place)) return place;
  const isArray =
    node.kind === 'name' && (isFixed(place) || scope.globals.meaning(node.span.text)?.kind === 'data');
  const what = isArray
    ? "an array's address"
    : place.kind === 'number' || isFixed(place)
      ? 'a constant'
      : 'an expression';
  scope.report.error(node.span, 'not-a-place', `${quote(node.span)} is ${what}, which cannot be changed`, {
    suggestion: isArray
      ? `to change an element, write ${quote(`(${spanText(node.span)} _ index)`)}`
      : 'a place is a variable, a static word, `(a _ i)` or `(* p)`',
  });
  return standIn(node.span);
}
