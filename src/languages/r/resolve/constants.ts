/** Works out the constant expressions in definitions. */
import type * as syntax from '../../../../grammar/r-syntax.js';
import { operators } from '../../../../simulator/formula.js';
import { quote, type Report } from '../../../text/report.js';
import type { Expression } from '../../../model/tree.js';
import { isStandIn } from './expression.js';
import type { Constant } from './scope.js';

const UNARY = { '-': (a: number) => -a | 0, '~': (a: number) => ~a, '!': (a: number) => Number(a === 0) };

/** Undefined after an error. `refuseAddresses` is for the time before the data has been laid out. */
export function fold(expression: Expression, report: Report, refuseAddresses: boolean): Constant | undefined {
  const { span } = expression;
  if (expression.kind === 'number') {
    if (!(expression.data && refuseAddresses)) return { value: expression.value, data: expression.data };
    report.error(
      span,
      'not-constant',
      `an array's length cannot depend on an address, such as ${quote(span)}`,
    );
    return undefined;
  }
  if (expression.kind === 'unary') {
    const operand = fold(expression.operand, report, refuseAddresses);
    return operand && { value: UNARY[expression.operator](operand.value) };
  }
  if (expression.kind !== 'binary') {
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
  const { operator } = expression;
  const left = fold(expression.left, report, refuseAddresses);
  if (!left) return undefined;
  if (operator === (left.value ? '||' : '&&')) return { value: Number(left.value !== 0) };
  const right = fold(expression.right, report, refuseAddresses);
  if (!right) return undefined;
  if (operator === '&&' || operator === '||') return { value: Number(right.value !== 0) };
  if ((operator === '/' || operator === '%') && right.value === 0) {
    report.error(span, 'divide-by-zero', `${quote(span)} divides by zero`);
    return undefined;
  }
  const isOffset = operator === '+' ? !(left.data && right.data) : operator === '-' && !right.data;
  return {
    value: operators[operator](left.value, right.value),
    data: isOffset ? (left.data ?? right.data) : undefined,
  };
}

/** The names in an expression whose value, or whose length, it needs. */
export function needsOf(
  node: syntax.Expression,
  found: { name: syntax.Name; need: 'value' | 'length' }[] = [],
): typeof found {
  if (node.kind === 'name') found.push({ name: node.span, need: 'value' });
  if (node.kind === 'length') found.push({ name: node.name, need: 'length' });
  if (node.kind === 'unary') needsOf(node.operand, found);
  if (node.kind === 'binary') needsOf(node.right, needsOf(node.left, found));
  return found;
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
