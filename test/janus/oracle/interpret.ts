/** A tree-walking interpreter of Janus, to judge the compiler by. It takes only programs that compile. */
import { Cell, cellsOf, Evaluation, sizesOf, Stack, textOf, type Frame, type Value } from './evaluate.js';
import { read, type Declaration, type Expression, type Initial, type Statement, type Test } from './read.js';

export interface Outcome {
  readonly output: string;
  /** Every rule that the first faulty clause breaks. */
  readonly violation?: { readonly codes: readonly string[]; readonly line: number };
  /** It gave up after too many statements. */
  readonly isEndless?: true;
}

const MAX_STEPS = 200_000;

const INVERSES: Record<string, string> = { '+=': '-=', '-=': '+=', '^=': '^=', '*=': '/=', '/=': '*=' };

class Stop {
  constructor(readonly outcome: Omit<Outcome, 'output'>) {}
}

function build(sizes: readonly number[], initial: Initial | undefined, work: Evaluation): Value {
  const [size, ...inner] = sizes;
  if (size === undefined) return new Cell(initial ? work.value(initial as Expression) : 0n);
  const items = (initial ?? []) as Initial[];
  const stride = items.some(Array.isArray) || inner.length === 0 ? 0 : inner.reduce((a, b) => a * b);
  work.require(items.length <= size * (stride || 1), 'out-of-bounds');
  return Array.from({ length: size }, (_, at) =>
    build(inner, stride ? items.slice(at * stride, (at + 1) * stride) : items[at], work),
  );
}

const longestAt = (initial: Initial | undefined, depth: number): number =>
  !Array.isArray(initial)
    ? 0
    : depth === 0
      ? initial.length
      : Math.max(...initial.map((item) => longestAt(item, depth - 1)));

function create({ isStack, sizes, initial }: Declaration, work: Evaluation, otherEnd?: Declaration): Value {
  if (isStack) return new Stack();
  const lengths = sizes.map((size, at) => {
    const written = size ?? (longestAt(initial, at) ? undefined : otherEnd!.sizes[at]);
    const length = written
      ? Number(work.value(written))
      : longestAt(initial, at) || longestAt(otherEnd!.initial, at);
    return work.require(length >= 1, 'range') ? length : 1;
  });
  return build(lengths, initial, work);
}

/** `observe` is called before and after every clause. */
export function interpret(text: string, wrap = false, observe?: (frame: Frame) => void): Outcome {
  const procedures = read(text);
  let [output, steps] = ['', 0];

  function clause<T>(line: number, frame: Frame, action: (work: Evaluation) => T): T {
    if (++steps > MAX_STEPS) throw new Stop({ isEndless: true });
    const work = new Evaluation(frame, wrap);
    observe?.(frame);
    const result = action(work);
    if (work.violations.length > 0) throw new Stop({ violation: { codes: work.violations, line } });
    observe?.(frame);
    return result;
  }

  const holds = ({ line, condition }: Test, frame: Frame) =>
    clause(line, frame, (work) => work.value(condition) !== 0n);

  const expect = ({ line, condition }: Test, frame: Frame, wanted: boolean, code: string) =>
    clause(line, frame, (work) => work.require((work.value(condition) !== 0n) === wanted, code));

  function update(cell: Cell, operator: string, value: bigint, work: Evaluation): void {
    work.require(!work.reads.has(cell), 'alias');
    if (['*=', '/='].includes(operator) && !work.require(value !== 0n, 'divide-by-zero')) return;
    if (operator === '/=') work.require(cell.value % value === 0n, 'inexact');
    if (operator === '*=' || operator === '/=')
      cell.value = work.fit(operator === '*=' ? cell.value * value : cell.value / value, false);
    else cell.value = work.apply(operator[0]!, cell.value, value);
  }

  function swap(left: Value, right: Value, work: Evaluation): void {
    const [these, those] = [cellsOf(left), cellsOf(right)];
    work.require(left !== right && ![...these, ...those].some((cell) => work.reads.has(cell)), 'alias');
    if (!work.require(sizesOf(left) === sizesOf(right), 'type')) return;
    these.forEach((cell, at) => Object.assign(those[at]!, [{ ...cell }, Object.assign(cell, those[at])][0]));
  }

  function transfer(cell: Cell, stack: Stack, isPop: boolean, work: Evaluation): void {
    work.require(!work.reads.has(cell) && !work.reads.has(stack), 'alias');
    if (isPop) work.require(stack.items.length > 0, 'empty-stack');
    if (isPop) work.require(cell.value === 0n, 'not-zero');
    else stack.items.push(cell.value);
    cell.value = isPop ? (stack.items.pop() ?? 0n) : 0n;
  }

  function call(
    { line, name, args, isReversed }: Extract<Statement, { kind: 'call' }>,
    frame: Frame,
    back: boolean,
  ): void {
    const { declarations, body } = procedures.get(name)!;
    const pass = (argument: Expression, work: Evaluation) =>
      argument.kind === 'place' ? work.locate(argument) : new Cell(work.value(argument));
    const passed = clause(line, frame, (work) =>
      args.map((argument, at) => {
        const [value, size] = [pass(argument, work), declarations[at]!.sizes[0]];
        if (size?.kind === 'number') work.require((value as Value[]).length === Number(size.value), 'type');
        return value;
      }),
    );
    run(body, new Map(declarations.map((each, at) => [each.name, passed[at]!])), back !== isReversed);
    clause(line, frame, (work) =>
      args.forEach((argument, at) => {
        const [before, now] = [passed[at]!, pass(argument, work)];
        work.require(
          argument.kind === 'place' ? before === now : textOf(before) === textOf(now),
          'argument-changed',
        );
      }),
    );
  }

  function iterate(statement: Extract<Statement, { kind: 'iterate' }>, frame: Frame, back: boolean): void {
    const { line, name, body } = statement;
    const range = () =>
      clause(line, frame, (work) => {
        const [first, step, last] = [statement.first, statement.step, statement.last].map((bound) =>
          work.value(bound),
        ) as [bigint, bigint, bigint];
        return back ? { first: last, step: -step, last: first } : { first, step, last };
      });
    const { first, step, last } = range();
    const lands =
      step === 0n
        ? first === last
        : (last + step - first) % step === 0n && (last + step - first) / step >= 0n;
    clause(line, frame, (work) => work.require(lands, 'runaway-loop'));
    const counter = new Cell(first);
    frame.set(name, counter);
    for (let now = range(); counter.value !== now.last + now.step; counter.value += now.step) {
      clause(line, frame, (work) =>
        work.require((now.last - counter.value) * now.step >= 0n, 'runaway-loop'),
      );
      run(body, frame, back);
      now = range();
    }
  }

  function execute(statement: Statement, frame: Frame, back: boolean): unknown {
    const simple = (action: (work: Evaluation) => unknown) => clause(statement.line, frame, action);
    const ends = <T>(first: T, last: T): [T, T] => (back ? [last, first] : [first, last]);
    switch (statement.kind) {
      case 'update': {
        const { target, operator, value } = statement;
        return simple((work) =>
          update(work.locate(target) as Cell, back ? INVERSES[operator]! : operator, work.value(value), work),
        );
      }
      case 'swap':
        return simple((work) => swap(work.locate(statement.left), work.locate(statement.right), work));
      case 'push':
        return simple((work) =>
          transfer(
            work.locate(statement.place) as Cell,
            frame.get(statement.stack) as Stack,
            back !== statement.isReversed,
            work,
          ),
        );
      case 'if': {
        const [entry, exit] = ends(statement.entry, statement.exit);
        const isTaken = holds(entry, frame);
        run(isTaken ? statement.first : statement.second, frame, back);
        return expect(exit, frame, isTaken, 'condition-changed');
      }
      case 'from': {
        const [entry, exit] = ends(statement.entry, statement.exit);
        for (let isFirst = true; ; isFirst = false) {
          expect(entry, frame, isFirst, 'loop-entry');
          run(statement.first, frame, back);
          if (holds(exit, frame)) return undefined;
          run(statement.second, frame, back);
        }
      }
      case 'iterate':
        return iterate(statement, frame, back);
      case 'local': {
        const [opening, closing] = ends(statement.opening, statement.closing);
        const value = clause(opening.line, frame, (work) => create(opening, work, closing));
        run(statement.body, frame.set(opening.name, value), back);
        return clause(closing.line, frame, (work) => {
          const expected = create(closing, work, opening);
          work.require(sizesOf(expected) === sizesOf(value), 'not-zero');
          work.require(textOf(expected) === textOf(value), 'not-zero');
        });
      }
      case 'call':
        return call(statement, frame, back);
      case 'assert':
        return simple((work) => work.require(work.value(statement.condition) !== 0n, 'assertion'));
      case 'print':
      case 'printf':
      case 'show': {
        const { kind, text: format, places } = statement;
        const values = clause(statement.line, frame, (work) => places.map((place) => work.locate(place)));
        if (kind === 'show') output += places.map(({ name }) => shown(name, frame)).join(', ');
        else
          output +=
            kind === 'print'
              ? format
              : format.replace(/%./g, (found) => (found === '%%' ? '%' : textOf(values.shift()!)));
        return (output += '\n');
      }
    }
  }

  const shown = (name: string, frame: Frame) =>
    `${name}${sizesOf(frame.get(name)!)} = ${textOf(frame.get(name)!)}`;

  function run(block: readonly Statement[], frame: Frame, back: boolean): void {
    for (const statement of back ? block.toReversed() : block) execute(statement, frame, back);
  }

  try {
    const { declarations, body } = procedures.get('main')!;
    const frame: Frame = new Map();
    for (const each of declarations)
      frame.set(
        each.name,
        clause(each.line, frame, (work) => create(each, work)),
      );
    run(body, frame, false);
    for (const name of declarations.map((each) => each.name).sort()) output += `${shown(name, frame)}\n`;
    return { output };
  } catch (error) {
    if (error instanceof Stop) return { output, ...error.outcome };
    throw error;
  }
}
