/**
 * Checks as flat programs for the interpreter's loop. A program only shows that the checks pass. If one may fire,
 * or needs the monitor, the program gives up, and the checks are made again by `evaluate`.
 */
import { hasFallback } from '../../formula-traits.js';
import { operators, type Formula, type Operator, type StepTable } from '../../formula.js';
import type { Code } from '../../interpreter/code.js';
import { fields } from '../../interpreter/records.js';
import type { Position } from '../../place.js';
import { ZERO_SLOT } from '../../state.js';
import { OLD_TAG_WORDS, SLOT_COUNT } from '../layout.js';
import { VISITS_BEFORE_COMPILING_CHECKS } from '../tuning.js';

/** A step is its opcode and three slots, a byte each; a number to add to each operand; and one more number. */
export const STEP_WORDS = 4;

export const opcodes = { giveUp: 0, pass: 1, load: 2, tag: 3, setTag: 4, lookUp: 5, ask: 6 } as const;

/** Each is beside its opposite. */
export const COMPARISONS = ['=', '!=', '<', '>=', 'unsigned<', 'unsigned>='] as const;

type Comparison = (typeof COMPARISONS)[number];

const MIRRORS: Partial<Record<Operator, Comparison>> = {
  '>': '<',
  '<=': '>=',
  'unsigned>': 'unsigned<',
  'unsigned<=': 'unsigned>=',
};

/** The powers are left to JavaScript. */
export const COMPUTED = (Object.keys(operators) as Operator[]).filter(
  (name) => !name.startsWith('**') && !MIRRORS[name],
);

const FIRST_JUMP = Object.keys(opcodes).length;

/** A jump goes to the byte offset in its last number. */
export const opcodeOfJump = (comparison: Comparison): number => FIRST_JUMP + COMPARISONS.indexOf(comparison);

export const opcodeOfOperator = (operator: Operator): number =>
  FIRST_JUMP + COMPARISONS.length + COMPUTED.indexOf(operator);

/** The first step of all is zeros, and so gives up. */
const GIVE_UP = 0;

/** What stands for a program's start if it does not fit. */
const TOO_LARGE = -(2 ** 31);

interface Operand {
  readonly slot: number;
  readonly plus: number;
}

const ZERO: Operand = { slot: ZERO_SLOT, plus: 0 };

const isZero = ({ slot, plus }: Operand): boolean => slot === ZERO_SLOT && plus === 0;

interface Computed {
  readonly opcode: number;
  readonly a: Operand;
  readonly b: Operand;
  readonly extra: number;
  readonly result: Operand;
}

const areSame = (a: Operand, b: Operand): boolean => a.slot === b.slot && a.plus === b.plus;

/** The steps of all the programs, and their tables. What is written past the end is lost. */
class Steps {
  length = STEP_WORDS;
  readonly #tables = new Map<StepTable, number>();

  constructor(readonly words: Int32Array) {}

  /** Gives the step's index. */
  write(opcode: number, result = 0, a = ZERO, b = ZERO, extra = 0): number {
    const { words, length: at } = this;
    words[at] = opcode | (result << 8) | (a.slot << 16) | (b.slot << 24);
    words[at + 1] = a.plus;
    words[at + 2] = b.plus;
    words[at + 3] = extra;
    this.length += STEP_WORDS;
    return at;
  }

  /** Makes the jump at an index come to the next step that is written. */
  land(jump: number): void {
    this.words[jump + 3] = 4 * this.length;
  }

  /** The byte offset of a table, which is written between steps the first time. */
  tableOffset(table: StepTable): number {
    if (!this.#tables.has(table)) {
      const jump = this.write(opcodeOfJump('='));
      this.#tables.set(table, 4 * this.length);
      const words = [table.starts.length, ...table.starts.flatMap((start, at) => [start, table.values[at]!])];
      for (const word of words) this.words[this.length++] = word;
      this.land(jump);
    }
    return this.#tables.get(table)!;
  }
}

/** Writes the program for one position. A value that was computed before, on every path, is used again. */
class Compiler {
  slots = ZERO_SLOT + 1;
  tagsSet = 0;
  readonly #steps: Steps;
  readonly #fallbacks: ReadonlySet<Formula>;
  readonly #computed: Computed[] = [];

  constructor(steps: Steps, fallbacks: ReadonlySet<Formula>) {
    this.#steps = steps;
    this.#fallbacks = fallbacks;
  }

  /** Gives up unless the formula is 0. `number` is that of its check at the position, from 1. */
  test(formula: Formula, number: number): void {
    if (formula.kind === 'ask') {
      const [left, right] = [this.#value(formula.left), this.#value(formula.right)];
      const canResume = this.tagsSet === 0 && formula.query >>> 8 === 0;
      return void this.#steps.write(
        canResume ? opcodes.ask : opcodes.giveUp,
        formula.query & 255,
        left,
        right,
        number,
      );
    }
    if (formula.kind !== 'select') return void this.#jumpIf(formula, true);
    // The profile learns of a quick test that fails only from `evaluate`.
    if (hasFallback(formula) && !this.#fallbacks.has(formula))
      return void this.#jumpIf(formula.condition, false);
    this.#branch(formula, (side) => this.test(side, number));
  }

  /** Gives the jump's index. It gives up unless it is landed somewhere. */
  #jumpIf(formula: Formula, truth: boolean): number {
    const mirror = formula.kind === 'binary' && MIRRORS[formula.operator];
    const index =
      formula.kind === 'binary' ? COMPARISONS.indexOf(mirror || (formula.operator as Comparison)) : -1;
    if (formula.kind !== 'binary' || index < 0) {
      const value = this.#value(formula);
      return isZero(value) && truth
        ? -STEP_WORDS
        : this.#steps.write(opcodeOfJump(truth ? '!=' : '='), 0, value, ZERO, GIVE_UP);
    }
    const left = this.#value(formula.left);
    const right = this.#value(formula.right);
    const opcode = opcodeOfJump(COMPARISONS[truth ? index : index ^ 1]!);
    return this.#steps.write(opcode, 0, mirror ? right : left, mirror ? left : right, GIVE_UP);
  }

  #value(formula: Formula): Operand {
    switch (formula.kind) {
      case 'constant':
        return { slot: ZERO_SLOT, plus: formula.value };
      case 'register':
        return { slot: formula.index, plus: 0 };
      case 'load':
        return this.#compute(opcodes.load, this.#value(formula.address), ZERO, 0);
      case 'binary':
        return this.#binary(formula.operator, this.#value(formula.left), this.#value(formula.right));
      case 'select': {
        const slot = this.slots++;
        this.#branch(formula, (side) => this.#steps.write(opcodeOfOperator('+'), slot, this.#value(side)));
        return { slot, plus: 0 };
      }
      case 'lookup':
        return this.#compute(
          opcodes.lookUp,
          this.#value(formula.key),
          ZERO,
          this.#steps.tableOffset(formula.table),
        );
      case 'tag':
        // One that was read before another was set must be read again.
        return this.#compute(opcodes.tag, this.#value(formula.address), ZERO, this.tagsSet);
      case 'set-tag':
        this.#steps.write(opcodes.setTag, 0, this.#value(formula.address), this.#value(formula.value));
        this.tagsSet++;
        return ZERO;
      case 'ask':
        this.#steps.write(opcodes.giveUp);
        return ZERO;
    }
  }

  #binary(operator: Operator, a: Operand, b: Operand): Operand {
    const mirror = MIRRORS[operator];
    if (mirror) return this.#binary(mirror, b, a);
    if (b.slot === ZERO_SLOT && (operator === '+' || operator === '-')) {
      return { slot: a.slot, plus: operators[operator](a.plus, b.plus) };
    }
    if (operator === '|' && (isZero(a) || isZero(b))) return isZero(a) ? b : a;
    return this.#compute(COMPUTED.includes(operator) ? opcodeOfOperator(operator) : opcodes.giveUp, a, b, 0);
  }

  #compute(opcode: number, a: Operand, b: Operand, extra: number): Operand {
    const known = this.#computed.findLast(
      (old) => old.opcode === opcode && old.extra === extra && areSame(old.a, a) && areSame(old.b, b),
    );
    if (known) return known.result;
    const result = { slot: this.slots++, plus: 0 };
    if (this.slots <= SLOT_COUNT) this.#computed.push({ opcode, a, b, extra, result });
    this.#steps.write(opcode, result.slot, a, b, extra);
    return result;
  }

  #branch(formula: Formula & { kind: 'select' }, writeSide: (side: Formula) => void): void {
    const steps = this.#steps;
    const toElse = this.#jumpIf(formula.condition, false);
    const { length } = this.#computed;
    writeSide(formula.then);
    this.#computed.length = length;
    const toEnd = steps.write(opcodeOfJump('='));
    steps.land(toElse);
    writeSide(formula.else);
    this.#computed.length = length;
    const isElseEmpty = steps.length === toEnd + STEP_WORDS;
    if (isElseEmpty) steps.length = toEnd;
    steps.land(isElseEmpty ? toElse : toEnd);
  }
}

/** Gives a program to each position whose checks are often made. */
export class CheckCode {
  readonly #code: Code;
  readonly #steps: Steps;
  /** For each program, how many quick tests had been seen to fail when it was written. */
  readonly #fallbacksKnown = new Map<number, number>();

  constructor(code: Code, words: Int32Array) {
    this.#code = code;
    this.#steps = new Steps(words);
  }

  /** Says that `evaluate` has had to make a position's checks. Until it has a program, its record counts those times. */
  noteEvaluated(position: Position): void {
    const { records, profile } = this.#code;
    const field = fields.checkProgram + (position.br === 0 ? position.dir : 0);
    const start = records.get(position.pc, field);
    if (start === TOO_LARGE || this.#fallbacksKnown.get(start) === profile.fallbacks.size) return;
    const isDue = start > 0 || start <= -VISITS_BEFORE_COMPILING_CHECKS;
    records.set(position.pc, field, isDue ? this.#compile(position) : start - 1);
  }

  #compile(position: Position): number {
    const steps = this.#steps;
    const { checks, profile } = this.#code;
    const start = 4 * steps.length;
    const compiler = new Compiler(steps, profile.fallbacks);
    checks!.at(position).forEach(({ test }, index) => compiler.test(test, index + 1));
    steps.write(opcodes.pass);
    this.#fallbacksKnown.set(start, profile.fallbacks.size);
    const fits =
      compiler.slots <= SLOT_COUNT &&
      2 * compiler.tagsSet <= OLD_TAG_WORDS &&
      steps.length <= steps.words.length;
    return fits ? start : TOO_LARGE;
  }
}
