/** Works out the constant expressions in definitions. */
import type * as syntax from '../../../../grammar/r-syntax.js';
import { divides, expand, expandUnary, words } from '../../../model/operators.js';
import type { Expression } from '../../../model/tree.js';
import { quote, type Report } from '../../../text/report.js';
import type { Constant } from './scope.js';
import { isStandIn } from './stand-in.js';

function foldBinary(
  expression: Extract<Expression, { kind: 'binary' }>,
  report: Report,
  refuseAddresses: boolean,
): Constant | undefined {
  const { span, operator } = expression;
  const left = fold(expression.left, report, refuseAddresses);
  if (!left) return undefined;
  if (operator === (left.value ? '||' : '&&')) return { value: Number(left.value !== 0) };
  const right = fold(expression.right, report, refuseAddresses);
  if (!right) return undefined;
  if (divides(operator) && right.value === 0) {
    report.error(span, 'divide-by-zero', `${quote(span)} divides by zero`);
    return undefined;
  }
  const isOffset = operator === '+' ? !(left.data && right.data) : operator === '-' && !right.data;
  return {
    value: expand(words, operator, left.value, right.value),
    data: isOffset ? (left.data ?? right.data) : undefined,
  };
}

/** Undefined after an error. `refuseAddresses` is for the time before the data has been laid out. */
export function fold(expression: Expression, report: Report, refuseAddresses: boolean): Constant | undefined {
  const { span } = expression;
  switch (expression.kind) {
    case 'number':
      if (!(expression.data && refuseAddresses)) return { value: expression.value, data: expression.data };
      report.error(
        span,
        'not-constant',
        `an array's length cannot depend on an address, such as ${quote(span)}`,
      );
      return undefined;
    case 'unary': {
      const operand = fold(expression.operand, report, refuseAddresses);
      return operand && { value: expandUnary(words, expression.operator, operand.value) };
    }
    case 'binary':
      return foldBinary(expression, report, refuseAddresses);
    case 'variable':
    case 'static':
    case 'dereference':
    case 'element':
    case 'conditional':
    case 'guarded':
      if (isStandIn(expression)) return undefined;
      report.error(
        span,
        'not-constant',
        `a constant is needed here, but ${quote(span)} can change as the program runs`,
        {
          suggestion: 'name the value with `defconst`',
        },
      );
      return undefined;
  }
}

export interface Need {
  readonly name: syntax.Name;
  readonly of: 'value' | 'length' | 'function';
}

/** Adds the names in an expression, with what it needs to know of each. */
export function addNeeds(node: syntax.Expression, needs: Need[]): Need[] {
  switch (node.kind) {
    case 'name':
      needs.push({ name: node.span, of: 'value' });
      return needs;
    case 'apply':
      needs.push({ name: node.name, of: 'function' });
      for (const argument of node.args) {
        if (node.name.text === 'length' && argument.kind === 'name')
          needs.push({ name: argument.span, of: 'length' });
        addNeeds(argument, needs);
      }
      return needs;
    case 'unary':
      return addNeeds(node.operand, needs);
    case 'infix':
      return node.links.reduce((found, { operand }) => addNeeds(operand, found), addNeeds(node.first, needs));
    case 'dereference':
      return addNeeds(node.address, needs);
    case 'element':
      return addNeeds(node.index, addNeeds(node.base, needs));
    case 'number':
    case 'address':
    case 'invalid':
      return needs;
  }
}

/**
 * Gives a function that visits a node once, after all that it depends on. It keeps its own stack, since
 * a chain of definitions can be as long as the program.
 */
export function inDependencyOrder<Node>(
  dependenciesOf: (node: Node) => Node[],
  visit: (node: Node) => void,
  onCycle: (node: Node) => void,
): (start: Node) => void {
  const states = new Map<Node, 'open' | 'cyclic' | 'done'>();
  return (start) => {
    const path: { node: Node; rest: Node[] }[] = [];
    const enter = (node: Node) => {
      if (states.get(node) === 'open') {
        states.set(node, 'cyclic');
        onCycle(node);
      } else if (!states.has(node)) {
        states.set(node, 'open');
        path.push({ node, rest: dependenciesOf(node) });
      }
    };
    enter(start);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const dependency = top.rest.pop();
      if (dependency !== undefined) enter(dependency);
      else {
        path.pop();
        states.set(top.node, 'done');
        visit(top.node);
      }
    }
  };
}
