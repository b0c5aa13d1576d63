import type { Block, Expression, Routine, Statement } from './syntax.js';

/** Whether the text of `block` can change the variable in `slot`, itself or through a call. */
export function mayChange(block: Block, slot: number, followed = new Map<Routine, Set<number>>()): boolean {
  const isVariable = (place: Expression) => place.kind === 'variable' && place.slot === slot;
  const within = (...blocks: Block[]) => blocks.some((inner) => mayChange(inner, slot, followed));

  function changesParameter(routine: Routine, index: number): boolean {
    const indices = followed.get(routine) ?? new Set();
    if (indices.has(index)) return false;
    followed.set(routine, indices.add(index));
    return mayChange(routine.body, index, followed);
  }

  return block.some((statement: Statement) => {
    switch (statement.kind) {
      case 'update':
      case 'negate':
      case 'read':
        return isVariable(statement.target);
      case 'swap':
        return isVariable(statement.left) || isVariable(statement.right);
      case 'undo':
      case 'scope':
      case 'for':
        return within(statement.body);
      case 'with':
        return within(statement.setup, statement.body);
      case 'if':
        return within(statement.then, statement.else);
      case 'from':
        return within(statement.do, statement.loop);
      case 'call':
        return statement.args.some(
          (arg, index) => isVariable(arg) && changesParameter(statement.routine, index),
        );
      default:
        return false;
    }
  });
}
