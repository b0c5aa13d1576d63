/** Binds the names in statements, and refuses those that read what they change. */
import type * as syntax from '../../../../grammar/r-syntax.js';
import type { Block, Expression, Place, Routine, Statement, Variable } from '../../../model/tree.js';
import { namedWord, operandsOf, placesIn } from '../../../model/walk.js';
import { quote } from '../../../text/report.js';
import { spanText, type Span } from '../../../text/source.js';
import { fold } from './constants.js';
import { hasArity, isFixed, resolveExpression, resolvePlace } from './expression.js';
import { noteInvalid } from './loose.js';
import { resolvePrint, resolvePrintf } from './print.js';
import { after, declare, hasRoomFor, isNewName, newVariable, release, type Scope } from './scope.js';
import { asValue } from './stand-in.js';

export interface RoutineScope extends Scope {
  /** Reports a name that reaches no routine. */
  callee(name: syntax.Name): Routine | undefined;
}

type StatementOf<Kind> = Extract<syntax.Statement, { kind: Kind }>;

/** Makes a statement from its body. */
type Enclosure = (body: Block) => Statement;

export function resolveBlock(block: syntax.Block, scope: RoutineScope): Statement[] {
  const statements: Statement[] = [];
  scope.depth++;
  addStatements(block, scope, statements);
  scope.depth--;
  return statements;
}

function addStatements(block: syntax.Block, scope: RoutineScope, statements: Statement[]): void {
  for (const node of block) {
    if (node.kind === 'list') addStatements(node.body, scope, statements);
    else {
      const statement = resolveStatement(node, scope);
      if (statement) statements.push(statement);
    }
  }
}

function refuseAlias(target: Place, read: readonly Expression[], span: Span, scope: Scope): void {
  const word = namedWord(target);
  if (!word || !read.some((expression) => placesIn(expression).some((place) => namedWord(place) === word)))
    return;
  scope.report.error(
    span,
    'alias',
    `this changes ${quote(word.name)} and also reads it, so it could not be undone`,
    {
      suggestion: `work the value out into another variable first, and clear that from the new ${quote(word.name)} afterwards`,
    },
  );
}

function resolveCall(node: StatementOf<'call'>, scope: RoutineScope): Statement | undefined {
  const { span, reversed } = node;
  scope.references.use(node.name);
  const routine = scope.callee(node.name);
  const args = node.args
    .map((each) => resolveExpression(each, scope))
    .map((each) => (isFixed(each) ? asValue(each) : each));
  return routine && hasArity(span, routine, args.length, scope)
    ? { kind: 'call', span, routine, args, reversed }
    : undefined;
}

/** Ends a `let` or a `scope`. Each enclosure has added a level, and its names are in scope. */
function enclose(
  enclosures: readonly Enclosure[],
  names: readonly { name: syntax.Name }[],
  body: syntax.Block,
  scope: RoutineScope,
): Statement {
  scope.depth--;
  const statements = resolveBlock(body, scope);
  scope.depth -= enclosures.length - 1;
  for (const { name } of names) release(name, scope);
  return enclosures.reduceRight((inner, enclosure) => [enclosure(inner)], statements)[0]!;
}

/** In `(let (a <- 1) (b <- 2) …)` the second binding passes for a statement. This reports it, and gives it. */
function strayBinding([first]: syntax.Block, scope: Scope): syntax.Binding | undefined {
  if (first?.kind !== 'update' || first.operator !== '<-' || first.target.kind !== 'name') return undefined;
  const name = first.target.span;
  if (!isNewName(name, scope)) return undefined;
  scope.report.error(name, 'unknown-name', `nothing called ${quote(name)} is in scope here`, {
    suggestion: 'several bindings share a pair of parentheses, as in `(let ((a <- 1) (b <- 2)) …)`',
  });
  return { span: first.span, name, operator: first.operator, value: first.value };
}

function resolveLet(
  { span, bindings, body }: StatementOf<'let'>,
  scope: RoutineScope,
): Statement | undefined {
  if (bindings.length > 1 && !hasRoomFor(bindings.length, span, scope)) return undefined;
  const enclosures = bindings.map(({ span: extent, name, operator, value: node }): Enclosure => {
    const variable = newVariable(name);
    const value = operator === '<->' ? resolvePlace(node, scope) : resolveExpression(node, scope);
    declare(
      name,
      { kind: 'local', variable, extent, visibleIn: after(extent, span), isNeeded: operator === '<->' },
      scope,
    );
    scope.depth++;
    return operator === '<->'
      ? (body) => ({ kind: 'borrow', span, variable, place: value as Place, body })
      : (body) => ({ kind: 'let', span, variable, operator, value, body });
  });
  const stray = strayBinding(body, scope);
  const inner = stray ? [{ kind: 'let', span, bindings: [stray], body: body.slice(1) } as const] : body;
  return enclose(enclosures, bindings, inner, scope);
}

/** `(scope (row n) …)` makes two words, where an array of `n` was probably meant. */
function arrayAdvice([array, length, other]: readonly syntax.Local[]): string | undefined {
  if (!array || !length || other || array.length || length.length || array.name.text === length.name.text)
    return undefined;
  return `rename one of them, or for a local array write ${quote(`(scope ((${spanText(array.name)} ${spanText(length.name)})) …)`)}`;
}

/** An array is a statement of its own, and so is each run of words between arrays. */
function resolveScope(
  { span, locals, body }: StatementOf<'scope'>,
  scope: RoutineScope,
): Statement | undefined {
  const levels = locals.filter(
    ({ length }, index) => length || index === 0 || locals[index - 1]!.length,
  ).length;
  if (levels > 1 && !hasRoomFor(levels, span, scope)) return undefined;
  const enclosures: Enclosure[] = [];
  let words: Variable[] | undefined;

  function addWords(variables: Variable[]): Variable[] {
    enclosures.push((body) => ({ kind: 'scope', span, variables, body }));
    scope.depth++;
    return variables;
  }

  function addArray(name: syntax.Name, size: Expression): Variable {
    const length = { name: `(length ${newVariable(name).name})`, span: size.span, hidden: true };
    const dimensions = [{ kind: 'variable', span: size.span, variable: length } as const];
    const variable: Variable = { ...newVariable(name), shape: { kind: 'array', dimensions } };
    if (size.kind === 'number' && size.value < 0) {
      scope.report.error(size.span, 'range', `a length cannot be negative, but this is ${size.value}`);
    }
    enclosures.push((body) => ({ kind: 'array', span, variable, length, size, body }));
    scope.depth++;
    return variable;
  }

  for (const { span: extent, name, length } of locals) {
    const variable = length ? addArray(name, resolveExpression(length, scope)) : newVariable(name);
    words = length ? undefined : (words ?? addWords([]));
    words?.push(variable);
    const ifTaken = name === locals[1]?.name ? arrayAdvice(locals) : undefined;
    declare(name, { kind: 'local', variable, extent, visibleIn: after(extent, span) }, scope, ifTaken);
  }
  if (locals.length === 0) addWords([]);
  return enclose(enclosures, locals, body, scope);
}

function resolveStep({ span, reach, step: node }: StatementOf<'for'>, scope: Scope): Expression | undefined {
  const size = (node && fold(resolveExpression(node, scope), scope.report, false)?.value) ?? 1;
  if (size <= 0) {
    scope.report.error(node!.span, 'range', `a step must be more than 0, but this is ${size}`, {
      suggestion: size < 0 ? 'to count down, write `downto` and a positive step' : undefined,
    });
  }
  if (!node && reach !== 'downto') return undefined;
  return { kind: 'number', span: node?.span ?? span, value: reach === 'downto' ? -size : size };
}

/** Whether the loop was written with `by`. The step that `downto` implies has the span of the whole loop. */
export const hasWrittenStep = ({ span, step }: Extract<Statement, { kind: 'for' }>): boolean =>
  step !== undefined && step.span !== span;

function resolveFor(node: StatementOf<'for'>, scope: RoutineScope): Statement {
  const { span, name } = node;
  const variable = newVariable(name);
  const [first, limit] = [resolveExpression(node.first, scope), resolveExpression(node.limit, scope)];
  const step = resolveStep(node, scope);
  const visibleIn = after((node.step ?? node.limit).span, span);
  declare(name, { kind: 'local', variable, extent: span, visibleIn, isNeeded: true }, scope);
  const body = resolveBlock(node.body, scope);
  release(name, scope);
  // `changesVariable` is settled with the effects.
  return {
    kind: 'for',
    span,
    variable,
    first,
    limit,
    step,
    inclusive: node.reach !== 'until',
    body,
    changesVariable: true,
  };
}

function resolveStatement(
  node: Exclude<syntax.Statement, { kind: 'list' }>,
  scope: RoutineScope,
): Statement | undefined {
  const { span } = node;
  switch (node.kind) {
    case 'update': {
      const { operator } = node;
      const [target, value] = [resolvePlace(node.target, scope), resolveExpression(node.value, scope)];
      refuseAlias(target, [value], span, scope);
      return operator === '*=' || operator === '/='
        ? { kind: 'scale', span, target, operator, value }
        : { kind: 'update', span, target, operator, value };
    }
    case 'swap': {
      const [left, right] = [resolvePlace(node.left, scope), resolvePlace(node.right, scope)];
      refuseAlias(left, operandsOf(right), span, scope);
      refuseAlias(right, operandsOf(left), span, scope);
      return { ...node, left, right };
    }
    case 'negate':
    case 'read':
      return { kind: node.kind, span, target: resolvePlace(node.target, scope) };
    case 'undo':
      return { kind: 'undo', span, body: resolveBlock(node.body, scope) };
    case 'with':
      return { ...node, setup: resolveBlock([node.setup], scope), body: resolveBlock(node.body, scope) };
    case 'scope':
      return resolveScope(node, scope);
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
    case 'for':
      return resolveFor(node, scope);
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
      return { ...node, condition: resolveExpression(node.condition, scope), text: node.text?.value };
    case 'register':
      for (const name of node.names) resolveExpression({ kind: 'name', span: name }, scope);
      return undefined;
    case 'invalid':
      noteInvalid(node.span, scope);
      return undefined;
    case 'declaration':
      return undefined;
  }
}
