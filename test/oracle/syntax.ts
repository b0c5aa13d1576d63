/** The program as the oracle walks it. A variable is an index into its routine's frame. */
import type { List, Position } from './reader.js';

export interface Extent {
  readonly address: number;
  readonly length: number;
}

export interface StaticData extends Extent {
  readonly kind: 'word' | 'array' | 'string';
  /** Set once the text is seen to hold `(& name)`. */
  isAddressTaken: boolean;
  /** Words past the end of this list are 0. */
  contents(): ArrayLike<number>;
}

export interface Layout {
  readonly statics: readonly StaticData[];
  readonly codeStart: number;
  /** The first address after the large arrays. */
  readonly localStart: number;
  /** Whether the text has one anywhere. */
  readonly hasLocalArrays: boolean;
}

export interface Constant {
  readonly value: number;
  /** The data that it points into. */
  readonly data?: StaticData;
}

export type Place =
  | { readonly kind: 'variable'; readonly slot: number }
  | { readonly kind: 'static'; readonly address: number }
  | { readonly kind: 'memory'; readonly address: Expression; readonly at: Position }
  | {
      readonly kind: 'element';
      readonly base: Expression;
      readonly index: Expression;
      /** The array that the base names, or its slot if it is local. */
      readonly named?: StaticData | number;
      readonly at: Position;
    };

export type Expression =
  | Place
  | ({ readonly kind: 'number' } & Constant)
  /** A local array's address, and its length. */
  | { readonly kind: 'array'; readonly slot: number }
  | { readonly kind: 'length'; readonly slot: number }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Expression }
  | {
      readonly kind: 'binary';
      readonly operator: string;
      readonly left: Expression;
      readonly right: Expression;
      readonly at: Position;
    };

export type Printed = Expression | { readonly kind: 'string'; readonly data: StaticData };

export interface Local {
  readonly name: string;
  readonly spelling: string;
  readonly slot: number;
  readonly isArray?: boolean;
}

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
  | { readonly kind: 'scope'; readonly locals: readonly Local[]; readonly body: Block }
  | { readonly kind: 'array'; readonly local: Local; readonly size: Expression; readonly body: Block }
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
      readonly local: Local;
      readonly first: Expression;
      readonly limit: Expression;
      readonly inclusive: boolean;
      /** Negative for `downto`. */
      readonly step: number;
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
  readonly name: string;
  readonly parameters: readonly Local[];
  readonly isLibrary: boolean;
  /** Filled in once every routine has its object, since routines may call each other. */
  body: Block;
}

/** What the names of one file and its includes mean. */
export interface Globals {
  routine(name: string): Routine | undefined;
  data(name: string): StaticData | undefined;
  constant(name: string): Constant | undefined;
  /** The `deffun` form. */
  function(name: string): List | undefined;
  /** Told of each local array. */
  noteLocalArray(): void;
}

/** The variables in scope, each at its slot, and what lies behind them. */
export interface Scope {
  readonly variables: readonly Local[];
  /** Inside a function: what its parameters stand for. */
  readonly arguments?: ReadonlyMap<string, Expression>;
  readonly globals: Globals;
}

export function isPlace(expression: Expression): expression is Place {
  return ['variable', 'static', 'memory', 'element'].includes(expression.kind);
}
