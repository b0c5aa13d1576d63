/** Random Janus expressions, most of which have a value whatever the variables hold. */
import type { Dice } from '../../random/generate/dice.js';

export interface Name {
  readonly text: string;
  readonly kind: 'number' | 'array' | 'matrix' | 'stack';
  /** Something that encloses the statement needs it to stay as it is. */
  readonly isFrozen?: boolean;
}

export interface Style {
  readonly dice: Dice;
  readonly wrap: boolean;
  /** Keeps to what Jana and PyJanus both take. */
  readonly isPlain: boolean;
  /** How often to break a rule where there is a choice. */
  readonly faults: number;
}

/** Every array has at least this many elements in each dimension. */
export const LEAST_SIZE = 2;

const LARGE = ['2147483647', '-2147483648', '65536', '46341', '1000000007', '-40000'];

export const ofKind = (names: readonly Name[], ...kinds: Name['kind'][]): Name[] =>
  names.filter(({ kind }) => kinds.includes(kind));

/** Makes expressions from `names`, and remembers which it has used. */
export class Expressions {
  readonly used = new Set<Name>();

  constructor(
    readonly style: Style,
    readonly names: readonly Name[],
  ) {}

  breaks(): boolean {
    return this.style.dice.chance(this.style.faults);
  }

  use(...kinds: Name['kind'][]): Name | undefined {
    const name = this.style.dice.pickRecent(ofKind(this.names, ...kinds));
    if (name) this.used.add(name);
    return name;
  }

  literal(): string {
    const { dice, wrap, isPlain } = this.style;
    if (dice.chance(wrap ? 0.15 : 0) || this.breaks()) return dice.pick(LARGE)!;
    const value = dice.between(0, 12);
    return dice.pick([
      `${value}`,
      `${value}`,
      `-${value}`,
      `0b${value.toString(2)}`,
      isPlain ? '1' : `0x${value.toString(16)}`,
    ]);
  }

  index(array: string | undefined, depth: number): string {
    const { dice } = this.style;
    if (this.breaks()) return this.number(depth);
    if (dice.chance(0.4)) return `${dice.between(0, LEAST_SIZE - 1)}`;
    return `(${this.number(depth)}) % ${array && dice.chance(0.7) ? `size(${array})` : LEAST_SIZE}`;
  }

  /** A word of the variable. */
  place({ text, kind }: Name, depth = 1): string {
    if (kind === 'matrix') return `${this.row(text, depth)}[${this.index(undefined, depth)}]`;
    return kind === 'array' ? `${text}[${this.index(text, depth)}]` : text;
  }

  row(matrix: string, depth = 0): string {
    return `${matrix}[${this.index(this.style.isPlain ? undefined : matrix, depth)}]`;
  }

  number(depth: number): string {
    const { dice, isPlain, wrap } = this.style;
    const operand = () => (dice.chance(0.75) ? `(${this.number(depth - 1)})` : this.number(0));
    const within = (limit: number) =>
      this.breaks()
        ? operand()
        : dice.chance(0.5)
          ? `${dice.between(0, limit)}`
          : `(${operand()} % ${limit + 1})`;
    const divisor = () =>
      this.breaks() ? operand() : dice.pick([`(${operand()} | 1)`, `${dice.between(1, 9)}`, '-4', '-3']);
    const small = () => (wrap || this.breaks() ? operand() : `(${operand()} % ${dice.pick([5, -7, 8])})`);
    const ifDeep = (make: () => string) => () => (depth > 0 ? make() : undefined);
    const ifRich = (make: () => string | undefined) => () => (depth > 0 && !isPlain ? make() : undefined);
    return dice.choose(
      {
        literal: [3, () => this.literal()],
        variable: [6, () => this.use('number')?.text],
        element: [
          3,
          () =>
            ((name) => name && this.place(name, depth - 1))(
              depth >= 0 ? this.use('array', 'matrix') : undefined,
            ),
        ],
        size: [
          1,
          () =>
            ((name) => name && `size(${name.text})`)(
              this.use('array', 'stack', isPlain ? 'array' : 'matrix'),
            ),
        ],
        top: [
          1,
          ifRich(() =>
            ((name) =>
              name &&
              (this.breaks() ? `top(${name.text})` : `(empty(${name.text}) ? 1 : top(${name.text}))`))(
              this.use('stack'),
            ),
          ),
        ],
        sum: [
          5,
          ifDeep(() =>
            dice
              .several(2, 4, operand)
              .reduce((left, right) => `${left} ${dice.pick([...'+-+-&|^'])} ${right}`),
          ),
        ],
        product: [2, ifDeep(() => `${small()} * ${small()}`)],
        quotient: [3, ifDeep(() => `${operand()} ${dice.pick(['/', '%'])} ${divisor()}`)],
        power: [1, ifDeep(() => `${small()} ** ${within(wrap ? 40 : 3)}`)],
        shift: [
          2,
          ifDeep(() =>
            dice.chance(0.5) ? `${operand()} >> ${within(40)}` : `${small()} << ${within(wrap ? 40 : 4)}`,
          ),
        ],
        prefix: [1, ifRich(() => `${dice.pick(['-', '~'])}${operand()}`)],
        truth: [1, ifRich(() => `(${this.condition(depth - 1)})`)],
        choice: [
          2,
          ifRich(
            () => `(${this.condition(depth - 1)} ? ${this.number(depth - 1)} : ${this.number(depth - 1)})`,
          ),
        ],
      },
      undefined,
    );
  }

  condition(depth: number): string {
    const { dice, isPlain } = this.style;
    const relation = () => dice.pick(['<', '<=', '>', '>=', '=', '!=', isPlain ? '=' : '==']);
    const guardedElement = () => {
      const [array, index] = [this.use('array')?.text, this.use('number')?.text];
      return (
        array &&
        index &&
        `(${index} >= 0 && ${index} < size(${array}) && ${array}[${index}] ${relation()} ${this.literal()})`
      );
    };
    return dice.choose(
      {
        comparison: [
          8,
          () =>
            `(${this.number(depth)}) ${relation()} ${dice.chance(0.5) ? this.literal() : `(${this.number(depth)})`}`,
        ],
        logic: [
          3,
          () =>
            depth > 0
              ? `(${this.condition(depth - 1)} ${dice.pick(['&&', '||'])} ${this.condition(depth - 1)})`
              : undefined,
        ],
        negation: [1, () => (depth > 0 ? `!(${this.condition(depth - 1)})` : undefined)],
        emptiness: [1, () => ((name) => name && `empty(${name.text})`)(this.use('stack'))],
        constant: [1, () => (dice.chance(0.2) ? dice.pick(['true', 'false']) : undefined)],
        guarded: [2, guardedElement],
      },
      undefined,
    );
  }
}
