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
  | { readonly kind: 'lookup'; readonly table: StepTable; readonly key: Formula }
  /** The word that the checks keep beside an address. Every tag starts at 0. */
  | { readonly kind: 'tag'; readonly address: Formula }
  /** Gives 0. This and `ask` have effects, so they run exactly once, in order, and only checks may use them. */
  | { readonly kind: 'set-tag'; readonly address: Formula; readonly value: Formula }
  /** Asks the machine's monitor, which takes translated code far longer than any other formula. */
  | { readonly kind: 'ask'; readonly query: number; readonly left: Formula; readonly right: Formula };

/** Maps a key to the value of the last start that is not above it, or to 0. The starts ascend. */
export interface StepTable {
  readonly starts: readonly number[];
  readonly values: readonly number[];
}

export function lookUp({ starts, values }: StepTable, key: number): number {
  let [low, high] = [0, starts.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (starts[middle]! <= key) low = middle + 1;
    else high = middle;
  }
  return low === 0 ? 0 : values[low - 1]!;
}

/** State that checks keep beside the machine. It answers the `ask` formulas. */
export type Monitor = (query: number, left: number, right: number) => number;

export interface MachineState {
  readonly registers: ArrayLike<number>;
  readMemory(address: number): number;
  /** Without it, every tag is 0. */
  readTag?(address: number): number;
}

/** The state as the checks have it. */
export interface CheckedState extends MachineState {
  readTag(address: number): number;
  writeTag(address: number, value: number): void;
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

function power(base: number, exponent: number): number {
  let result = exponent < 0 ? 0 : 1;
  for (let rest = exponent, square = base; rest > 0; rest >>= 1, square = Math.imul(square, square)) {
    if (rest & 1) result = Math.imul(result, square);
  }
  return result;
}

/** Doubles are exact wherever the answer is close. */
const overflows = (exact: number): number => Number(exact !== (exact | 0));

function powerOverflows(base: number, exponent: number): number {
  if (Math.abs(base) <= 1) return 0;
  let exact = 1;
  for (let done = 0; done < exponent && !overflows(exact); done++) exact *= base;
  return overflows(exact);
}

/** Every operator is total on signed words: dividing by 0 gives 0, and shifts are mod 32. */
export const operators = {
  '+': (a, b) => (a + b) | 0,
  '-': (a, b) => (a - b) | 0,
  '*': (a, b) => Math.imul(a, b),
  '/': (a, b) => (a / b) | 0,
  '%': (a, b) => (a % b) | 0,
  '*/': fractionalProduct,
  'floor/': (a, b) => Math.floor(a / b) | 0,
  'floor%': (a, b) => (((a % b) + b) % b) | 0,
  '**': power,
  '+overflows': (a, b) => overflows(a + b),
  '-overflows': (a, b) => overflows(a - b),
  '*overflows': (a, b) => overflows(a * b),
  /** The amount is unsigned, and not mod 32. */
  '<<overflows': (a, b) => Number(b >>> 0 < 32 ? (a << b) >> b !== a : a !== 0),
  '**overflows': powerOverflows,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => (a >>> b) | 0,
  asr: (a, b) => a >> b,
  rotl: (a, b) => (a << b) | (a >>> -b),
  rotr: (a, b) => (a >>> b) | (a << -b),
  '=': (a, b) => Number(a === b),
  '!=': (a, b) => Number(a !== b),
  '<': (a, b) => Number(a < b),
  '<=': (a, b) => Number(a <= b),
  '>': (a, b) => Number(a > b),
  '>=': (a, b) => Number(a >= b),
  'unsigned<': (a, b) => Number(a >>> 0 < b >>> 0),
  'unsigned<=': (a, b) => Number(a >>> 0 <= b >>> 0),
  'unsigned>': (a, b) => Number(a >>> 0 > b >>> 0),
  'unsigned>=': (a, b) => Number(a >>> 0 >= b >>> 0),
} satisfies Record<string, (a: number, b: number) => number>;

export type Operator = keyof typeof operators;

/** A formula with effects needs a `CheckedState`, and one that asks needs the monitor. */
export function evaluate(formula: Formula, state: MachineState | CheckedState, monitor?: Monitor): number {
  switch (formula.kind) {
    case 'constant':
      return formula.value;
    case 'register':
      return state.registers[formula.index]!;
    case 'binary': {
      const left = evaluate(formula.left, state, monitor);
      return operators[formula.operator](left, evaluate(formula.right, state, monitor));
    }
    case 'load':
      return state.readMemory(evaluate(formula.address, state, monitor));
    case 'select':
      return evaluate(
        evaluate(formula.condition, state, monitor) ? formula.then : formula.else,
        state,
        monitor,
      );
    case 'lookup':
      return lookUp(formula.table, evaluate(formula.key, state, monitor));
    case 'tag':
      return state.readTag?.(evaluate(formula.address, state, monitor)) ?? 0;
    case 'set-tag':
      if (!('writeTag' in state)) throw new Error('only a check may set a tag');
      state.writeTag(evaluate(formula.address, state, monitor), evaluate(formula.value, state, monitor));
      return 0;
    case 'ask':
      if (!monitor) throw new Error('this formula needs a monitor');
      return monitor(
        formula.query,
        evaluate(formula.left, state, monitor),
        evaluate(formula.right, state, monitor),
      );
  }
}

/** The formulas that one is made of, in the order in which they are evaluated. */
export function partsOf(formula: Formula): readonly Formula[] {
  switch (formula.kind) {
    case 'constant':
    case 'register':
      return [];
    case 'load':
    case 'tag':
      return [formula.address];
    case 'lookup':
      return [formula.key];
    case 'set-tag':
      return [formula.address, formula.value];
    case 'select':
      return [formula.condition, formula.then, formula.else];
    case 'binary':
    case 'ask':
      return [formula.left, formula.right];
  }
}

/** Whether a formula, or any part of it, is of one of these kinds. */
export function contains(formula: Formula, ...kinds: Formula['kind'][]): boolean {
  return kinds.includes(formula.kind) || partsOf(formula).some((part) => contains(part, ...kinds));
}
