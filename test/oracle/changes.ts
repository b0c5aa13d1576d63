/** What the text of a block can do to a variable. */
import type { Block, Expression, Routine, Statement } from './syntax.js';

function blocksOf(statement: Statement): Block[] {
  if (statement.kind === 'with') return [statement.setup, statement.body];
  if (statement.kind === 'if') return [statement.then, statement.else];
  if (statement.kind === 'from') return [statement.do, statement.loop];
  return 'body' in statement ? [statement.body] : [];
}

/** Whether `block` can change the variable in `slot`, itself or through a call. */
export function mayChange(block: Block, slot: number, followed = new Map<Routine, Set<number>>()): boolean {
  const isVariable = (place: Expression) => place.kind === 'variable' && place.slot === slot;

  function changesParameter(routine: Routine, index: number): boolean {
    const indices = followed.get(routine) ?? new Set();
    if (indices.has(index)) return false;
    followed.set(routine, indices.add(index));
    return mayChange(routine.body, index, followed);
  }

  return block.some((statement) => {
    if ('target' in statement) return isVariable(statement.target);
    if (statement.kind === 'swap') return isVariable(statement.left) || isVariable(statement.right);
    if (statement.kind !== 'call')
      return blocksOf(statement).some((inner) => mayChange(inner, slot, followed));
    return statement.args.some((arg, index) => isVariable(arg) && changesParameter(statement.routine, index));
  });
}

/** With longer moves, a loop might wrap round and still land on its bound in good time. */
const LONGEST_ADVANCE = 1024;

/** Whether all that `block` does to the variable is to move it by numbers, in the direction of `sign`. */
export function onlyAdvances(block: Block, slot: number, sign: number): boolean {
  return block.every((statement) => {
    if (!mayChange([statement], slot)) return true;
    if (statement.kind === 'update') {
      const direction = { '+=': 1, '-=': -1 }[statement.operator] ?? 0;
      const amount =
        statement.value.kind === 'number' ? direction * Math.sign(sign) * statement.value.value : -1;
      return direction !== 0 && amount >= 0 && amount <= LONGEST_ADVANCE;
    }
    if (statement.kind === 'with')
      return !mayChange(statement.setup, slot) && onlyAdvances(statement.body, slot, sign);
    const blocks = statement.kind === 'undo' ? [] : blocksOf(statement);
    return blocks.length > 0 && blocks.every((inner) => onlyAdvances(inner, slot, sign));
  });
}
