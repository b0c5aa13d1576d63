import type { Encoder, Variable } from '../emit/encoder.js';
import { op } from '../emit/opcodes.js';

export type Opcode = keyof typeof op;

/** A constant, a variable, an operation on other expressions, or a function that writes the code for a word. */
export type Expression = number | Variable | readonly [Opcode, ...Expression[]] | (() => unknown);

/** Writes the interpreter's loop as statements and expressions, which are easier to read than a stack's code. */
export class Writer {
  constructor(readonly out: Encoder) {}

  push(expression: Expression): Encoder {
    const { out } = this;
    if (typeof expression === 'number') return out.constant(expression);
    if (typeof expression === 'function') return (expression(), out);
    if ('index' in expression) return out.get(expression);
    for (let at = 1; at < expression.length; at++) this.push(expression[at] as Expression);
    return out.op(op[expression[0]]);
  }

  /** The word that is `offset` words after a byte address. */
  word(offset: number, address: Expression = 0): Expression {
    return () => this.push(address).access(op.load, offset);
  }

  /** One of that word's bytes. */
  byte(offset: number, address: Expression, byte: number): Expression {
    return () => this.push(address).loadByte(offset, byte);
  }

  store(offset: number, address: Expression, value: Expression, code: number = op.store): void {
    this.push(address);
    this.push(value).access(code, offset);
  }

  define(value: Expression): Variable {
    return this.push(value).define();
  }

  set(variable: Variable, value: Expression): void {
    this.push(value).set(variable);
  }

  when(condition: Expression, then: () => void, otherwise?: () => void): void {
    this.push(condition).open(op.if);
    then();
    if (otherwise) this.out.op(op.else);
    otherwise?.();
    this.out.close();
  }

  /** A jump to its label goes to the end of a block, or to the start of a loop. */
  scope(kind: 'block' | 'loop', label: string, body: () => void): void {
    this.out.open(op[kind], label);
    body();
    this.out.close();
  }

  jump(label: string, condition?: Expression): void {
    if (condition === undefined) this.out.branch(op.br, label);
    else this.push(condition).branch(op.brIf, label);
  }

  /** Runs the case that a number picks, and then jumps to `after`. One that is missing jumps to `otherwise`. */
  dispatch(
    number: Expression,
    cases: ReadonlyMap<number, () => void>,
    after: string,
    otherwise: string,
  ): void {
    const bodies = [...cases.values()];
    for (const body of bodies.toReversed()) this.out.open(op.block, body);
    const length = Math.max(...cases.keys()) + 2;
    this.push(number).branchTable(Array.from({ length }, (_, index) => cases.get(index) ?? otherwise));
    for (const body of bodies) {
      this.out.close();
      body();
      this.jump(after);
    }
  }
}
