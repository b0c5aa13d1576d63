/** The checked program: every name is bound, every constant is a number, and no compile error is left. */
import type { Operator } from '../../simulator/formula.js';
import type { Listing } from '../pal/listing.js';
import type { Diagnostic } from '../text/diagnostic.js';
import type { SourceFile, Span } from '../text/source.js';

/** A parameter or a local. Its identity is the object's. */
export interface Variable {
  readonly name: string;
  readonly span: Span;
}

export interface StaticData {
  readonly kind: 'word' | 'array' | 'string';
  readonly name: string;
  readonly span: Span;
  /** Fixed before any code is made, so it is the same at every optimisation level. */
  readonly address: number;
  readonly length: number;
  /** Absent for a large `defspace`, which lies beyond the program and needs no `DATA` lines. */
  readonly words?: Int32Array;
}

export type BinaryOperator = Exclude<Operator, 'unsigned<' | 'unsigned>='> | '&&' | '||';

export type Place = { readonly span: Span } & (
  | { readonly kind: 'variable'; readonly variable: Variable }
  | { readonly kind: 'static'; readonly data: StaticData }
  | { readonly kind: 'dereference'; readonly address: Expression }
  | { readonly kind: 'element'; readonly base: Expression; readonly index: Expression }
);

export type Expression =
  | Place
  | ({ readonly span: Span } & (
      | {
          readonly kind: 'number';
          readonly value: number;
          /** Set when the number is the address of this data, or that address plus a constant. */
          readonly data?: StaticData;
        }
      | { readonly kind: 'unary'; readonly operator: '-' | '~' | '!'; readonly operand: Expression }
      | {
          readonly kind: 'binary';
          readonly operator: BinaryOperator;
          readonly left: Expression;
          readonly right: Expression;
        }
    ));

/** `++` and `--` are `+=` and `-=` of 1. */
export type UpdateOperator = '+=' | '-=' | '^=' | '<=<' | '>=>' | '<-' | '->';

export interface Padding {
  /** 0 for none. */
  readonly width: number;
  readonly style: 'spaces-before' | 'spaces-after' | 'zeros';
}

export type PrintItem =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'line-break' }
  | {
      readonly kind: 'number';
      readonly style: 'signed' | 'unsigned' | 'hex' | 'raw';
      readonly value: Expression;
    }
  | { readonly kind: 'string'; readonly data: StaticData; readonly padding: Padding }
  /** A conversion of `printf`; `places` matters only to `f`. */
  | {
      readonly kind: 'formatted';
      readonly conversion: 'd' | 'u' | 'x' | 'b' | 'c' | 'f';
      readonly value: Expression;
      readonly padding: Padding;
      readonly places: number;
    };

export type Block = readonly Statement[];

/** Lists of statements are flattened; hints and nested definitions are gone. */
export type Statement = { readonly span: Span } & (
  | {
      readonly kind: 'update';
      readonly target: Place;
      readonly operator: UpdateOperator;
      readonly value: Expression;
    }
  | { readonly kind: 'negate'; readonly target: Place }
  | { readonly kind: 'swap'; readonly left: Place; readonly right: Place }
  | { readonly kind: 'undo'; readonly body: Block }
  | { readonly kind: 'with'; readonly setup: Block; readonly body: Block }
  | { readonly kind: 'scope'; readonly variables: readonly Variable[]; readonly body: Block }
  | {
      readonly kind: 'let';
      readonly variable: Variable;
      readonly operator: '<-' | '+=' | '-=' | '^=';
      readonly value: Expression;
      readonly body: Block;
    }
  /** `(let (v <-> p) …)` */
  | { readonly kind: 'borrow'; readonly variable: Variable; readonly place: Place; readonly body: Block }
  | {
      readonly kind: 'if';
      readonly condition: Expression;
      readonly then: Block;
      readonly else: Block;
      readonly exit?: Expression;
    }
  | {
      readonly kind: 'for';
      readonly variable: Variable;
      readonly first: Expression;
      readonly limit: Expression;
      /** `to` rather than `until`. */
      readonly inclusive: boolean;
      readonly body: Block;
      /** Whether the body may change the variable, itself or through a call. */
      readonly changesVariable: boolean;
    }
  | {
      readonly kind: 'from';
      readonly entry: Expression;
      readonly do: Block;
      readonly loop: Block;
      readonly exit: Expression;
    }
  | {
      readonly kind: 'call';
      readonly routine: Routine;
      readonly args: readonly Expression[];
      readonly reversed: boolean;
    }
  /** Every output statement. Its items keep their order when it is undone. */
  | { readonly kind: 'print'; readonly items: readonly PrintItem[] }
  | { readonly kind: 'assert'; readonly condition: Expression }
  | { readonly kind: 'read'; readonly target: Place }
);

/** What a routine may do, itself or through the routines that it calls. */
export interface Effects {
  readonly changesParameter: readonly boolean[];
  readonly prints: boolean;
  readonly reads: boolean;
}

/** A hand-written PAL file. Routines that name the same file share the object. */
export interface Assembly {
  readonly source: SourceFile;
  readonly listing: Listing;
}

export interface Routine {
  readonly kind: 'main' | 'sub' | 'test' | 'extern';
  readonly name: string;
  readonly span: Span;
  readonly parameters: readonly Variable[];
  /** Empty for an `extern`. */
  readonly body: Block;
  readonly effects: Effects;
  readonly extern?: { readonly assembly: Assembly; readonly label: string };
}

export interface CheckedProgram {
  /** The root file first, then its includes and assembly files. */
  readonly sources: readonly SourceFile[];
  readonly main?: Routine;
  /** The program's own `defsub`s and `defextern`s. */
  readonly routines: readonly Routine[];
  readonly tests: readonly Routine[];
  readonly statics: readonly StaticData[];
  /** Each `defconst`, by its name as defined. */
  readonly constants: ReadonlyMap<string, number>;
  /** The first address after the data that has `words`. */
  readonly dataEnd: number;
  readonly warnings: readonly Diagnostic[];
  /** What a `call` of this name would reach, in any letter case: the program's routine, else the library's. */
  findRoutine(name: string): Routine | undefined;
  /** A routine of `library/runtime.r`, which only the compiler calls. It is parsed when first asked for. */
  runtimeRoutine(name: string): Routine;
}

export function isPlace(expression: Expression): expression is Place {
  return expression.kind !== 'number' && expression.kind !== 'unary' && expression.kind !== 'binary';
}
