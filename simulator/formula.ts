/**
 * Formulas over the machine's state. Run-time checks, breakpoint conditions and the locations of
 * variables are all formulas, so they cost no cycles and both engines treat them alike.
 */
export type Formula =
  | { readonly kind: 'constant'; readonly value: number }
  | { readonly kind: 'register'; readonly index: number }
  /** The word at an address. It never faults and touches nothing; an instruction reads as 0. */
  | { readonly kind: 'load'; readonly address: Formula }
  | { readonly kind: 'binary'; readonly operator: Operator; readonly left: Formula; readonly right: Formula }
  /** Evaluates only the side that `condition` picks. */
  | { readonly kind: 'select'; readonly condition: Formula; readonly then: Formula; readonly else: Formula }
  /** Asks the machine's monitor. This alone may have an effect, so it runs exactly once, in order. */
  | { readonly kind: 'ask'; readonly query: number; readonly left: Formula; readonly right: Formula };

/** State that checks keep beside the machine. It answers the `ask` formulas. */
export type Monitor = (query: number, left: number, right: number) => number;

export interface MachineState {
  readonly registers: ArrayLike<number>;
  readMemory(address: number): number;
}

/** The fractional product `a·b / 2^31`, truncated term by term as the 1997 library does. */
function fractionalProduct(a: number, b: number): number {
  const [multiplier, multiplicand] = [Math.abs(a), Math.abs(b)];
  let sum = 0;
  for (let shift = 1; shift < 32; shift++) {
    if ((multiplier >>> (31 - shift)) & 1) sum += multiplicand >>> shift;
  }
  return (a < 0 !== b < 0 ? -sum : sum) | 0;
}

/** Every operator is total on signed words: dividing by 0 gives 0, and shifts are mod 32. */
export const operators = {
  '+': (a, b) => (a + b) | 0,
  '-': (a, b) => (a - b) | 0,
  '*': (a, b) => Math.imul(a, b),
  '/': (a, b) => (a / b) | 0,
  '%': (a, b) => (a % b) | 0,
  '*/': fractionalProduct,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => (a >>> b) | 0,
  asr: (a, b) => a >> b,
  '=': (a, b) => Number(a === b),
  '!=': (a, b) => Number(a !== b),
  '<': (a, b) => Number(a < b),
  '<=': (a, b) => Number(a <= b),
  '>': (a, b) => Number(a > b),
  '>=': (a, b) => Number(a >= b),
  'unsigned<': (a, b) => Number(a >>> 0 < b >>> 0),
  'unsigned>=': (a, b) => Number(a >>> 0 >= b >>> 0),
} satisfies Record<string, (a: number, b: number) => number>;

export type Operator = keyof typeof operators;

export function evaluate(formula: Formula, state: MachineState, monitor?: Monitor): number {
  switch (formula.kind) {
    case 'constant':
      return formula.value;
    case 'register':
      return state.registers[formula.index]!;
    case 'load':
      return state.readMemory(evaluate(formula.address, state, monitor));
    case 'binary':
      return operators[formula.operator](
        evaluate(formula.left, state, monitor),
        evaluate(formula.right, state, monitor),
      );
    case 'select':
      return evaluate(
        evaluate(formula.condition, state, monitor) ? formula.then : formula.else,
        state,
        monitor,
      );
    case 'ask':
      if (!monitor) throw new Error('this formula needs a monitor');
      return monitor(
        formula.query,
        evaluate(formula.left, state, monitor),
        evaluate(formula.right, state, monitor),
      );
  }
}

/** Whether a formula, or any part of it, is of this kind. */
export function contains(formula: Formula, kind: Formula['kind']): boolean {
  if (formula.kind === kind) return true;
  switch (formula.kind) {
    case 'constant':
    case 'register':
      return false;
    case 'load':
      return contains(formula.address, kind);
    case 'select':
      return [formula.condition, formula.then, formula.else].some((part) => contains(part, kind));
    case 'binary':
    case 'ask':
      return contains(formula.left, kind) || contains(formula.right, kind);
  }
}
