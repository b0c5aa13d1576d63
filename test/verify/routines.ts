// Random subroutines over a few small inputs, in R and in Janus. Half of them have one rule broken somewhere,
// and many of the others fail for some input by chance, at an index, a divisor or an exit condition.
import { Random } from '../../src/testing/draws/random.js';

const EDGES = [0, 1, -1, 2, 3, 7, 31, 32, 255, 65536, 2 ** 31 - 1, -(2 ** 31)];

const R_OPERATORS = '+ - * & | ^ << >> asr <<< >>> = != < <= > >= <u >=u && || / % */'.split(' ');
const JANUS_OPERATORS = '+ - * & | ^ / % ** << >> + - & ^'.split(' ');
const COMPARISONS = ['=', '!=', '<', '<=', '>', '>='];

/** What the two languages share. `free` are the variables that a statement may change, and `seen` all in scope. */
class Writer {
  names = 0;
  subs = [];

  /** With `isWide`, the prover gets inputs with no bounds, and only the precondition keeps them few. */
  constructor(seed, isWide) {
    this.isWide = isWide;
    this.random = new Random(seed);
    this.faults = this.random.chance(0.5) ? 1 : 0;
  }

  breaks() {
    return this.faults > 0 && this.random.chance(0.2) && this.faults-- > 0;
  }

  choose(...choices) {
    return this.random.weighted(choices)();
  }

  number() {
    return this.random.chance(0.15) ? this.random.pick(EDGES) : this.random.between(-2, 4);
  }

  fresh() {
    return `v${this.names++}`;
  }

  /** Splits the variables, so that a body can change some while a condition reads the others. */
  apart(scope) {
    const kept = this.random.pick(scope.free);
    const free = scope.free.filter((name) => name !== kept || scope.free.length === 1 || this.breaks());
    return [
      { ...scope, free },
      { ...scope, seen: scope.seen.filter((name) => name === kept || !free.includes(name)), memory: false },
    ];
  }

  without(scope, name) {
    return { ...scope, seen: scope.seen.filter((each) => each !== name) };
  }

  block(scope, depth) {
    return Array.from({ length: this.random.between(1, 3) }, () => this.statement(scope, depth)).join('\n');
  }

  /** Four values of each number, and a condition that allows just those but tells the prover no range. */
  numbers() {
    const [x, y] = [0, 1].map(() => this.random.pick([0, 0, 0, -4, 28, 1020, 46340, 2 ** 31 - 4]));
    const args = this.isWide
      ? { x: { min: x, max: x + 3 }, y: { min: y, max: y + 3 } }
      : { x: this.range(4), y: this.range(3) };
    return { args, few: `((((x ^ (${x})) | (y ^ (${y}))) & (-4)) = 0)` };
  }

  /** A few values, near 0 or at an end of the words. */
  range(count) {
    const min = this.random.chance(0.8)
      ? this.random.between(-2, 1)
      : this.random.pick([2 ** 31 - count, -(2 ** 31), 30, 46339]);
    return { min, max: min + count - 1 };
  }
}

class RWriter extends Writer {
  index(scope, depth) {
    const index = this.expression(scope, depth);
    return this.breaks() ? index : `(${index} & 1)`;
  }

  memory(scope, depth) {
    const { random } = this;
    return this.choose(
      [5, () => `(${random.pick(scope.arrays)} _ ${this.index(scope, depth)})`],
      [2, () => random.pick(['g', 'g', '(* (& g))'])],
      [1, () => `(cell ${this.index(scope, 0)} ${this.expression(scope, 0)})`],
      [1, () => `(* (${random.pick([500000, 2000000000])} + ${this.index(scope, 0)}))`],
      [1, () => `(big _ (${this.expression(scope, depth)} & ${this.breaks() ? 4095 : 1023}))`],
      [1, () => `(* (${random.pick(scope.arrays)} + ${this.index(scope, depth)}))`],
      [1, () => `((t + (${this.index(scope, 0)} * (u - t))) _ ${this.index(scope, 0)})`],
    );
  }

  expression(scope, depth) {
    const { random } = this;
    const inner = () => this.expression(scope, depth - 1);
    const operation = (operator) =>
      `(${inner()} ${operator} ${'/%'.includes(operator) && !this.breaks() ? `(${inner()} | 1)` : inner()})`;
    return this.choose(
      [2, () => `${this.number()}`],
      [scope.seen.length > 0 ? 5 : 0, () => random.pick(scope.seen)],
      [depth > 0 && scope.memory ? 3 : 0, () => this.memory(scope, depth - 1)],
      [depth > 0 ? 1 : 0, () => `(table _ (${inner()} & 3))`],
      [depth > 0 ? 8 : 0, () => operation(random.pick(R_OPERATORS))],
      [depth > 0 ? 1 : 0, () => `(${random.pick(['-', '~', '!'])} ${inner()})`],
    );
  }

  condition(scope) {
    return `(${this.expression(scope, 1)} ${this.random.pick(COMPARISONS)} ${this.expression(scope, 1)})`;
  }

  call(scope) {
    const { random } = this;
    const [first, second = this.number()] = random.shuffled(scope.free);
    const plain = {
      ...scope,
      seen: scope.seen.filter((name) => name !== first && name !== second),
      memory: false,
    };
    const argument = (name) => (random.chance(0.3) ? this.memory(plain, 1) : name);
    const third = `(${this.expression(this.breaks() ? scope : plain, 1)} + 0)`;
    return `(${random.pick(['call', 'rcall'])} ${random.pick(this.subs)} ${argument(first)} ${argument(second)} ${third})`;
  }

  statement(scope, depth) {
    const { random } = this;
    const x = random.pick(scope.free);
    const other = this.without(scope, x);
    const plain = { ...scope, memory: this.breaks() || random.chance(0.1) };
    const update = () => random.pick(['+=', '-=', '^=', '+=', '<=<', '>=>']);
    const [body, steady] = this.apart(scope);
    const v = this.fresh();
    const seeing = (inner) => ({ ...inner, seen: [...inner.seen, v] });
    const nested = (inner) => this.block(inner, depth - 1);
    const deep = (weight) => (depth > 0 ? weight : 0);
    return this.choose(
      [8, () => `(${x} ${update()} ${this.expression(other, 2)})`],
      [4, () => `(${this.memory({ ...scope, memory: false }, 1)} ${update()} ${this.expression(plain, 2)})`],
      [2, () => `(${x} <-> ${this.memory({ ...other, memory: false }, 1)})`],
      [1, () => `(${this.memory(plain, 1)} <-> ${this.memory(plain, 1)})`],
      [1, () => `(- ${x})`],
      [
        1,
        () =>
          `(call mult-wide ${this.expression(other, 0)} 3 ${this.memory({ ...other, memory: false }, 0)} ${x})`,
      ],
      [
        1,
        () =>
          `(${x} ${random.pick(['*=', '*=', '/='])} ${random.pick([3, -1, 2, this.expression(other, 0)])})`,
      ],
      [1, () => `(printf "%5d" ${this.expression(scope, 2)})`],
      [this.subs.length > 0 ? 4 : 0, () => this.call(scope)],
      [deep(4), () => `(if ${this.condition(steady)} then ${nested(body)} else ${nested(body)})`],
      [deep(1), () => `(if (${x} < ${this.number()}) then (${x} -= 1) fi (${x} < ${this.number()}))`],
      [deep(1), () => `(if (${x} & 1) then (${x} ^= ${this.breaks() ? 3 : 6}) fi (${x} & 1))`],
      [deep(3), () => `(let (${v} <- ${this.expression(steady, 2)}) ${nested(seeing(body))})`],
      [deep(1), () => `(let (${v} <-> ${this.memory(steady, 1)}) (${v} += ${this.expression(plain, 1)}))`],
      [
        deep(2),
        () =>
          `(for ${v} = ${random.between(0, 1)} until (${this.expression(steady, 1)} & 3) ${nested(seeing(body))})`,
      ],
      [
        deep(1),
        () =>
          `(for ${v} = ${random.pick(['0 to', '0 until', '4 downto'])} (${this.expression(steady, 1)} & ${this.breaks() ? 5 : 2}) by 2 ${nested(seeing(body))})`,
      ],
      [
        deep(1),
        () =>
          `(for ${v} = 0 to (${this.expression(steady, 0)} & 2) (${v} ^= ${this.breaks() ? 1 : 0}) ${nested(seeing(body))})`,
      ],
      [deep(2), () => this.search(v, steady, nested(seeing(body)))],
      [
        deep(2),
        () => `(scope ${v} (with (${this.block({ ...steady, free: [v] }, depth - 1)}) (${x} += ${v})))`,
      ],
      [deep(1), () => `(undo ${nested(scope)})`],
      [deep(2), () => this.localArray(v, scope, body, steady)],
    );
  }

  /** A loop of up to four rounds, which is undone to clear its count. */
  search(v, steady, body) {
    const found = `((${v} = 3) || ${this.condition({ ...steady, seen: [...steady.seen, v] })})`;
    const entry = this.breaks() ? `((${v} & 1) = 0)` : `(${v} = 0)`;
    return `(scope ${v} (with (from ${entry} loop (${v} ++) until ${found}) ${body}))`;
  }

  localArray(v, scope, body, steady) {
    const size = this.random.pick([2, 2, 100, `(2 + (${this.expression(steady, 0)} & 1))`]);
    const element = () => `(${v} _ ${this.index(steady, 1)})`;
    const use = this.random.pick([
      element(),
      `(* (${v} + 1))`,
      `(((${v} - t) + t) _ ${this.index(steady, 0)})`,
    ]);
    const spoilt = this.breaks()
      ? `(${element()} += ${this.expression({ ...scope, memory: false }, 0)})`
      : '';
    return `(scope ((${v} ${size})) (with (${element()} += ${this.expression(steady, 1)}) (${this.random.pick(body.free)} ^= ${use})) ${spoilt})`;
  }

  program() {
    const { random } = this;
    const lines = [
      '(defword g 1) (defarray t 0 1) (defarray u 5 6) (defarray table 3 0 -1 2) (defspace big 2000)',
      '(deffun cell (i j) (big _ ((i * 512) + (j & 511))))',
    ];
    for (const name of ['p', 'q'].slice(random.between(0, 2))) {
      const scope = { free: ['a', 'b'], seen: ['a', 'b', 'c'], arrays: ['t', 'u'], memory: true };
      const again = `(if ((c & 3) > 0) then (${random.pick(['call', 'rcall'])} ${name} b a ((c & 3) - 1)))`;
      lines.push(`(defsub ${name} (a b c) ${this.block(scope, 1)} ${random.chance(0.3) ? again : ''})`);
      this.subs.push(name);
    }
    const scope = { free: ['x', 'y'], seen: ['x', 'y'], arrays: ['t', 'u', 'list'], memory: true };
    const precondition = random.chance(0.3) ? `(assert ${this.condition(scope)})` : '';
    const body = this.block(scope, 2);
    const after = random.chance(0.4) ? `(assert (${this.expression(scope, 2)} != ${this.number()}))` : '';
    const { args, few } = this.numbers();
    lines.push(
      `(defsub f (x y list) ${this.isWide ? `(assert ${few})` : ''} ${precondition}\n${body} ${after})`,
    );
    const list = random.pick(['t', 'u', [this.number(), 1]]);
    const statics = {
      g: this.range(2),
      t: [this.range(2)],
      u: [],
      table: [],
      big: { [random.between(0, 3)]: this.range(2) },
    };
    return { source: lines.join('\n'), options: { args: { ...args, list }, statics }, wide: { list } };
  }
}

class JanusWriter extends Writer {
  element(scope) {
    const index = this.expression(scope, 1);
    return `a[${this.breaks() ? index : `(${index}) % size(a)`}]`;
  }

  expression(scope, depth) {
    const { random } = this;
    const inner = () => this.expression(scope, depth - 1);
    const right = (operator) =>
      '/%'.includes(operator) ? `(${inner()} | 1)` : operator.length === 2 ? `(${inner()} & 3)` : inner();
    const operation = (operator) => `(${inner()} ${operator} ${this.breaks() ? inner() : right(operator)})`;
    return this.choose(
      [2, () => `(${Math.max(-(2 ** 31) + 1, this.number())})`],
      [scope.seen.length > 0 ? 5 : 0, () => random.pick(scope.seen)],
      [depth > 0 && scope.memory ? 3 : 0, () => this.element({ ...scope, memory: false })],
      [
        depth > 0 && scope.memory ? 1 : 0,
        () => random.pick(['size(s)', this.breaks() ? 'top(s)' : '(empty(s) ? 0 : top(s))']),
      ],
      [depth > 0 ? 6 : 0, () => operation(random.pick(JANUS_OPERATORS))],
      [depth > 0 ? 1 : 0, () => `(${this.condition(scope, 0)} ? ${inner()} : ${inner()})`],
    );
  }

  condition(scope, depth = 1) {
    return `${this.expression(scope, depth)} ${this.random.pick(COMPARISONS)} ${this.expression(scope, depth)}`;
  }

  statement(scope, depth) {
    const { random } = this;
    const x = random.pick(scope.free);
    const other = this.without(scope, x);
    const update = () => random.pick(['+=', '-=', '^=']);
    const [body, steady] = this.apart(scope);
    const v = this.fresh();
    const nested = (inner = body) => this.block(inner, depth - 1);
    const seeing = { ...body, seen: [...body.seen, v] };
    const deep = (weight) => (depth > 0 ? weight : 0);
    const twice = (text, write) => write(text, text);
    const argument = () => (random.chance(0.3) ? this.element(steady) : random.pick(scope.free));
    return this.choose(
      [6, () => `${x} ${update()} ${this.expression(other, 2)}`],
      [
        3,
        () =>
          `${this.element({ ...scope, memory: false })} ${update()} ${this.expression({ ...scope, memory: random.chance(0.2) }, 1)}`,
      ],
      [1, () => `${x} <=> ${this.element({ ...other, memory: false })}`],
      [1, () => `${x} ${random.pick(['*=', '*=', '/='])} ${random.pick([3, 2, this.expression(other, 0)])}`],
      [2, () => `push(${x}, s)`],
      [1, () => `push(${x}, s) pop(${this.breaks() ? random.pick(scope.free) : x}, s)`],
      [1, () => 'show(a, s)'],
      [this.subs.length > 0 ? 4 : 0, () => `${random.pick(['call', 'uncall'])} p(${x}, ${argument()}, a, s)`],
      [
        deep(3),
        () =>
          twice(
            this.condition(steady),
            (entry, exit) => `if ${entry} then ${nested()} else ${nested()} fi ${exit}`,
          ),
      ],
      [
        deep(3),
        () =>
          twice(
            this.expression(steady, 2),
            (first, last) => `local int ${v} = ${first} ${nested(seeing)} delocal int ${v} = ${last}`,
          ),
      ],
      [
        deep(2),
        () =>
          `iterate int ${v} = ${this.breaks() ? 2 : 1} ${random.pick(['', '', 'by 2'])} to ${this.expression(steady, 1)} & 3 ${nested(seeing)} end`,
      ],
      [
        deep(1),
        () =>
          `local int ${v} = 0 from ${v} = 0 loop ${nested(seeing)} ${v} += 1 until ${v} = size(a) delocal int ${v} = size(a)`,
      ],
      [
        deep(1),
        () =>
          `local stack ${v} = nil push(${x}, ${v}) ${this.breaks() ? '' : `pop(${x}, ${v})`} delocal stack ${v} = nil`,
      ],
      [
        deep(1),
        () =>
          twice(
            `${v}[${this.expression(steady, 0)} & 1]`,
            (a, b) =>
              `local int ${v}[2] ${a} += ${x} ${this.breaks() ? `${x} += 1` : ''} ${b} -= ${x} delocal int ${v}[2]`,
          ),
      ],
    );
  }

  program() {
    const scope = { free: ['x', 'y'], seen: ['x', 'y'], memory: true };
    const head = (name) => `procedure ${name}(int x, int y, int a[], stack s)`;
    const helper = `${head('p')}\n${this.block(scope, 1)}`;
    this.subs.push('p');
    const precondition = this.random.chance(0.3) ? `assert ${this.condition(scope)}` : '';
    const { args, few } = this.numbers();
    const [size, depth] = [this.random.between(1, 2), this.random.between(0, 2)];
    const sizes = `assert ${few} && (size(a) ^ ${size}) = 0 && (size(s) ^ ${depth}) = 0`;
    const body = `${this.isWide ? sizes : ''}\n${precondition}\n${this.block(scope, 2)}`;
    const source = `${helper}\n${head('f')}\n${body}\nprocedure main() skip`;
    const item = this.range(2);
    const lists = this.isWide
      ? { a: Array(size).fill(item), s: Array(depth).fill(item) }
      : { a: [item, 1, this.range(2)], s: this.random.pick([[], [this.range(2)], [0, 3]]) };
    return { source, options: { args: { ...args, ...lists } }, wide: { a: item, s: item } };
  }
}

export const randomRoutine = (seed, isWide) =>
  new (seed % 3 === 2 ? JanusWriter : RWriter)(seed, isWide).program();
