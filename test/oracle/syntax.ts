/** The program as the oracle walks it. A variable is an index into its routine's frame. */
import type { Position } from './reader.js';

export interface StaticData {
  readonly kind: 'word' | 'array' | 'string';
  readonly address: number;
  readonly length: number;
  /** Words past the end of this list are 0. */
  contents(): ArrayLike<number>;
}

export type Place =
  | { readonly kind: 'variable'; readonly slot: number }
  | { readonly kind: 'memory'; readonly address: Expression }
  | {
      readonly kind: 'element';
      readonly base: Expression;
      readonly index: Expression;
      readonly at: Position;
    };

export type Expression =
  | Place
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Expression }
  | {
      readonly kind: 'binary';
      readonly operator: string;
      readonly left: Expression;
      readonly right: Expression;
      readonly at: Position;
    };

export type Printed = Expression | { readonly kind: 'string'; readonly data: StaticData };

export type Block = readonly Statement[];

export type Statement = { readonly at: Position } & (
  | { readonly kind: 'update'; readonly target: Place; readonly operator: string; readonly value: Expression }
  | { readonly kind: 'negate' | 'read'; readonly target: Place }
  | { readonly kind: 'swap'; readonly left: Place; readonly right: Place }
  | { readonly kind: 'assert'; readonly condition: Expression }
  | { readonly kind: 'print'; readonly format: string; readonly values: readonly Printed[] }
  | { readonly kind: 'number'; readonly format: string; readonly value: Expression; readonly ending: string }
  | { readonly kind: 'raw'; readonly value: Expression }
  | { readonly kind: 'undo'; readonly body: Block }
  | { readonly kind: 'with'; readonly setup: Block; readonly body: Block }
  | { readonly kind: 'scope'; readonly slots: readonly number[]; readonly body: Block }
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
      readonly kind: 'for';
      readonly slot: number;
      readonly first: Expression;
      readonly limit: Expression;
      readonly inclusive: boolean;
      readonly body: Block;
    }
  | {
      readonly kind: 'call';
      readonly routine: Routine;
      readonly args: readonly Expression[];
      readonly reversed: boolean;
    }
);

export type StatementOf<Kind> = Statement & { readonly kind: Kind };

export interface Routine {
  readonly arity: number;
  readonly isLibrary: boolean;
  /** Filled in once every routine has its object, since routines may call each other. */
  body: Block;
}

/** What the names of one file and its includes mean. */
export interface Globals {
  routine(name: string): Routine | undefined;
  data(name: string): StaticData | undefined;
  constant(name: string): number | undefined;
}

/** The variables in scope, each at its slot, and what lies behind them. */
export interface Scope {
  readonly variables: readonly string[];
  readonly globals: Globals;
}

export function isPlace(expression: Expression): expression is Place {
  return expression.kind === 'variable' || expression.kind === 'memory' || expression.kind === 'element';
}
