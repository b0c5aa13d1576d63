/** Binds the names in statements, and refuses those that read what they change. */
import type * as syntax from '../../../../grammar/r-syntax.js';
import { counted } from '../../../text/counted.js';
import { quote } from '../../../text/report.js';
import { spanText } from '../../../text/source.js';
import type { Expression, Place, Routine, Statement, Variable } from '../../../model/tree.js';
import { resolveExpression, resolvePlace } from './expression.js';
import { reportDuplicate } from './globals.js';
import { resolvePrint, resolvePrintf } from './print.js';
import type { Scope } from './scope.js';
import { namedWord, operandsOf, placesIn } from '../../../model/walk.js';

export interface RoutineScope extends Scope {
  /** Reports a name that reaches no routine. */
  callee(name: syntax.Name): Routine | undefined;
}

export const newVariable = (name: syntax.Name): Variable => ({ name: spanText(name), span: name });

/** Resolves `body` with the variables in scope. */
export function resolveWithin(
  names: readonly syntax.Name[],
  variables: readonly Variable[],
  body: syntax.Block,
  scope: RoutineScope,
): Statement[] {
  const added: string[] = [];
  names.forEach((name, index) => {
    const first = scope.variables.get(name.text);
    if (first) return reportDuplicate(name, first.span, 'a parameter or local here', scope.report);
    scope.variables.set(name.text, variables[index]!);
    added.push(name.text);
  });
  const statements = resolveBlock(body, scope);
  for (const name of added) scope.variables.delete(name);
  return statements;
}

function resolveBlock(block: syntax.Block, scope: RoutineScope, statements: Statement[] = []): Statement[] {
  for (const node of block) {
    if (node.kind === 'list') resolveBlock(node.body, scope, statements);
    else {
      const statement = resolveStatement(node, scope);
      if (statement) statements.push(statement);
    }
  }
  return statements;
}

function refuseAlias(target: Place, read: readonly Expression[], node: syntax.Statement, scope: Scope): void {
  const word = namedWord(target);
  if (!word || !read.some((expression) => placesIn(expression).some((place) => namedWord(place) === word)))
    return;
  scope.report.error(
    node.span,
    'alias',
    `this changes ${quote(word.name)} and also reads it, so it could not be undone`,
    {
      suggestion: `work the value out into another variable first, and clear that from the new ${quote(word.name)} afterwards`,
    },
  );
}

function resolveCall(
  node: Extract<syntax.Statement, { kind: 'call' }>,
  scope: RoutineScope,
): Statement | undefined {
  const { span, reversed } = node;
  const routine = scope.callee(node.name);
  const args = node.args.map((argument) => resolveExpression(argument, scope));
  if (!routine) return undefined;
  const { name, parameters } = routine;
  if (args.length === parameters.length) return { kind: 'call', span, routine, args, reversed };
  const message = `${quote(name)} takes ${counted(parameters.length, 'argument')}, but is given ${args.length}`;
  const notes =
    parameters.length > 0
      ? [`its parameters are (${parameters.map(({ name }) => name).join(' ')})`]
      : undefined;
  scope.report.error(span, 'arity', message, { notes });
  return undefined;
}

function resolveLet(node: Extract<syntax.Statement, { kind: 'let' }>, scope: RoutineScope): Statement {
  const { span, name, operator } = node;
  const variable = newVariable(name);
  if (operator === '<->') {
    const place = resolvePlace(node.value, scope);
    return {
      kind: 'borrow',
      span,
      variable,
      place,
      body: resolveWithin([name], [variable], node.body, scope),
    };
  }
  const value = resolveExpression(node.value, scope);
  return {
    kind: 'let',
    span,
    variable,
    operator,
    value,
    body: resolveWithin([name], [variable], node.body, scope),
  };
}

function resolveStatement(node: syntax.Statement, scope: RoutineScope): Statement | undefined {
  const { span } = node;
  switch (node.kind) {
    case 'update': {
      const [target, value] = [resolvePlace(node.target, scope), resolveExpression(node.value, scope)];
      refuseAlias(target, [value], node, scope);
      return { ...node, target, value };
    }
    case 'swap': {
      const [left, right] = [resolvePlace(node.left, scope), resolvePlace(node.right, scope)];
      refuseAlias(left, operandsOf(right), node, scope);
      refuseAlias(right, operandsOf(left), node, scope);
      return { ...node, left, right };
    }
    case 'negate':
    case 'read':
      return { kind: node.kind, span, target: resolvePlace(node.target, scope) };
    case 'undo':
      return { kind: 'undo', span, body: resolveBlock(node.body, scope) };
    case 'with':
      return { ...node, setup: resolveBlock([node.setup], scope), body: resolveBlock(node.body, scope) };
    case 'scope': {
      const variables = node.names.map(newVariable);
      return { kind: 'scope', span, variables, body: resolveWithin(node.names, variables, node.body, scope) };
    }
    case 'let':
      return resolveLet(node, scope);
    case 'if':
      return {
        ...node,
        condition: resolveExpression(node.condition, scope),
        then: resolveBlock(node.then, scope),
        else: resolveBlock(node.else, scope),
        exit: node.exit ? resolveExpression(node.exit, scope) : undefined,
      };
    case 'for': {
      const variable = newVariable(node.name);
      const [first, limit] = [resolveExpression(node.first, scope), resolveExpression(node.limit, scope)];
      const body = resolveWithin([node.name], [variable], node.body, scope);
      // `changesVariable` is settled with the effects.
      return {
        kind: 'for',
        span,
        variable,
        first,
        limit,
        inclusive: node.inclusive,
        body,
        changesVariable: true,
      };
    }
    case 'from':
      return {
        ...node,
        entry: resolveExpression(node.entry, scope),
        do: resolveBlock(node.do, scope),
        loop: resolveBlock(node.loop, scope),
        exit: resolveExpression(node.exit, scope),
      };
    case 'call':
      return resolveCall(node, scope);
    case 'print':
      return { kind: 'print', span, items: resolvePrint(node, scope) };
    case 'printf':
      return { kind: 'print', span, items: resolvePrintf(node, scope) };
    case 'assert':
      return { ...node, condition: resolveExpression(node.condition, scope) };
    case 'register':
      for (const name of node.names) resolveExpression({ kind: 'name', span: name }, scope);
      return undefined;
    default:
      return undefined;
  }
}
