/** Writes out a use of a `deffun`: its body, with the arguments where the parameters stand. */
import { MAX_NESTING, MAX_TOKENS } from '../../../model/limits.js';
import type { Expression, Variable } from '../../../model/tree.js';
import { counted } from '../../../text/counted.js';
import type { Span } from '../../../text/source.js';
import { hasRoomFor, type InlineFunction, type Scope } from './scope.js';
import { asValue, isStandIn, standIn } from './stand-in.js';

type Arguments = ReadonlyMap<Variable, Expression>;

const NO_ARGUMENTS: Arguments = new Map();

export function inline(
  span: Span,
  { parameters, body }: InlineFunction,
  args: readonly Expression[],
  scope: Scope,
): Expression {
  let deepest = 0;

  /** An argument is copied too, since the passes may take a node's identity to be its place in the program. */
  function copy(node: Expression, given: Arguments, depth: number): Expression {
    deepest = Math.max(deepest, depth);
    if (scope.depth + depth > MAX_NESTING) return node;
    // A chain of functions that each use the last twice doubles with every one.
    if (++scope.inlined.nodes > MAX_TOKENS) {
      const message = `with its functions written out, the program has more than ${counted(MAX_TOKENS, 'token')}`;
      scope.report.fatal(span, 'limit', message, {
        suggestion: 'name a long argument with `let`, or use a `defsub`',
      });
    }
    const inner = (operand: Expression) => copy(operand, given, depth + 1);
    switch (node.kind) {
      case 'variable': {
        const argument = given.get(node.variable);
        return argument ? copy(argument, NO_ARGUMENTS, depth) : { ...node };
      }
      case 'number':
      case 'static':
        return { ...node };
      case 'unary':
        return { ...node, operand: inner(node.operand) };
      case 'binary':
        return { ...node, left: inner(node.left), right: inner(node.right) };
      case 'dereference':
        return { ...node, address: inner(node.address) };
      case 'element':
        return { ...node, base: inner(node.base), index: inner(node.index) };
      case 'conditional':
      case 'guarded':
        throw new Error(`R has no ${node.kind} expression`);
    }
  }

  if (isStandIn(body)) return standIn(span);
  const value = copy(body, new Map(parameters.map((parameter, index) => [parameter, args[index]!])), 0);
  if (!hasRoomFor(deepest, span, scope)) return standIn(span);
  // Messages then quote the use, and not the definition.
  return { ...(body.kind === 'variable' ? asValue(value) : value), span };
}
