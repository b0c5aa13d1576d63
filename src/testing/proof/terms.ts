/** The formulas of a proof. Equal ones are the same object, and each is made after all of its parts. */
import { operators, type Operator } from '../../../simulator/formula.js';
import type { Range } from '../../run/named-arguments.js';

/** The operators that stay as they are. Sums, comparisons and the rest have normal forms of their own. */
export type Operation = Extract<
  Operator,
  '*' | '/' | '%' | 'floor/' | 'floor%' | '*/' | '&' | '|' | '<<' | '>>' | 'asr' | 'rotl'
>;

export type Exactness = Extract<Operator, '+overflows' | '-overflows' | '*overflows'>;

export type Summand = readonly [word: Word, coefficient: number];

export type WordForm =
  | { readonly kind: 'constant'; readonly value: number }
  | { readonly kind: 'input'; readonly key: string }
  /** The summands are in order of age, and none is a constant or a sum. Likewise for `xor`. */
  | { readonly kind: 'sum'; readonly summands: readonly Summand[]; readonly constant: number }
  | { readonly kind: 'xor'; readonly operands: readonly Word[]; readonly constant: number }
  | { readonly kind: 'operation'; readonly operator: Operation; readonly left: Word; readonly right: Word }
  | { readonly kind: 'choice'; readonly condition: Truth; readonly then: Word; readonly else: Word };

export type TruthForm =
  | { readonly kind: 'true' }
  | { readonly kind: 'not'; readonly operand: Truth }
  | { readonly kind: 'and'; readonly left: Truth; readonly right: Truth }
  | { readonly kind: 'equal'; readonly left: Word; readonly right: Word }
  | { readonly kind: 'less'; readonly isSigned: boolean; readonly left: Word; readonly right: Word }
  | { readonly kind: 'overflows'; readonly operator: Exactness; readonly left: Word; readonly right: Word };

/** A 32-bit word. Its range holds for every input, on every path. */
export type Word = WordForm & Range & { readonly id: number };

export type Truth = TruthForm & { readonly id: number };

export type Term = Word | Truth;

export type Input = Word & { readonly kind: 'input' };

export function partsOf(term: WordForm | TruthForm): readonly Term[] {
  switch (term.kind) {
    case 'constant':
    case 'input':
    case 'true':
      return [];
    case 'sum':
      return term.summands.map(([word]) => word);
    case 'xor':
      return term.operands;
    case 'choice':
      return [term.condition, term.then, term.else];
    case 'not':
      return [term.operand];
    case 'operation':
    case 'and':
    case 'equal':
    case 'less':
    case 'overflows':
      return [term.left, term.right];
  }
}

/** What tells a form from others of its kind with the same parts. */
export function detailOf(form: WordForm | TruthForm): string | number {
  if (form.kind === 'sum')
    return `${form.constant},${form.summands.map(([, coefficient]) => coefficient).join()}`;
  if (form.kind === 'less') return Number(form.isSigned);
  if (form.kind === 'input') return form.key;
  if ('operator' in form) return form.operator;
  return 'constant' in form ? form.constant : '';
}

/** The roots and all that they are made of, parts first, less what is `known`. Terms can be very deep. */
export function inOrder(roots: readonly Term[], isKnown: (term: Term) => boolean = () => false): Term[] {
  const found = new Set(roots.filter((root) => !isKnown(root)));
  for (const term of found) for (const part of partsOf(term)) if (!isKnown(part)) found.add(part);
  return [...found].sort((a, b) => a.id - b.id);
}

export const inputsIn = (root: Term): Input[] => inOrder([root]).filter((term) => term.kind === 'input');

/** The value of each term when the inputs have certain values. A truth is 1 or 0. */
export class Valuation {
  readonly #values = new Map<Term, number>();

  constructor(readonly valueOfInput: (input: Input) => number) {}

  of(root: Term): number {
    for (const term of inOrder([root], (each) => this.#values.has(each)))
      this.#values.set(term, this.#compute(term));
    return this.#values.get(root)!;
  }

  #compute(term: Term): number {
    const of = (part: Term) => this.#values.get(part)!;
    switch (term.kind) {
      case 'constant':
        return term.value;
      case 'input':
        return this.valueOfInput(term);
      case 'sum':
        return term.summands.reduce(
          (sum, [word, times]) => (sum + Math.imul(of(word), times)) | 0,
          term.constant,
        );
      case 'xor':
        return term.operands.reduce((bits, word) => bits ^ of(word), term.constant);
      case 'operation':
      case 'overflows':
        return operators[term.operator](of(term.left), of(term.right));
      case 'choice':
        return of(of(term.condition) ? term.then : term.else);
      case 'true':
        return 1;
      case 'not':
        return 1 - of(term.operand);
      case 'and':
        return of(term.left) & of(term.right);
      case 'equal':
        return operators['='](of(term.left), of(term.right));
      case 'less':
        return operators[term.isSigned ? '<' : 'unsigned<'](of(term.left), of(term.right));
    }
  }
}
