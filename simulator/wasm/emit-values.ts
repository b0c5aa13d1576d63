import { operators } from '../formula.js';
import { CODE_MARK } from '../memory.js';
import { emitLookup, emitOperation } from './arithmetic.js';
import type { Code } from './dataflow.js';
import { op, type Encoder, type Variable } from './encoder.js';
import type { Job } from './graph.js';
import { WINDOW } from './layout.js';
import type { Residue } from './statements.js';
import { isConstant, type Primitive, type Value } from './values.js';

/** Emits values when they are first needed, and keeps each in a variable for the blocks that can rely on it. */
export class ValueEmitter {
  readonly #out: Encoder;
  readonly #job: Job;
  readonly #copies = new Map<Value, { readonly variable: Variable; readonly block: Code }[]>();
  /** The present block and those that dominate it, by depth. */
  readonly #dominators: Code[] = [];

  constructor(out: Encoder, job: Job) {
    this.#out = out;
    this.#job = job;
  }

  enter(block: Code): void {
    this.#dominators.length = block.depth + 1;
    for (
      let code: Code | undefined = block;
      code && this.#dominators[code.depth] !== code;
      code = code.dominator
    ) {
      this.#dominators[code.depth] = code;
    }
  }

  has(value: Value): boolean {
    return isConstant(value) || this.#variableOf(value) !== undefined;
  }

  /** Pops the word on the stack, which is this value. */
  keep(value: Value): void {
    if (!this.#copies.has(value)) this.#copies.set(value, []);
    this.#copies.get(value)!.push({ variable: this.#out.define(), block: this.#dominators.at(-1)! });
  }

  push(value: Value): Encoder {
    if (isConstant(value)) return this.#out.constant(value.number);
    if (!this.has(value)) this.#compute(value);
    return this.#out.get(this.#variableOf(value)!);
  }

  pushResidue(residue: Residue): void {
    this.#computeLeaves(residue);
    this.#pushTree(residue);
  }

  #variableOf(value: Value): Variable | undefined {
    return this.#copies.get(value)?.findLast(({ block }) => this.#dominators[block.depth] === block)
      ?.variable;
  }

  /** A chain of values can be as long as a block, so this keeps a stack of its own. */
  #compute(goal: Value): void {
    const wanted = [goal];
    for (let value = wanted.at(-1); value; value = wanted.at(-1)) {
      const missing = value.operands.find((operand) => !this.has(operand));
      if (missing) {
        wanted.push(missing);
        continue;
      }
      const [first, second, third] = value.operands as [Value, Value, Value];
      if (value.op === 'select') {
        for (const operand of [second, third, first]) this.push(operand);
        this.#out.op(op.select);
      } else if (value.op === 'ones') {
        this.push(first).op(op.ones);
      } else {
        this.push(first);
        emitOperation(this.push(second), value.op as Primitive);
      }
      this.keep(wanted.pop()!);
    }
  }

  /** A value first computed inside an `if` could not be relied on after it. */
  #computeLeaves(residue: Residue): void {
    if (residue.kind === 'value') return void (this.has(residue.value) || this.#compute(residue.value));
    if ('address' in residue) return this.#computeLeaves(residue.address);
    const parts =
      residue.kind === 'select'
        ? [residue.condition, residue.then, residue.else]
        : [residue.left, residue.right];
    for (const part of parts) this.#computeLeaves(part);
  }

  #pushTree(residue: Residue): void {
    const out = this.#out;
    switch (residue.kind) {
      case 'value':
        return void this.push(residue.value);
      case 'load':
        this.#pushTree(residue.address);
        return this.#readAnyAddress();
      case 'tag':
        this.#pushTree(residue.address);
        return void out.constant(0).constant(0).call('tag');
      case 'set-tag':
        this.#pushTree(residue.left);
        this.#pushTree(residue.right);
        return void out.constant(0).call('set-tag');
      case 'lookup':
        this.#pushTree(residue.address);
        return emitLookup(out, residue.table);
      case 'compute':
        this.#pushTree(residue.left);
        this.#pushTree(residue.right);
        return void out.constant(Object.keys(operators).indexOf(residue.operator)).call('compute');
      case 'binary':
        this.#pushTree(residue.left);
        this.#pushTree(residue.right);
        return emitOperation(out, residue.operator);
      case 'select':
        this.#pushTree(residue.condition);
        out.open(op.if, undefined, true);
        this.#pushTree(residue.then);
        out.op(op.else);
        this.#pushTree(residue.else);
        return void out.close();
      case 'ask':
        out.constant(residue.query);
        this.#pushTree(residue.left);
        this.#pushTree(residue.right);
        return void out.call('ask');
    }
  }

  #readAnyAddress(): void {
    const out = this.#out;
    const address = out.define();
    const index = out.get(address).constant(this.#job.below).op(op['+']).define();
    out.get(index).constant(this.#job.windowWords).op(op['unsigned<']).open(op.if, undefined, true);
    out.get(index).constant(2).op(op['<<']).access(op.load, WINDOW);
    const word = out.op(op.else).constant(CODE_MARK).close().define();
    out.get(word).constant(CODE_MARK).op(op['=']).open(op.if, undefined, true);
    out.get(address).constant(0).constant(0).call('load');
    out.op(op.else).get(word).close();
  }
}
