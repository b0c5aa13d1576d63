import { I32, op, pushSigned, pushUnsigned } from './opcodes.js';

const NO_RESULT = 0x40;
const WORD_ALIGNMENT = 2;

/** A local or a function, which gets its number only when all the code has been written. */
export interface Reference {
  index: number;
}

/** The stretch of code in which a variable is needed. Variables whose stretches are apart share a local. */
export interface Variable extends Reference {
  readonly start: number;
  end: number;
  /** The outermost loop that uses it and began after it was set: it must last through every round. */
  loop: Scope | undefined;
  /** Whether any code that is kept names it. */
  isNeeded: boolean;
}

interface Scope {
  readonly label: unknown;
  readonly start: number;
  end: number;
}

/** Code that only sets a variable, and is left out if nothing reads that. */
interface Optional {
  readonly variable: Variable;
  readonly start: number;
  readonly end: number;
}

/** Writes the body of one function. */
export class Encoder {
  readonly #parameters: number;
  readonly #code: (number | Reference | undefined)[] = [];
  readonly #variables: Variable[] = [];
  readonly #optional: Optional[] = [];
  readonly #scopes: Scope[] = [];
  readonly #loops: Scope[] = [];
  readonly #localCount: Reference = { index: 0 };

  constructor(parameters: number) {
    this.#parameters = parameters;
  }

  op(code: number): this {
    this.#code.push(code);
    return this;
  }

  constant(number: number): this {
    this.#code.push(op.constant);
    pushSigned(this.#code, number | 0);
    return this;
  }

  /** Pushes the number of locals that the function turns out to have, or a few more. */
  localCount(): this {
    this.#code.push(op.constant, this.#localCount);
    return this;
  }

  /** Gets or sets a parameter. */
  parameter(code: number, index: number): this {
    this.#code.push(code, index);
    return this;
  }

  newVariable(): Variable {
    const start = this.#code.length;
    const variable = { index: 0, start, end: start, loop: undefined, isNeeded: false };
    this.#variables.push(variable);
    return variable;
  }

  /** Pops a word into a new variable. */
  define(): Variable {
    const variable = this.newVariable();
    this.set(variable);
    return variable;
  }

  /** Copies the word on the stack into a new variable. */
  keep(): Variable {
    const variable = this.newVariable();
    this.#code.push(op.tee, variable);
    this.#optional.push({ variable, start: variable.start, end: this.#code.length });
    return variable;
  }

  /** Sets a variable to what `push` gives, unless nothing reads it. */
  setIfRead(variable: Variable, push: () => void): void {
    const { isNeeded } = variable;
    const start = this.#code.length;
    push();
    this.set(variable);
    variable.isNeeded = isNeeded;
    this.#optional.push({ variable, start, end: this.#code.length });
  }

  get(variable: Variable): this {
    return this.#use(op.get, variable);
  }

  set(variable: Variable): this {
    return this.#use(op.set, variable);
  }

  /** A load or a store, at the byte address on the stack plus `word` words. */
  access(code: number, word: number): this {
    this.#code.push(code, code === op.storeByte ? 0 : WORD_ALIGNMENT);
    pushUnsigned(this.#code, 4 * word);
    return this;
  }

  /** Loads one of the bytes of such a word. */
  loadByte(word: number, byte: number): this {
    this.#code.push(op.loadByte, 0);
    pushUnsigned(this.#code, 4 * word + byte);
    return this;
  }

  call(target: Reference): this {
    this.#code.push(op.call, target);
    return this;
  }

  /** Opens a `block`, `loop` or `if`, which branches name by `label`. */
  open(code: number, label?: unknown, givesWord = false): this {
    const scope = { label, start: this.#code.length, end: 0 };
    this.#scopes.push(scope);
    if (code === op.loop) this.#loops.push(scope);
    this.#code.push(code, givesWord ? I32 : NO_RESULT);
    return this;
  }

  close(): this {
    const scope = this.#scopes.pop()!;
    scope.end = this.#code.length;
    if (scope === this.#loops.at(-1)) this.#loops.pop();
    return this.op(op.end);
  }

  branch(code: number, label: unknown): this {
    pushUnsigned(this.op(code).#code, this.#depthOf(label));
    return this;
  }

  /** Goes to the label that the word on the stack picks, or to the last one. */
  branchTable(labels: readonly unknown[]): this {
    pushUnsigned(this.op(op.brTable).#code, labels.length - 1);
    for (const label of labels) pushUnsigned(this.#code, this.#depthOf(label));
    return this;
  }

  /** The functions that it calls must have their numbers by now. */
  finish(): number[] {
    const code = this.#code;
    for (const { variable, start, end } of this.#optional)
      if (!variable.isNeeded) code.fill(undefined, start, end);
    const locals = this.#assignLocals();
    // A constant is signed, and this keeps its bytes the same as an unsigned number's.
    this.#localCount.index = locals < 0x40 ? locals : Math.min(0x1fff, Math.max(0x80, locals));
    const body = pushUnsigned([1], locals);
    body.push(I32);
    for (let at = 0; at < code.length; at++) {
      const item = code[at];
      if (typeof item === 'number') body.push(item);
      else if (item) pushUnsigned(body, item.index);
    }
    body.push(op.end);
    return body;
  }

  #depthOf(label: unknown): number {
    const scopes = this.#scopes;
    let at = scopes.length - 1;
    while (scopes[at]!.label !== label) at--;
    return scopes.length - 1 - at;
  }

  #use(code: number, variable: Variable): this {
    const loops = this.#loops;
    variable.end = this.#code.length;
    variable.isNeeded = true;
    for (let at = loops.length - 1; at >= 0 && loops[at]!.start >= variable.start; at--)
      variable.loop = loops[at];
    this.#code.push(code, variable);
    return this;
  }

  /** V8's work at every branch grows with the number of locals, so they are used again. */
  #assignLocals(): number {
    const busyUntil: number[] = [];
    for (const variable of this.#variables) {
      if (!variable.isNeeded) continue;
      let local = 0;
      while (local < busyUntil.length && busyUntil[local]! >= variable.start) local++;
      variable.index = this.#parameters + local;
      busyUntil[local] = Math.max(variable.end, variable.loop?.end ?? 0);
    }
    return busyUntil.length;
  }
}
