import type { StepTable } from '../../formula.js';
import { isConstant, type Primitive, type Value } from '../values/values.js';
import type { Encoder, Variable } from './encoder.js';
import { op } from './opcodes.js';

/** WebAssembly traps on a divisor of 0, and on one of −1 with the lowest word, so those divide by 1 instead. */
function divide(out: Encoder, operator: '/' | '%'): void {
  const divisor = out.define();
  const dividend = out.define();
  const awkward = out.get(divisor).constant(1).op(op['+']).constant(2).op(op['unsigned<']).define();
  out.get(dividend).constant(1).get(divisor).get(awkward).op(op.select).op(op[operator]);
  if (operator === '/') out.get(divisor).constant(1).get(awkward).op(op.select).op(op['*']);
}

/** Pushes `value`, negated if `sign` is −1 and as it is if `sign` is 0. */
function withSign(out: Encoder, value: Variable, sign: Variable): Encoder {
  return out.get(value).get(sign).op(op['^']).get(sign).op(op['-']);
}

function fractionalProduct(out: Encoder): void {
  const b = out.define();
  const a = out.define();
  const [signA, signB] = [a, b].map((factor) => out.get(factor).constant(31).op(op.asr).define()) as [
    Variable,
    Variable,
  ];
  withSign(out, a, signA).set(a);
  withSign(out, b, signB).set(b);
  const sum = out.constant(0).define();
  out.open(op.loop, sum);
  out.get(a).constant(1).op(op['<<']).set(a);
  out.get(b).constant(1).op(op['>>']).set(b);
  out.get(a).constant(31).op(op.asr).get(b).op(op['&']).get(sum).op(op['+']).set(sum);
  out.get(b).branch(op.brIf, sum).close();
  withSign(out, sum, out.get(signA).get(signB).op(op['^']).define());
}

function highProduct(out: Encoder): void {
  const b = out.define();
  out.op(op.widen).get(b).op(op.widen).op(op.wideProduct);
  out.constant(32).op(op.widen).op(op.wideShiftRight).op(op.narrow);
}

/** Replaces the key on the stack with its value, by a binary search that is written out. */
export function emitLookup(out: Encoder, { starts, values }: StepTable): void {
  const key = out.define();
  const search = (low: number, high: number): void => {
    if (low === high) return void out.constant(values[low - 1] ?? 0);
    const middle = (low + high) >> 1;
    out.get(key).constant(starts[middle]!).op(op['<']).open(op.if, undefined, true);
    search(low, middle);
    out.op(op.else);
    search(middle + 1, high);
    out.close();
  };
  search(0, starts.length);
}

/** Replaces the two words on the stack with the operation's result. The second is `right`. */
export function emitOperation(
  out: Encoder,
  operation: Exclude<Primitive, '**' | '**overflows'>,
  right: Value,
): void {
  const mayTrap = !isConstant(right) || right.number === 0 || right.number === -1;
  if ((operation === '/' || operation === '%') && mayTrap) divide(out, operation);
  else if (operation === '*/') fractionalProduct(out);
  else if (operation === 'high*') highProduct(out);
  else out.op(op[operation]);
}
