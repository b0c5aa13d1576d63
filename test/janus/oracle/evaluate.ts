/** The oracle's values and expressions, in unbounded integers. */
import type { Expression, Place } from './read.js';

export class Cell {
  constructor(public value = 0n) {}
}

export class Stack {
  items: bigint[] = [];
}

/** An array is a list of cells or of arrays. */
export type Value = Cell | Stack | Value[];

export type Frame = Map<string, Value>;

export const cellsOf = (value: Value): (Cell | Stack)[] =>
  Array.isArray(value) ? value.flatMap(cellsOf) : [value];

export function textOf(value: Value): string {
  if (value instanceof Stack)
    return value.items.length > 0 ? `<${value.items.toReversed().join(', ')}]` : 'nil';
  return value instanceof Cell ? String(value.value) : `{${value.map(textOf).join(', ')}}`;
}

export const sizesOf = (value: Value): string =>
  Array.isArray(value) ? `[${value.length}]${sizesOf(value[0]!)}` : '';

const floorRemainder = (a: bigint, b: bigint): bigint => ((a % b) + b) % b;

function power(base: bigint, exponent: bigint, wrap: boolean): bigint {
  if (exponent < 64n) return base ** exponent;
  if (!wrap && base * base > 1n) return 1n << 64n;
  const half = BigInt.asIntN(32, power(base, exponent / 2n, wrap));
  return half * half * base ** (exponent % 2n);
}

const capped = (count: bigint): bigint => (count > 64n ? 64n : count);

const OPERATORS: Record<string, (a: bigint, b: bigint, wrap: boolean) => bigint | boolean> = {
  negate: (a) => -a,
  '!': (a) => a === 0n,
  '~': (a) => ~a,
  '**': power,
  '*': (a, b) => a * b,
  '/': (a, b) => (a - floorRemainder(a, b)) / b,
  '%': floorRemainder,
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '<<': (a, b) => a << capped(b),
  '>>': (a, b) => a >> capped(b),
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '=': (a, b) => a === b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
};

/**
 * The work of one clause. It goes on after a violation, with 0 for the value, and gathers them all: the
 * language does not say which of several in one clause is reported.
 */
export class Evaluation {
  readonly violations: string[] = [];
  readonly reads = new Set<Value>();

  constructor(
    readonly frame: Frame,
    readonly wrap: boolean,
  ) {}

  require(holds: boolean, code: string): boolean {
    if (!holds) this.violations.push(code);
    return holds;
  }

  fit(value: bigint, wrap = this.wrap): bigint {
    const word = BigInt.asIntN(32, value);
    this.require(wrap || word === value, 'overflow');
    return word;
  }

  locate({ name, indices }: Place): Value {
    return indices.reduce((array, written) => {
      const [index, rows] = [this.value(written), array as Value[]];
      return rows[this.require(index >= 0 && index < rows.length, 'out-of-bounds') ? Number(index) : 0]!;
    }, this.frame.get(name)!);
  }

  apply(operator: string, a: bigint, b = 0n): bigint {
    if (['/', '%'].includes(operator) && !this.require(b !== 0n, 'divide-by-zero')) return 0n;
    if (['**', '<<', '>>'].includes(operator) && !this.require(b >= 0n, 'range')) return 0n;
    return this.fit(BigInt(OPERATORS[operator]!(a, b, this.wrap)));
  }

  value(expression: Expression): bigint {
    switch (expression.kind) {
      case 'number':
        return this.fit(expression.value);
      case 'place': {
        const cell = this.locate(expression) as Cell;
        this.reads.add(cell);
        return cell.value;
      }
      case 'query': {
        const subject = this.frame.get(expression.name)!;
        if (!(subject instanceof Stack)) return BigInt((subject as Value[]).length);
        this.reads.add(subject);
        const { length } = subject.items;
        if (expression.word !== 'top') return BigInt(expression.word === 'size' ? length : length === 0);
        return this.require(length > 0, 'empty-stack') ? subject.items.at(-1)! : 0n;
      }
      case 'apply': {
        const { operator, operands } = expression;
        const [first, operand] = [this.value(operands[0]!), (index: number) => this.value(operands[index]!)];
        if (operator === '?') return operand(first ? 1 : 2);
        if (operator === '&&') return BigInt(first !== 0n && operand(1) !== 0n);
        if (operator === '||') return BigInt(first !== 0n || operand(1) !== 0n);
        return this.apply(operator, first, operands[1] && operand(1));
      }
    }
  }
}
