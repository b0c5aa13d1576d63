/**
 * Joins two jumps that have no instruction between them, as an empty `else` leaves. The checks on the way move
 * to the ends of the one jump that is left, where its tests say whether they apply.
 */
import { binary } from '../ir/fold.js';
import { localTerm, zero } from '../ir/terms.js';
import type { TermOperator } from '../ir/types.js';
import { branch, close, open, opposite } from './code.js';
import type { Cell, Comparison, Op, OpOf, Pair, Test } from './code.js';

const operators: Record<Comparison, TermOperator> = {
  BEQ: '=',
  BNE: '!=',
  BLTZ: '<',
  BGEZ: '>=',
  BGTZ: '>',
  BLEZ: '<=',
};

function onlyWhen({ mnemonic, sources }: Test, check: OpOf<'check'>): Op {
  const values = new Map(check.values);
  const [left, right = zero] = sources.map((value) => {
    const local = { name: 'tested' };
    values.set(local, value);
    return localTerm(local);
  });
  const test = binary('guards', binary(operators[mnemonic], left!, right), check.step.test);
  return { ...check, values, step: { ...check.step, test } };
}

/** Partners share the state of the registers, so they cannot want one register at two offsets. */
const clash = (a: Test, b: Test): boolean =>
  a.sources.some((first) =>
    b.sources.some(({ cell, offset }) => cell === first.cell && offset !== first.offset),
  );

function partnersIn(code: readonly Op[]): Map<number, number> {
  const [partners, pending] = [new Map<number, number>(), new Map<Pair, number>()];
  code.forEach((op, at) => {
    if (op.kind !== 'branch') return;
    const first = pending.get(op.pair);
    if (first === undefined) return void pending.set(op.pair, at);
    pending.delete(op.pair);
    partners.set(first, at).set(at, first);
  });
  return partners;
}

const isIdle = (op: Op | undefined): boolean =>
  op?.kind === 'check' || op?.kind === 'open' || op?.kind === 'close';

export function takeShortcuts(code: readonly Op[]): Op[] {
  const partners = partnersIn(code);
  const replaced = new Map<number, Op[]>();
  const testAt = (at: number) => (code[at] as OpOf<'branch'>).test;

  /** The jump goes from `source` to `target` when their tests hold, and `between` was on its way. */
  function join(
    source: number,
    leaves: Test,
    target: number,
    arrives: Test,
    between: readonly Op[],
  ): boolean {
    const checks = between.filter((op) => op.kind === 'check');
    const tested = [...leaves.sources, ...arrives.sources].map(({ cell }) => cell);
    const isBorrowed = checks.some(({ displaced }) => displaced?.some(({ cell }) => tested.includes(cell)));
    if (isBorrowed || clash(leaves, arrives) || replaced.has(source) || replaced.has(target)) return false;
    // A cell that is open at only one end is 0, so it can be open at both.
    const [closed, opened] = [new Set<Cell>(), new Set<Cell>()];
    for (const op of between) {
      if (op.kind === 'open' && !closed.delete(op.cell)) opened.add(op.cell);
      if (op.kind === 'close' && !opened.delete(op.cell)) closed.add(op.cell);
    }
    const pair = { isLoop: target < source };
    const checksFor = (forward: boolean, test: Test) =>
      checks.filter(({ step }) => step.forward === forward).map((check) => onlyWhen(test, check));
    const all = (cells: Set<Cell>, make: (cell: Cell) => Op) => [...cells].map(make);
    replaced.set(source, [
      ...all(opened, open),
      ...checksFor(true, leaves),
      branch(pair, leaves),
      ...all(opened, close),
    ]);
    replaced.set(target, [
      ...all(closed, open),
      branch(pair, arrives),
      ...checksFor(false, arrives),
      ...all(closed, close),
    ]);
    return true;
  }

  const isJump = (at: number) => code[at]?.kind === 'branch' && !testAt(at);
  const drop = (first: number, last: number) => {
    for (let at = first; at <= last; at++) if (!replaced.has(at)) replaced.set(at, []);
  };
  for (let jump = 0; jump < code.length; jump++) {
    const landing = jump + 1;
    if (!isJump(jump) || !isJump(landing) || replaced.has(jump)) continue;
    const [from, to] = [partners.get(landing)!, partners.get(jump)!];
    const [leaves, arrives] = [testAt(from), testAt(to)];
    if (leaves && arrives) {
      let [before, after] = [jump - 1, landing + 1];
      while (isIdle(code[before])) before--;
      while (isIdle(code[after])) after++;
      if (before === from && join(from, opposite(leaves), to, arrives, code.slice(from + 1, jump)))
        drop(from, landing);
      else if (after === to && join(from, leaves, to, opposite(arrives), code.slice(landing + 1, to)))
        drop(jump, to);
    }
    jump++;
  }
  return replaced.size === 0 ? [...code] : code.flatMap((op, at) => replaced.get(at) ?? op);
}
