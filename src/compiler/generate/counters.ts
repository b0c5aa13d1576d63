/** The code at the two ends of a counted loop. */
import type { Footprint } from '../ir/footprint.js';
import type { StepOf } from '../ir/types.js';
import { addImmediate, addValue, branch, isOp, mirror, open, valueIn, ZERO } from './code.js';
import type { Cell, Op, Value } from './code.js';
import { Computation, type Operand } from './computation.js';
import type { Environment } from './environment.js';
import { operandOf } from './expressions.js';

const OPS_SEARCHED = 60;

/** The offset at which the code first reads the counter, as it does to index an array. */
function firstOffset(code: readonly Op[], counter: Cell): Value | undefined {
  for (const op of code) {
    if (op.kind === 'call') return undefined;
    if (op.kind === 'instruction' && (op.mnemonic === 'ADD' || op.mnemonic === 'SUB')) continue;
    const sources = op.kind === 'instruction' ? op.sources : op.kind === 'branch' ? op.test?.sources : [];
    const source = sources?.find(({ cell }) => cell === counter);
    if (source || op.kind === 'branch') return source;
  }
  return undefined;
}

/** `code` is the body's, in pieces. The counter's register holds what the body wants next to the step. */
export function countAround(
  environment: Environment,
  { first, end, stride }: StepOf<'count'>,
  counter: Cell,
  body: Footprint,
  piecesNear: (isStart: boolean, count: number) => Environment['output'],
): Record<'before' | 'after', Op[]> {
  const isUp = stride > 0;
  const near = piecesNear(isUp, OPS_SEARCHED).flat().filter(isOp);
  const wanted = environment.optimise ? firstOffset(isUp ? near : near.reverse(), counter) : undefined;
  const running = wanted ?? valueIn(counter);
  const bounds = new Computation(environment, [first, end], { body });
  const used = new Set([...body.uses].map((local) => environment.values.get(local)?.cell));

  /** A bound gets a register of its own, unless that of its local can be left at its offset. */
  function place({ cell, offset }: Operand): Value {
    const value = { cell, offset: (offset + running.offset) | 0, data: running.data };
    if (cell === ZERO) {
      if (value.offset === 0) return value;
      const constant = { name: 'bound', isConstant: true };
      bounds.code.push(open(constant));
      return { ...value, cell: constant };
    }
    const isFree = value.offset === 0 || !used.has(cell);
    used.add(cell);
    return isFree && !(cell === lower?.cell && value.offset !== lower.offset)
      ? value
      : valueIn(bounds.copy(value));
  }

  let lower: Value | undefined = undefined;
  lower = place(operandOf(bounds, first));
  const upper = place(operandOf(bounds, end));
  const [from, to] = isUp ? [lower, upper] : [upper, lower];
  const startAt = (bound: Value): Op[] => [
    open(counter),
    addValue(counter, 1, bound.cell.isConstant ? { ...bound, cell: ZERO } : bound),
    addImmediate(counter, -running.offset),
  ];
  const pair = { isLoop: true };
  const unlessAt = (bound: Value): Op => branch(pair, { mnemonic: 'BNE', sources: [running, bound] });
  const advance = addImmediate(counter, stride);
  return {
    before: [...bounds.code, ...startAt(from), unlessAt(from), ...(isUp ? [] : [advance])],
    after: [...(isUp ? [advance] : []), unlessAt(to), ...mirror(startAt(to)), ...mirror(bounds.code)],
  };
}
