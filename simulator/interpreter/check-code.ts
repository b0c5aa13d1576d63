/** Checks as a flat program for a small machine of their own, which runs several times as fast as `evaluate`. */
import {
  lookUp,
  operators,
  type CheckedState,
  type Formula,
  type Monitor,
  type Operator,
  type StepTable,
} from '../formula.js';
import { hasFallback } from '../formula-traits.js';
import type { Firing, ProbeSet } from '../probe-set.js';
import type { Direction } from '../probe.js';
import { SLOT_COUNT, ZERO_SLOT } from '../state.js';
import type { Profile } from './profile.js';

/** V8 makes a jump table only of literal cases, which is what a `const enum` in the same file becomes. */
const enum Op {
  End,
  Fire,
  Move,
  Jump,
  JumpIfZero,
  Load,
  Tag,
  SetTag,
  LookUp,
  Ask,
  NoteFallback,
  Add,
  Subtract,
  And,
  Or,
  Xor,
  ShiftLeft,
  ShiftRight,
  Equal,
  NotEqual,
  Less,
  NotLess,
  Below,
  NotBelow,
  Other,
}

const COMMON: Partial<Record<Operator, Op>> = {
  '+': Op.Add,
  '-': Op.Subtract,
  '&': Op.And,
  '|': Op.Or,
  '^': Op.Xor,
  '<<': Op.ShiftLeft,
  '>>': Op.ShiftRight,
  '=': Op.Equal,
  '!=': Op.NotEqual,
  '<': Op.Less,
  '>=': Op.NotLess,
  'unsigned<': Op.Below,
  'unsigned>=': Op.NotBelow,
};

const MIRRORS: Partial<Record<Operator, Operator>> = {
  '>': '<',
  '<=': '>=',
  'unsigned>': 'unsigned<',
  'unsigned<=': 'unsigned>=',
};

const operatorNames = Object.keys(operators);
const operatorFunctions = Object.values(operators);

/** A step is its opcode and three slots, a byte each; a number to add to each operand; and one more number. */
const STEP_WORDS = 4;

/** Compiling a check takes about as long as evaluating it this many times. A guess. */
const VISITS_BEFORE_COMPILING = 6;

/** What stands for a program's start if its formulas need more slots than there are. */
const TOO_LARGE = -(2 ** 31);

interface Operand {
  readonly slot: number;
  readonly plus: number;
}

const NOTHING: Operand = { slot: ZERO_SLOT, plus: 0 };

/** What steps refer to by number. */
interface Parts {
  readonly tables: StepTable[];
  readonly selects: Formula[];
}

/** Writes the program for one position. A value that was computed before, on every path, is used again. */
class Compiler {
  readonly steps: number[] = [];
  slots = ZERO_SLOT + 1;
  readonly #parts: Parts;
  #computed = new Map<string, Operand>();
  /** Tags that were read before an effect must be read again after it. */
  #effects = 0;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** Gives the step's index. */
  write(op: Op, result: number, a = NOTHING, b = NOTHING, extra = 0): number {
    return (
      this.steps.push(op | (result << 8) | (a.slot << 16) | (b.slot << 24), a.plus, b.plus, extra) -
      STEP_WORDS
    );
  }

  /** Fires the check with this index unless the formula is 0. */
  test(formula: Formula, index: number): void {
    if (formula.kind === 'select') {
      return this.#branch(formula, (side) => {
        if (side === formula.else && hasFallback(formula))
          this.write(Op.NoteFallback, 0, NOTHING, NOTHING, this.#parts.selects.push(formula) - 1);
        this.test(side, index);
      });
    }
    const result = this.#value(formula);
    if (result.slot !== ZERO_SLOT || result.plus !== 0) this.write(Op.Fire, 0, result, NOTHING, index);
  }

  #value(formula: Formula): Operand {
    switch (formula.kind) {
      case 'constant':
        return { slot: ZERO_SLOT, plus: formula.value };
      case 'register':
        return { slot: formula.index, plus: 0 };
      case 'load':
        return this.#compute(Op.Load, this.#value(formula.address), NOTHING, 0);
      case 'binary':
        return this.#binary(formula.operator, this.#value(formula.left), this.#value(formula.right));
      case 'select': {
        const slot = this.slots++;
        this.#branch(formula, (side) => this.write(Op.Move, slot, this.#value(side)));
        return { slot, plus: 0 };
      }
      case 'lookup':
        if (!this.#parts.tables.includes(formula.table)) this.#parts.tables.push(formula.table);
        return this.#compute(
          Op.LookUp,
          this.#value(formula.key),
          NOTHING,
          this.#parts.tables.indexOf(formula.table),
        );
      case 'tag':
        return this.#compute(Op.Tag, this.#value(formula.address), NOTHING, this.#effects);
      case 'set-tag':
        this.write(Op.SetTag, 0, this.#value(formula.address), this.#value(formula.value));
        this.#effects++;
        return NOTHING;
      case 'ask': {
        const slot = this.slots++;
        this.write(Op.Ask, slot, this.#value(formula.left), this.#value(formula.right), formula.query);
        this.#effects++;
        return { slot, plus: 0 };
      }
    }
  }

  #binary(operator: Operator, a: Operand, b: Operand): Operand {
    const mirror = MIRRORS[operator];
    if (mirror) return this.#binary(mirror, b, a);
    if (b.slot === ZERO_SLOT && (operator === '+' || operator === '-')) {
      return { slot: a.slot, plus: operators[operator](a.plus, b.plus) };
    }
    if (operator === '|' && (a === NOTHING || b === NOTHING)) return a === NOTHING ? b : a;
    return this.#compute(COMMON[operator] ?? Op.Other, a, b, operatorNames.indexOf(operator));
  }

  #compute(op: Op, a: Operand, b: Operand, extra: number): Operand {
    const key = `${op} ${a.slot} ${a.plus} ${b.slot} ${b.plus} ${extra}`;
    let result = this.#computed.get(key);
    if (result) return result;
    this.#computed.set(key, (result = { slot: this.slots++, plus: 0 }));
    this.write(op, result.slot, a, b, extra);
    return result;
  }

  #branch(formula: Formula & { kind: 'select' }, writeSide: (side: Formula) => void): void {
    const toElse = this.write(Op.JumpIfZero, 0, this.#value(formula.condition));
    const before = this.#computed;
    this.#computed = new Map(before);
    writeSide(formula.then);
    const toEnd = this.write(Op.Jump, 0);
    this.#jumpHere(toElse);
    this.#computed = new Map(before);
    writeSide(formula.else);
    this.#computed = before;
    if (this.steps.length === toEnd + STEP_WORDS) {
      this.steps.length = toEnd;
      this.#jumpHere(toElse);
    } else {
      this.#jumpHere(toEnd);
    }
  }

  #jumpHere(jump: number): void {
    this.steps[jump + STEP_WORDS - 1] = this.steps.length - jump - STEP_WORDS;
  }
}

/** The checks of an image, with a program for those of each position that is often reached. */
export class CheckCode {
  readonly probes: ProbeSet;
  /** For each address, in a leap and in each direction: where its program starts, or minus the visits so far. */
  readonly #starts: Int32Array;
  #steps = new Int32Array(1024);
  #length = STEP_WORDS;
  readonly #parts: Parts = { tables: [], selects: [] };
  readonly #fallbacks: Set<Formula>;

  constructor(probes: ProbeSet, size: number, { fallbacks }: Profile) {
    this.probes = probes;
    this.#fallbacks = fallbacks;
    this.#starts = new Int32Array(3 * size);
  }

  /** Where the program for a position starts. It is 0 or less if there is none, and `evaluate` must do. */
  programAt(pc: number, br: number, dir: Direction): number {
    const at = 3 * pc + 1 + (br === 0 ? dir : 0);
    const start = this.#starts[at]!;
    if (start > 0 || start === TOO_LARGE) return start;
    return (this.#starts[at] = start > -VISITS_BEFORE_COMPILING ? start - 1 : this.#compile(pc, br, dir));
  }

  run(start: number, slots: Int32Array, state: CheckedState, monitor: Monitor): Firing | undefined {
    const steps = this.#steps;
    for (let at = start; ; at += STEP_WORDS) {
      const word = steps[at]!;
      const a = (slots[(word >> 16) & 255]! + steps[at + 1]!) | 0;
      const b = (slots[word >>> 24]! + steps[at + 2]!) | 0;
      const result = (word >> 8) & 255;
      switch ((word & 255) as Op) {
        case Op.End:
          return undefined;
        case Op.Fire:
          if (a !== 0) return { index: steps[at + 3]!, result: a };
          break;
        case Op.Move:
          slots[result] = a;
          break;
        case Op.Jump:
          at += steps[at + 3]!;
          break;
        case Op.JumpIfZero:
          if (a === 0) at += steps[at + 3]!;
          break;
        case Op.Load:
          slots[result] = state.readMemory(a);
          break;
        case Op.Tag:
          slots[result] = state.readTag(a);
          break;
        case Op.SetTag:
          state.writeTag(a, b);
          break;
        case Op.LookUp:
          slots[result] = lookUp(this.#parts.tables[steps[at + 3]!]!, a);
          break;
        case Op.Ask:
          slots[result] = monitor(steps[at + 3]!, a, b);
          break;
        case Op.NoteFallback:
          // Once is enough, so it becomes a jump to the next step.
          this.#fallbacks.add(this.#parts.selects[steps[at + 3]!]!);
          steps.set([Op.Jump, 0, 0, 0], at);
          break;
        case Op.Add:
          slots[result] = a + b;
          break;
        case Op.Subtract:
          slots[result] = a - b;
          break;
        case Op.And:
          slots[result] = a & b;
          break;
        case Op.Or:
          slots[result] = a | b;
          break;
        case Op.Xor:
          slots[result] = a ^ b;
          break;
        case Op.ShiftLeft:
          slots[result] = a << b;
          break;
        case Op.ShiftRight:
          slots[result] = a >>> b;
          break;
        case Op.Equal:
          slots[result] = +(a === b);
          break;
        case Op.NotEqual:
          slots[result] = +(a !== b);
          break;
        case Op.Less:
          slots[result] = +(a < b);
          break;
        case Op.NotLess:
          slots[result] = +(a >= b);
          break;
        case Op.Below:
          slots[result] = +(a >>> 0 < b >>> 0);
          break;
        case Op.NotBelow:
          slots[result] = +(a >>> 0 >= b >>> 0);
          break;
        case Op.Other:
          slots[result] = operatorFunctions[steps[at + 3]!]!(a, b);
          break;
      }
    }
  }

  #compile(pc: number, br: number, dir: Direction): number {
    const compiler = new Compiler(this.#parts);
    for (const { test, index } of this.probes.at({ pc, br, dir })) compiler.test(test, index);
    compiler.write(Op.End, 0);
    if (compiler.slots > SLOT_COUNT) return TOO_LARGE;
    const start = this.#length;
    this.#length += compiler.steps.length;
    if (this.#length > this.#steps.length) {
      const steps = new Int32Array(2 * this.#length);
      steps.set(this.#steps);
      this.#steps = steps;
    }
    this.#steps.set(compiler.steps, start);
    return start;
  }
}
