/** The syntax tree of Janus, as janus.ne builds it. */
import type { Span } from '../src/text/source.js';

export type TokenType =
  | 'name'
  | 'keyword'
  | 'number'
  | 'string'
  | 'update'
  | 'binary'
  | 'symbol'
  | 'comment'
  /** Text that is no token. */
  | 'bad'
  /** Stands for something whose error has been reported already. */
  | 'invalid';

export interface Token extends Span {
  readonly type: TokenType;
  readonly text: string;
}

/** Higher binds tighter. All group to the left. */
// prettier-ignore
export const PRECEDENCE = {
  '**': 8,
  '*': 7, '/': 7, '%': 7,
  '+': 6, '-': 6,
  '<<': 5, '>>': 5,
  '<': 4, '<=': 4, '>': 4, '>=': 4, '=': 4, '==': 4, '!=': 4,
  '&': 3, '|': 3, '^': 3,
  '&&': 2,
  '||': 1,
} as const;

export type OperatorSpelling = keyof typeof PRECEDENCE;

export type UpdateOperator = '+=' | '-=' | '^=' | '*=' | '/=';

export interface Place {
  readonly kind: 'place';
  readonly span: Span;
  readonly name: Token;
  readonly indices: readonly Expression[];
}

export type Expression =
  | Place
  | ({ readonly span: Span } & (
      | { readonly kind: 'number'; readonly text: string }
      | { readonly kind: 'truth'; readonly value: boolean }
      | { readonly kind: 'nil' | 'invalid' }
      | { readonly kind: 'group'; readonly inner: Expression }
      | { readonly kind: 'size' | 'top' | 'empty'; readonly of: Place }
      | { readonly kind: 'unary'; readonly operator: '-' | '!' | '~'; readonly operand: Expression }
      | {
          readonly kind: 'binary';
          readonly operator: OperatorSpelling;
          readonly left: Expression;
          readonly right: Expression;
        }
      | {
          readonly kind: 'conditional';
          readonly condition: Expression;
          readonly then: Expression;
          readonly else: Expression;
        }
    ));

export interface List {
  readonly kind: 'list';
  readonly span: Span;
  readonly items: readonly Initial[];
}

export type Initial = Expression | List;

export interface Declaration {
  readonly span: Span;
  readonly qualifier?: 'constant' | 'ancilla';
  readonly type: 'int' | 'stack';
  readonly name: Token;
  /** One for each pair of brackets, and null where they are empty. */
  readonly sizes: readonly (Expression | null)[];
  readonly initial?: Initial;
}

/** The list of a `local` or a `delocal`. It is empty after a syntax error in it. */
export interface Declarations {
  readonly span: Span;
  readonly declarations: readonly Declaration[];
}

export type Block = readonly Statement[];

export type Statement = { readonly span: Span } & (
  | {
      readonly kind: 'update';
      readonly target: Place;
      readonly operator: UpdateOperator;
      readonly value: Expression;
    }
  | { readonly kind: 'swap'; readonly left: Place; readonly right: Place }
  | {
      readonly kind: 'if';
      readonly entry: Expression;
      readonly then: Block;
      readonly else: Block;
      readonly exit: Expression;
    }
  | {
      readonly kind: 'from';
      readonly entry: Expression;
      readonly do: Block;
      readonly loop: Block;
      readonly exit: Expression;
    }
  | {
      readonly kind: 'iterate';
      readonly name: Token;
      readonly first: Expression;
      readonly step: Expression | null;
      readonly last: Expression;
      readonly body: Block;
    }
  | {
      readonly kind: 'local';
      readonly opening: Declarations;
      readonly body: Block;
      readonly closing: Declarations;
    }
  /** A variable of `main` at its start. Elsewhere it needs a qualifier, and lasts for the rest of its block. */
  | { readonly kind: 'declaration'; readonly declaration: Declaration }
  | { readonly kind: 'call' | 'uncall'; readonly name: Token; readonly args: readonly Expression[] }
  | { readonly kind: 'push' | 'pop'; readonly place: Place; readonly stack: Place }
  | { readonly kind: 'show'; readonly places: readonly Place[] }
  | { readonly kind: 'printf'; readonly text: Token; readonly places: readonly Place[] }
  | { readonly kind: 'print' | 'error'; readonly text: Token }
  | { readonly kind: 'assert'; readonly condition: Expression }
  | { readonly kind: 'skip' }
);

export type StatementOf<Kind extends Statement['kind']> = Statement & { readonly kind: Kind };

export interface Procedure {
  readonly span: Span;
  readonly name: Token;
  /** Null after a syntax error among them. */
  readonly parameters: readonly Declaration[] | null;
  readonly body: Block;
}

export const between = (first: Span, last: Span): Span => ({
  source: first.source,
  start: first.start,
  end: last.end,
});

/**
 * Operands and operators, grouped by `PRECEDENCE` as far as can be told before the next operator.
 * A rule of the grammar for each level would make parsing several times slower.
 */
export interface Operation {
  readonly last: Expression;
  readonly waiting?: Operation & { readonly operator: OperatorSpelling };
}

/** Applies the waiting operators that bind at least as tightly as `level`. */
export function reduce({ last, waiting }: Operation, level = 0): Operation {
  if (!waiting || PRECEDENCE[waiting.operator] < level) return { last, waiting };
  const { last: left, operator } = waiting;
  const binary = {
    kind: 'binary',
    span: between(left.span, last.span),
    operator,
    left,
    right: last,
  } as const;
  return reduce({ last: binary, waiting: waiting.waiting }, level);
}

export function append(before: Operation, operator: OperatorSpelling, last: Expression): Operation {
  return { last, waiting: { ...reduce(before, PRECEDENCE[operator]), operator } };
}
