import { visitSteps } from './steps.js';
import type { Procedure } from './types.js';

export interface Component<Node> {
  readonly members: readonly Node[];
  readonly recursive: boolean;
}

/** The procedure of each call in the body, repeats included. */
export function calleesOf(procedure: Procedure): Procedure[] {
  const callees: Procedure[] = [];
  visitSteps(procedure.body, (step) => {
    if (step.kind === 'call') callees.push(step.procedure);
  });
  return callees;
}

/**
 * The strongly connected components that `root` reaches, callees first. This is Tarjan's algorithm
 * with a stack of its own, since a chain of calls may be thousands of routines long.
 */
export function bottomUp<Node>(root: Node, successors: (node: Node) => readonly Node[]): Component<Node>[] {
  const components: Component<Node>[] = [];
  const order = new Map<Node, number>();
  const unassigned: Node[] = [];
  const path: { node: Node; edges: readonly Node[]; next: number; low: number; position: number }[] = [];
  const enter = (node: Node) => {
    path.push({ node, edges: successors(node), next: 0, low: order.size, position: unassigned.length });
    order.set(node, order.size);
    unassigned.push(node);
  };

  enter(root);
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const successor = top.edges[top.next++];
    if (successor !== undefined) {
      if (order.has(successor)) top.low = Math.min(top.low, order.get(successor)!);
      else enter(successor);
      continue;
    }
    path.pop();
    if (top.low === order.get(top.node)) {
      const members = unassigned.splice(top.position);
      for (const member of members) order.set(member, Infinity);
      components.push({ members, recursive: members.length > 1 || top.edges.includes(top.node) });
    } else path.at(-1)!.low = Math.min(path.at(-1)!.low, top.low);
  }
  return components;
}
