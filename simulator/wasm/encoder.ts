import type { Import } from './layout.js';

/** The WebAssembly opcodes that we use. All arithmetic is on `i32`. */
export const op = {
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  call: 0x10,
  drop: 0x1a,
  select: 0x1b,
  get: 0x20,
  set: 0x21,
  load: 0x28,
  store: 0x36,
  constant: 0x41,
  unreachable: 0x00,

  '=': 0x46,
  '!=': 0x47,
  '<': 0x48,
  'unsigned<': 0x49,
  '>': 0x4a,
  '<=': 0x4c,
  '>=': 0x4e,
  'unsigned>=': 0x4f,
  ones: 0x69,
  '+': 0x6a,
  '-': 0x6b,
  '*': 0x6c,
  '/': 0x6d,
  '%': 0x6f,
  '&': 0x71,
  '|': 0x72,
  '^': 0x73,
  '<<': 0x74,
  asr: 0x75,
  '>>': 0x76,
  rotl: 0x77,
  rotr: 0x78,
  'unsigned>': 0x4b,
  'unsigned<=': 0x4d,

  widen: 0xac,
  narrow: 0xa7,
  wideProduct: 0x7e,
  wideShiftRight: 0x87,
} as const;

const I32 = 0x7f;
const NO_RESULT = 0x40;
const FUNCTION_TYPE = 0x60;
const WORD_ALIGNMENT = 2;
const MAGIC_AND_VERSION = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const sections = { type: 1, import: 2, function: 3, export: 7, code: 10 };
const externals = { function: 0, memory: 2 };

function pushUnsigned(bytes: number[], number: number): number[] {
  for (; number > 0x7f; number >>>= 7) bytes.push((number & 0x7f) | 0x80);
  bytes.push(number);
  return bytes;
}

function pushSigned(bytes: number[], number: number): void {
  for (; number < -0x40 || number >= 0x40; number >>= 7) bytes.push((number & 0x7f) | 0x80);
  bytes.push(number & 0x7f);
}

const sized = (bytes: number[]): number[] => pushUnsigned([], bytes.length).concat(bytes);
const vector = (entries: number[][]): number[] => pushUnsigned([], entries.length).concat(...entries);
const name = (text: string): number[] => sized([...text].map((letter) => letter.charCodeAt(0)));
const section = (id: number, entries: number[][]): number[] => [id].concat(sized(vector(entries)));

/** A module that imports `host.memory` and the host's functions, and exports `run`, which gives a word. */
function moduleOf(body: number[], imports: readonly Import[]): Uint8Array<ArrayBuffer> {
  const [hostType, runType] = [0, 1];
  // The body is nearly all of the module, so it is copied only once.
  const bodyPrefix = pushUnsigned([1], body.length);
  const head = MAGIC_AND_VERSION.concat(
    section(sections.type, [
      [FUNCTION_TYPE, 3, I32, I32, I32, 1, I32],
      [FUNCTION_TYPE, 0, 1, I32],
    ]),
    section(sections.import, [
      ...imports.map((field) => [...name('host'), ...name(field), externals.function, hostType]),
      [...name('host'), ...name('memory'), externals.memory, 0, 0],
    ]),
    section(sections.function, [[runType]]),
    section(sections.export, [[...name('run'), externals.function, imports.length]]),
    pushUnsigned([sections.code], bodyPrefix.length + body.length),
    bodyPrefix,
  );
  const bytes = new Uint8Array(head.length + body.length);
  bytes.set(head);
  bytes.set(body, head.length);
  return bytes;
}

/** The stretch of code in which a variable is needed. Variables whose stretches are apart share a local. */
export interface Variable {
  readonly start: number;
  end: number;
  /** The outermost loop that uses it and began after it was set: it must last through every round. */
  loop: Scope | undefined;
  local: number;
}

interface Scope {
  readonly label: unknown;
  readonly start: number;
  end: number;
}

/** Writes the module's one function. */
export class Encoder {
  readonly #code: (number | Variable)[] = [];
  readonly #variables: Variable[] = [];
  readonly #scopes: Scope[] = [];
  readonly #loops: Scope[] = [];
  readonly #imports: Import[] = [];

  op(code: number): this {
    this.#code.push(code);
    return this;
  }

  constant(number: number): this {
    pushSigned(this.op(op.constant).#code as number[], number | 0);
    return this;
  }

  /** Pops a word into a new variable. */
  define(): Variable {
    const variable = { start: this.#code.length, end: this.#code.length, loop: undefined, local: 0 };
    this.#variables.push(variable);
    this.set(variable);
    return variable;
  }

  get(variable: Variable): this {
    return this.#use(op.get, variable);
  }

  set(variable: Variable): this {
    return this.#use(op.set, variable);
  }

  /** A load or a store, at the byte address on the stack plus `word` words. */
  access(code: number, word: number): this {
    pushUnsigned(this.op(code).op(WORD_ALIGNMENT).#code as number[], 4 * word);
    return this;
  }

  call(target: Import): this {
    // V8 compiles an adapter for each import, so the module names only those that it uses.
    if (!this.#imports.includes(target)) this.#imports.push(target);
    return this.op(op.call).op(this.#imports.indexOf(target));
  }

  /** Opens a `block`, `loop` or `if`, which branches name by `label`. */
  open(code: number, label?: unknown, givesWord = false): this {
    this.#scopes.push({ label, start: this.#code.length, end: 0 });
    if (code === op.loop) this.#loops.push(this.#scopes.at(-1)!);
    return this.op(code).op(givesWord ? I32 : NO_RESULT);
  }

  close(): this {
    const scope = this.#scopes.pop()!;
    scope.end = this.#code.length;
    if (scope === this.#loops.at(-1)) this.#loops.pop();
    return this.op(op.end);
  }

  branch(code: number, label: unknown): this {
    const depth = this.#scopes.length - 1 - this.#scopes.findLastIndex((scope) => scope.label === label);
    pushUnsigned(this.op(code).#code as number[], depth);
    return this;
  }

  finish(): Uint8Array<ArrayBuffer> {
    const body = vector([[...pushUnsigned([], this.#assignLocals()), I32]]);
    for (const item of this.#code) {
      if (typeof item === 'number') body.push(item);
      else pushUnsigned(body, item.local);
    }
    body.push(op.end);
    return moduleOf(body, this.#imports);
  }

  #use(code: number, variable: Variable): this {
    variable.end = this.#code.length;
    variable.loop = this.#loops.find((loop) => loop.start > variable.start) ?? variable.loop;
    this.#code.push(code, variable);
    return this;
  }

  /** V8's work at every branch grows with the number of locals, so they are used again. */
  #assignLocals(): number {
    const busyUntil: number[] = [];
    for (const variable of this.#variables) {
      const free = busyUntil.findIndex((end) => end < variable.start);
      variable.local = free < 0 ? busyUntil.length : free;
      busyUntil[variable.local] = Math.max(variable.end, variable.loop?.end ?? 0);
    }
    return busyUntil.length;
  }
}
