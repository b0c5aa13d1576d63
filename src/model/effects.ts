/** What each routine may do, through any depth of calls and recursion. */
import type { Draft, Effects, Routine, Statement, StatementOf, Variable } from './tree.js';
import { forEachStatement, targetsOf } from './walk.js';

/** A property that spreads along edges: what has it, and what gets it from what. */
class Spread<Node> {
  readonly #marked = new Set<Node>();
  readonly #heirs = new Map<Node, Node[]>();

  mark(node: Node, holds = true): void {
    if (holds) this.#marked.add(node);
  }

  link(from: Node, heir: Node): void {
    const heirs = this.#heirs.get(from);
    if (heirs) heirs.push(heir);
    else this.#heirs.set(from, [heir]);
  }

  closure(): ReadonlySet<Node> {
    // A set's iterator also reaches what is added on the way.
    for (const node of this.#marked) this.#heirs.get(node)?.forEach((heir) => this.#marked.add(heir));
    return this.#marked;
  }
}

export const NO_EFFECTS: Effects = { changesParameter: [], prints: false, reads: false };

/**
 * Sets the `effects` of routines that have bodies, and `changesVariable` in their loops. Any other routine
 * that they call has its effects already.
 */
export function settleEffects(routines: readonly Draft<Routine>[]): void {
  const changing = new Spread<Variable>();
  const printing = new Spread<Routine>();
  const reading = new Spread<Routine>();
  const loops: Draft<StatementOf<'for'>>[] = [];

  function note(statement: Statement, routine: Routine): void {
    for (const target of targetsOf(statement)) if (target.kind === 'variable') changing.mark(target.variable);
    printing.mark(routine, statement.kind === 'print');
    reading.mark(routine, statement.kind === 'read');
    if (statement.kind === 'for') loops.push(statement);
    if (statement.kind !== 'call') return;
    const { routine: callee, args } = statement;
    printing.mark(callee, callee.effects.prints);
    printing.link(callee, routine);
    reading.mark(callee, callee.effects.reads);
    reading.link(callee, routine);
    args.forEach((argument, index) => {
      if (argument.kind !== 'variable') return;
      changing.mark(argument.variable, callee.effects.changesParameter[index] ?? false);
      changing.link(callee.parameters[index]!, argument.variable);
    });
  }

  for (const routine of routines) forEachStatement(routine.body, (statement) => note(statement, routine));
  const [changed, prints, reads] = [changing.closure(), printing.closure(), reading.closure()];
  for (const loop of loops) loop.changesVariable = changed.has(loop.variable);
  for (const routine of routines) {
    routine.effects = {
      changesParameter: routine.parameters.map((parameter) => changed.has(parameter)),
      prints: prints.has(routine),
      reads: reads.has(routine),
    };
  }
}
