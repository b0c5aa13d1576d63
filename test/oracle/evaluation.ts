import { BINARY, UNARY } from './arithmetic.js';
import { type Halt, undecided, violation, type ViolationCode } from './halt.js';
import { holds, type Memory, type Word } from './memory.js';
import type { Position } from './reader.js';
import type { Expression, Extent, Local, Place, Routine, StaticData } from './syntax.js';

/** A variable in scope. An array's word holds its address. */
export interface Slot {
  readonly local: Local;
  readonly word: Word;
  readonly array?: Extent;
}

export interface Frame {
  readonly routine: Routine;
  readonly slots: Slot[];
  /** Inside the library: the user's call, where anything that goes wrong is reported. */
  readonly blamed?: Position;
}

export function violationIn(frame: Frame, code: ViolationCode, at: Position): Halt {
  return violation(code, frame.blamed ?? at);
}

/**
 * The expressions of one step of a statement. They are all evaluated before any alias is reported,
 * so this notes the words that they reach.
 */
export class Evaluation {
  private readonly wordsRead: Word[] = [];
  private readonly lentWords: Word[] = [];

  constructor(
    private readonly memory: Memory,
    private readonly frame: Frame,
  ) {}

  value(expression: Expression): number {
    switch (expression.kind) {
      case 'number':
        return expression.value;
      case 'array':
        return this.frame.slots[expression.slot]!.array!.address;
      case 'length':
        return this.frame.slots[expression.slot]!.array!.length;
      case 'unary':
        return UNARY.get(expression.operator)!(this.value(expression.operand));
      case 'binary': {
        const { operator, at } = expression;
        const left = this.value(expression.left);
        if (operator === '&&' && left === 0) return 0;
        if (operator === '||' && left !== 0) return 1;
        const right = this.value(expression.right);
        if (right === 0 && (operator === '/' || operator === '%'))
          throw violationIn(this.frame, 'divide-by-zero', at);
        return BINARY.get(operator)!(left, right);
      }
      case 'variable':
      case 'static':
      case 'memory':
      case 'element': {
        const word = this.word(expression);
        this.wordsRead.push(word);
        return word.value;
      }
    }
  }

  word(place: Place): Word {
    if (place.kind === 'variable') return this.frame.slots[place.slot]!.word;
    return this.reach(place.kind === 'static' ? place.address : this.checkedAddress(place));
  }

  private checkedAddress(place: Extract<Place, { at: Position }>): number {
    const fail = (code: ViolationCode) => violationIn(this.frame, code, place.at);
    const [pointer, named] = place.kind === 'memory' ? [place.address] : [place.base, place.named];
    const base = this.value(pointer);
    const address = place.kind === 'memory' ? base : (base + this.value(place.index)) | 0;
    if (base === 0 && named === undefined && pointer.kind !== 'number') throw fail('null-pointer');
    if (place.kind === 'element') {
      const array =
        typeof named === 'number' ? this.frame.slots[named]!.array : (named ?? this.memory.arrayNear(base));
      if (array && !holds(array, address)) throw fail('out-of-bounds');
    }
    if (!this.memory.mayBePointedAt(address)) throw fail('bad-pointer');
    return address;
  }

  bytesOf({ address, length }: StaticData): Buffer {
    const bytes = Buffer.alloc(4 * length);
    for (let index = 0; index < length; index++) {
      bytes.writeInt32LE(this.reach(address + index).value, 4 * index);
      const end = bytes.indexOf(0, 4 * index);
      if (end >= 0 && end < 4 * (index + 1)) return bytes.subarray(0, end);
    }
    throw undecided('a string has lost its last zero');
  }

  /** Reports an alias with a call's place argument, given that the step changes these words. */
  checkLoans(...changed: Word[]): void {
    for (const { loan } of changed) if (loan) loan.changed = true;
    const [broken, ...others] = [...changed, ...this.lentWords].flatMap(({ loan }) =>
      loan?.changed && loan.reachedAnotherWay ? [loan.at] : [],
    );
    if (!broken) return;
    if (others.some((at) => at.line !== broken.line))
      throw undecided('one step breaks the loans of two calls');
    throw violation('alias', broken);
  }

  checkChange(at: Position, ...changed: Word[]): void {
    this.checkLoans(...changed);
    if (!changed.some((word) => this.wordsRead.includes(word))) return;
    if (changed[0] === changed[1]) throw undecided('a word is swapped with itself and is its own index');
    throw violationIn(this.frame, 'alias', at);
  }

  private reach(address: number): Word {
    const word = this.memory.wordAt(address);
    if (word.loan) {
      word.loan.reachedAnotherWay = true;
      this.lentWords.push(word);
    }
    return word;
  }
}
