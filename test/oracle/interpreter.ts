/** The statements of R, run straight from the tree in either direction. */
import { UPDATES } from './arithmetic.js';
import { mayChange, onlyAdvances } from './changes.js';
import { Evaluation, type Frame, violationIn } from './evaluation.js';
import { undecided } from './halt.js';
import type { Memory, Word } from './memory.js';
import { Printer } from './printer.js';
import {
  type Block,
  type Expression,
  isPlace,
  type Routine,
  type Statement,
  type StatementOf,
} from './syntax.js';

/** A task yields the tasks that it waits for. They are kept in a list, as R recurses deeper than JavaScript can. */
type Task = Generator<Task, void, void>;

/** The state between two statements. */
export interface View {
  readMemory(address: number): number;
  /** Innermost first. The variables in scope are named as they are written. */
  frames(): { readonly routine: string; readonly variables: Record<string, number> }[];
}

/** Clearing a longer local array would take the compiled program more cycles than it is given. */
const LONGEST_LOCAL_ARRAY = 1 << 12;

export class Interpreter {
  readonly printer = new Printer();
  readonly rawWords: number[] = [];
  steps = 0;
  private inputPosition = 0;
  private readonly frames: Frame[] = [];
  private readonly view: View = {
    readMemory: (address) => this.memory.read(address),
    frames: () =>
      this.frames.toReversed().map(({ routine, slots }) => ({
        routine: routine.name,
        variables: Object.fromEntries(slots.map(({ local, word }) => [local.spelling, word.value])),
      })),
  };

  constructor(
    private readonly memory: Memory,
    private readonly input: ArrayLike<number>,
    private readonly maxSteps: number,
    private readonly observe?: (view: View, nextLine?: number) => void,
  ) {}

  run(routine: Routine): void {
    this.frames.push({ routine, slots: [] });
    const tasks = [this.block(routine.body, this.frames[0]!, false)];
    while (tasks.length > 0) {
      const next = tasks.at(-1)!.next();
      if (next.done) tasks.pop();
      else tasks.push(next.value);
    }
  }

  private *block(block: Block, frame: Frame, inverse: boolean): Task {
    this.steps += 1 + block.length;
    if (this.steps > this.maxSteps) throw undecided('the step budget is spent');
    for (const statement of inverse ? block.toReversed() : block) {
      this.observe?.(this.view, statement.at.line);
      const task = this.start(statement, frame, inverse);
      if (task) yield task;
    }
    this.observe?.(this.view);
  }

  private start(statement: Statement, frame: Frame, inverse: boolean): Task | void {
    switch (statement.kind) {
      case 'undo':
        return this.block(statement.body, frame, !inverse);
      case 'with':
        return this.with(statement, frame, inverse);
      case 'scope':
        return this.scope(statement, frame, inverse);
      case 'array':
        return this.array(statement, frame, inverse);
      case 'if':
        return this.if(statement, frame, inverse);
      case 'from':
        return this.from(statement, frame, inverse);
      case 'for':
        return this.for(statement, frame, inverse);
      case 'call':
        return this.call(statement, frame, inverse);
      case 'update':
        return this.update(statement, frame, inverse);
      case 'swap':
        return this.swap(statement, frame);
      case 'negate':
      case 'read':
        return this.changeAlone(statement, frame);
      case 'assert':
        if (!this.holds(statement.condition, frame)) throw violationIn(frame, 'assertion', statement.at);
        return;
      case 'raw':
        return void this.rawWords.push(this.value(statement.value, frame));
      case 'number':
        return this.printer.printNumber(
          statement.format,
          this.value(statement.value, frame),
          statement.ending,
        );
      case 'print': {
        const values = this.evaluate(frame, (step) =>
          statement.values.map((item) =>
            item.kind === 'string' ? step.bytesOf(item.data) : step.value(item),
          ),
        );
        return this.printer.print(statement.format, values);
      }
    }
  }

  private evaluate<T>(frame: Frame, compute: (step: Evaluation) => T): T {
    const step = new Evaluation(this.memory, frame);
    const result = compute(step);
    step.checkLoans();
    return result;
  }

  private value(expression: Expression, frame: Frame): number {
    return this.evaluate(frame, (step) => step.value(expression));
  }

  private holds(condition: Expression, frame: Frame): boolean {
    return this.value(condition, frame) !== 0;
  }

  private update(
    { target, operator, value, at }: StatementOf<'update'>,
    frame: Frame,
    inverse: boolean,
  ): void {
    const step = new Evaluation(this.memory, frame);
    const word = step.word(target);
    const operand = step.value(value);
    step.checkChange(at, word);
    const applied = inverse ? UPDATES.get(operator)!.inverse : operator;
    if ((applied === '<-' && word.value !== 0) || (applied === '->' && word.value !== operand)) {
      throw violationIn(frame, 'not-zero', at);
    }
    if (operand === 0 && (applied === '*=' || applied === '/='))
      throw violationIn(frame, 'divide-by-zero', at);
    if (applied === '/=' && word.value % operand !== 0) throw violationIn(frame, 'inexact', at);
    const result = UPDATES.get(applied)!.apply(word.value, operand);
    if (result !== (result | 0)) throw violationIn(frame, 'overflow', at);
    word.value = result | 0;
  }

  private swap(statement: StatementOf<'swap'>, frame: Frame): void {
    const step = new Evaluation(this.memory, frame);
    const left = step.word(statement.left);
    const right = step.word(statement.right);
    step.checkChange(statement.at, left, right);
    [left.value, right.value] = [right.value, left.value];
  }

  private changeAlone({ kind, target, at }: StatementOf<'negate' | 'read'>, frame: Frame): void {
    const step = new Evaluation(this.memory, frame);
    const word = step.word(target);
    step.checkChange(at, word);
    if (kind === 'negate') word.value = -word.value | 0;
    else if (this.inputPosition < this.input.length) word.value ^= this.input[this.inputPosition++]!;
    else throw violationIn(frame, 'input-exhausted', at);
  }

  private *with({ setup, body }: StatementOf<'with'>, frame: Frame, inverse: boolean): Task {
    yield this.block(setup, frame, false);
    yield this.block(body, frame, inverse);
    yield this.block(setup, frame, true);
  }

  private *scope({ locals, body, at }: StatementOf<'scope'>, frame: Frame, inverse: boolean): Task {
    const outer = frame.slots.length;
    for (const local of locals) frame.slots.push({ local, word: { value: 0 } });
    yield this.block(body, frame, inverse);
    if (frame.slots.splice(outer).some(({ word }) => word.value !== 0))
      throw violationIn(frame, 'not-zero', at);
  }

  private *array({ local, size, body, at }: StatementOf<'array'>, frame: Frame, inverse: boolean): Task {
    const length = this.value(size, frame);
    if (length < 0) throw violationIn(frame, 'range', at);
    const array = this.memory.allocate(length);
    if (!array) throw violationIn(frame, 'stack-overflow', at);
    if (length > LONGEST_LOCAL_ARRAY) throw undecided('a local array is too long');
    frame.slots.push({ local, word: { value: array.address }, array });
    yield this.block(body, frame, inverse);
    frame.slots.pop();
    if (this.value(size, frame) !== length) throw violationIn(frame, 'bound-changed', at);
    if (!this.memory.release()) throw violationIn(frame, 'not-zero', at);
  }

  private *if(statement: StatementOf<'if'>, frame: Frame, inverse: boolean): Task {
    const [entry, exit] = inOrder(statement.entry, statement.exit, inverse);
    const taken = this.holds(entry, frame);
    yield this.block(taken ? statement.then : statement.else, frame, inverse);
    if (this.holds(exit, frame) !== taken) throw violationIn(frame, 'condition-changed', statement.at);
  }

  private *from(statement: StatementOf<'from'>, frame: Frame, inverse: boolean): Task {
    const [entry, exit] = inOrder(statement.entry, statement.exit, inverse);
    for (let isFirst = true; ; isFirst = false) {
      if (this.holds(entry, frame) !== isFirst) throw violationIn(frame, 'loop-entry', statement.at);
      yield this.block(statement.do, frame, inverse);
      if (this.holds(exit, frame)) return;
      yield this.block(statement.loop, frame, inverse);
    }
  }

  private *for(statement: StatementOf<'for'>, frame: Frame, inverse: boolean): Task {
    const { local, body, inclusive, step, at } = statement;
    const bounds = () =>
      this.evaluate(frame, (each) => [each.value(statement.first), each.value(statement.limit)] as const);
    const [first, limit] = bounds();
    if (!inclusive && limit <= first) return;
    const last = inclusive ? limit : limit - 1 - ((limit - 1 - first) % step);
    const strides = (last - first) / step;
    const lands = strides >= 0 && Number.isInteger(strides);
    if (!lands && !mayChange(body, local.slot)) throw violationIn(frame, 'runaway-loop', at);
    const [start, end] = inOrder(first, last, inverse);
    const stride = inverse ? -step : step;
    const counter = { value: start };
    frame.slots.push({ local, word: counter });
    for (;;) {
      yield this.block(body, frame, inverse);
      if (counter.value === end) break;
      const hasPassed = lands && (counter.value - end) * stride > 0;
      if (hasPassed && onlyAdvances(body, local.slot, step)) throw violationIn(frame, 'runaway-loop', at);
      counter.value = (counter.value + stride) | 0;
      if (counter.value === start) throw violationIn(frame, 'loop-entry', at);
    }
    frame.slots.pop();
    const [firstAfter, limitAfter] = bounds();
    if (firstAfter !== first || limitAfter !== limit) throw violationIn(frame, 'bound-changed', at);
  }

  private *call({ routine, args, reversed, at }: StatementOf<'call'>, frame: Frame, inverse: boolean): Task {
    const bind = (step: Evaluation) =>
      args.map((arg) => (isPlace(arg) ? step.word(arg) : { value: step.value(arg) }));
    const words: Word[] = this.evaluate(frame, bind);
    const blamed = frame.blamed ?? at;
    const lent = words.filter(
      (word, index) => isPlace(args[index]!) && args[index]!.kind !== 'variable' && !word.loan,
    );
    for (const word of lent)
      word.loan = { at: blamed, changed: false, reachedAnotherWay: word.loan !== undefined };

    const slots = routine.parameters.map((local) => ({ local, word: words[local.slot]! }));
    const callee = { routine, slots, blamed: routine.isLibrary ? blamed : undefined };
    this.frames.push(callee);
    yield this.block(routine.body, callee, inverse !== reversed);
    this.frames.pop();

    for (const word of lent) word.loan = undefined;
    const isChanged = (again: Word, index: number) =>
      isPlace(args[index]!) ? again !== words[index] : again.value !== words[index]!.value;
    if (this.evaluate(frame, bind).some(isChanged)) throw violationIn(frame, 'argument-changed', at);
  }
}

function inOrder<T>(first: T, second: T, inverse: boolean): [T, T] {
  return inverse ? [second, first] : [first, second];
}
