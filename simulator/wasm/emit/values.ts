import type { HostFunction } from '../layout.js';
import type { BlockCode } from '../analyse/joins.js';
import { isNegation, type Algebra } from '../values/algebra.js';
import { isConstant, leftOf, type Value } from '../values/values.js';
import { emitLookup, emitOperation } from './arithmetic.js';
import type { Encoder, Reference, Variable } from './encoder.js';
import { op } from './opcodes.js';

/** A block, or a side of a conditional in one. */
interface Scope {
  readonly depth: number;
}

/** Emits values when they are first needed, and keeps each in a variable for the code that can rely on it. */
export class ValueEmitter {
  readonly #out: Encoder;
  readonly #algebra: Algebra;
  readonly #imported: (name: HostFunction) => Reference;
  /** By a value's `id`. An opaque value has no scope, since whatever may use it comes after it is set. */
  readonly #variables: (Variable | undefined)[];
  readonly #scopeOf: (Scope | undefined)[];
  /** The present scope and those that dominate it, by depth. */
  readonly #scopes: Scope[] = [];

  constructor(out: Encoder, algebra: Algebra, imported: (name: HostFunction) => Reference) {
    this.#out = out;
    this.#algebra = algebra;
    this.#imported = imported;
    this.#variables = new Array<undefined>(algebra.size);
    this.#scopeOf = new Array<undefined>(algebra.size);
  }

  enter(block: BlockCode): void {
    this.#scopes.length = block.depth + 1;
    for (
      let code: BlockCode | undefined = block;
      code && this.#scopes[code.depth] !== code;
      code = code.dominator
    ) {
      this.#scopes[code.depth] = code;
    }
  }

  /** Writes code that may not run, so that nothing relies on the values that it computes. */
  conditionally(write: () => void): void {
    this.#scopes.push({ depth: this.#scopes.length });
    write();
    this.#scopes.pop();
  }

  variableOf(opaque: Value): Variable {
    return (this.#variables[opaque.id] ??= this.#out.newVariable());
  }

  compute(value: Value): void {
    if (!this.#isAtHand(value)) this.push(value).op(op.drop);
  }

  push(value: Value): Encoder {
    const out = this.#out;
    if (isConstant(value)) return out.constant(value.number);
    if (this.#isAtHand(value)) return out.get(this.variableOf(value));
    this.#pushComputation(value);
    this.#variables[value.id] = out.keep();
    this.#scopeOf[value.id] = this.#scopes[this.#scopes.length - 1];
    return out;
  }

  #isAtHand({ op: kind, id }: Value): boolean {
    const scope = this.#scopeOf[id];
    return (
      kind === 'opaque' || kind === 'constant' || (scope !== undefined && this.#scopes[scope.depth] === scope)
    );
  }

  #pushComputation(value: Value): void {
    const out = this.#out;
    const { op: kind, operands } = value;
    const first = operands[0]!;
    if (kind === 'select') {
      this.push(operands[1]!);
      this.push(operands[2]!);
      this.push(first).op(op.select);
    } else if (kind === 'lazy-select') {
      this.push(first).open(op.if, undefined, true);
      this.conditionally(() => this.push(operands[1]!).op(op.else));
      this.conditionally(() => this.push(operands[2]!).close());
    } else if (kind === 'ones') {
      this.push(first).op(op.ones);
    } else if (kind === 'lookup') {
      emitLookup(this.push(first), this.#algebra.tables[value.number]!);
    } else if (isNegation(value)) {
      this.push(leftOf(value)).op(op.isZero);
    } else if (kind !== 'constant' && kind !== 'opaque') {
      this.push(first);
      this.push(operands[1]!);
      if (kind === '**' || kind === '**overflows') out.constant(0).call(this.#imported(kind));
      else emitOperation(out, kind, operands[1]!);
    }
  }
}
