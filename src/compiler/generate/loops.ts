import { footprintOf, type Footprint } from '../ir/footprint.js';
import type { StepOf } from '../ir/types.js';
import {
  addImmediate,
  cellFor,
  instruction,
  mirror,
  open,
  valueIn,
  ZERO,
  type Cell,
  type Op,
  type Value,
} from './code.js';
import { Computation, type Operand } from './computation.js';
import { ConstantPool, withLocals, type Environment } from './environment.js';
import { operandOf } from './expressions.js';
import { generateBlock } from './steps.js';

/** With more cells open than this, keeping a value is more likely to cause a spill than to save work. */
export const MAX_PRESSURE = 20;

const ROUNDS_GUESSED = 8;
const MAX_WEIGHT = ROUNDS_GUESSED ** 6;

/** Generates a loop, with the constants that it needs loaded once outside it. */
export function inLoop(
  outer: Environment,
  loop: Footprint,
  generate: (environment: Environment) => void,
): void {
  const pool =
    outer.optimise && !loop.calls && outer.pressure < MAX_PRESSURE ? new ConstantPool() : undefined;
  const setup = pool?.setup ?? [];
  outer.output.push(setup);
  generate({ ...outer, pool, weight: Math.min(outer.weight * ROUNDS_GUESSED, MAX_WEIGHT) });
  outer.output.push(mirror(setup));
}

/** The offset at which the code first reads the counter, as it does to index an array. */
function firstOffset(code: readonly (readonly Op[])[], counter: Cell): Value | undefined {
  for (const op of code.flat()) {
    if (op.kind === 'branch' || op.kind === 'call') return undefined;
    if (op.kind !== 'instruction' || op.mnemonic === 'ADD' || op.mnemonic === 'SUB') continue;
    const source = op.sources.find(({ cell }) => cell === counter);
    if (source) return source;
  }
  return undefined;
}

const OPS_SEARCHED = 40;

export function generateCount(outer: Environment, step: StepOf<'count'>): void {
  const body = footprintOf(step.body);
  const { output } = outer;
  const counter = cellFor(step.local);
  const head: Op[] = [];
  const isUp = step.stride > 0;
  const advance = addImmediate(counter, step.stride);
  output.push(head);

  inLoop(outer, body, (environment) => {
    const top: Op[] = [];
    output.push(top);
    const start = output.length;
    generateBlock(withLocals(environment, [step.local], [valueIn(counter)], 3), step.body);

    // With constant bounds the register can hold the address that the body wants, and step from there.
    const isFixed = outer.optimise && isUp && step.first.kind === 'constant' && step.end.kind === 'constant';
    const running =
      (isFixed ? firstOffset(output.slice(start, start + OPS_SEARCHED), counter) : undefined) ??
      valueIn(counter);
    const bounds = new Computation(outer, [step.first, step.end], { body });
    const place = ({ cell, offset, owned }: Operand): Cell => {
      const moved = { cell, offset: (offset + running.offset) | 0, owned, data: running.data };
      return moved.offset === 0 ? cell : bounds.own(moved);
    };
    const [first, end] = [step.first, step.end].map((bound) => place(operandOf(bounds, bound))) as [
      Cell,
      Cell,
    ];
    const [from, to] = isUp ? [first, end] : [end, first];
    const startAt = (bound: Cell): Op[] => [
      open(counter),
      ...(bound === ZERO ? [] : [instruction('ADD', counter, [valueIn(bound)])]),
      addImmediate(counter, -running.offset),
    ];
    const pair = {};
    const unlessAt = (bound: Cell): Op => ({
      kind: 'branch',
      pair,
      test: { mnemonic: 'BNE', sources: [running, valueIn(bound)] },
    });

    for (const op of [...bounds.code, ...startAt(from)]) head.push(op);
    top.push(unlessAt(from), ...(isUp ? [] : [advance]));
    output.push(isUp ? [advance] : [], [unlessAt(to)], mirror(startAt(to)), mirror(bounds.code));
  });
}
