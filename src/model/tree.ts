/** The checked program: every name is bound, every constant is a number, and no compile error is left. */
import type { Listing } from '../pal/listing.js';
import type { Diagnostic } from '../text/diagnostic.js';
import type { SourceFile, Span } from '../text/source.js';
import type { Language } from './language.js';
import type { BinaryOperator, UnaryOperator, UpdateOperator } from './operators.js';

export type { BinaryOperator, UnaryOperator, UpdateOperator };

/**
 * What a variable's word is the address of. An array lies row by row. A stack's first word is its depth,
 * and its items follow, bottom first; the words above them are 0.
 */
export type Shape = {
  /** For a parameter: the routine may change the contents. */
  readonly changed?: boolean;
} & (
  | { readonly kind: 'stack' }
  /** Each size is a number or another variable, outermost first. */
  | { readonly kind: 'array'; readonly dimensions: readonly Expression[] }
);

/** A parameter or a local. Its identity is the object's. */
export interface Variable {
  readonly name: string;
  readonly span: Span;
  /** Absent for a plain word. Nothing changes a variable that has a shape. */
  readonly shape?: Shape;
  /** The front end made it, as for the size of an array, and the user does not see it. */
  readonly hidden?: boolean;
  /** In a version of a routine for calls that pass one variable twice: the other parameters that it stands for. */
  readonly otherNames?: readonly string[];
}

export interface StaticData {
  /** A `stack` has `STACK_WORDS` words, laid out as `Shape` says. */
  readonly kind: 'word' | 'array' | 'string' | 'stack';
  readonly name: string;
  readonly span: Span;
  /** Fixed before any code is made, so it is the same at every optimisation level. */
  readonly address: number;
  readonly length: number;
  /** Absent for a large `defspace`, which lies beyond the program and needs no `DATA` lines. */
  readonly words?: Int32Array;
  /** The words that are loaded with an address, by index, each with the data that it points into. */
  readonly pointsTo?: ReadonlyMap<number, StaticData>;
  /** For an array of more than one dimension: the sizes, outermost first, whose product is `length`. */
  readonly dimensions?: readonly number[];
  /** For a word: the program takes its address somewhere. No pointer may reach any other word. */
  readonly addressTaken?: boolean;
  /** For a word: some mention of it has a `known` value, so optimised code would not follow an edit of it. */
  readonly hasKnownValue?: boolean;
  /** The front end made it, and the user does not see it. */
  readonly hidden?: boolean;
}

/** A rule of the language that a front end spells out as a condition. */
export type Rule =
  /** `array` is as written, such as `m[i]` for the second index of `m[i][j]`. */
  | { readonly kind: 'index'; readonly array: Span; readonly index: Expression; readonly size: Expression }
  | { readonly kind: 'stack-empty' | 'stack-full'; readonly stack: Expression }
  /** The place that takes a stack's top item must be 0. */
  | { readonly kind: 'pop-target'; readonly place: Place }
  /** An operand or a size is below the least that it may be. */
  | {
      readonly kind: 'at-least';
      readonly what: 'size' | 'shift' | 'exponent';
      readonly value: Expression;
      readonly least: number;
    }
  /** Two sizes must be equal, as those of swapped arrays, or of a parameter and its argument. */
  | {
      readonly kind: 'same-size';
      readonly arrays: readonly [Span, Span];
      readonly sizes: readonly [Expression, Expression];
    }
  /** A loop's variable has passed its last value. */
  | {
      readonly kind: 'overshot';
      readonly counter: Place;
      readonly last: Expression;
      readonly step: Expression;
    }
  /** A call names a routine that does not exist, which is an error only if it is reached. */
  | { readonly kind: 'defined'; readonly name: Span }
  /** A number is written that no word can hold. */
  | { readonly kind: 'fits'; readonly literal: Span }
  /** Two arrays or stacks, given by their addresses, must not be the same one. */
  | { readonly kind: 'distinct'; readonly left: Expression; readonly right: Expression };

export type Place = { readonly span: Span } & (
  | { readonly kind: 'variable'; readonly variable: Variable }
  | {
      readonly kind: 'static';
      readonly data: StaticData;
      /** The front end has proved that the word has this value here. Nothing changes it through this mention. */
      readonly known?: number;
    }
  | { readonly kind: 'dereference'; readonly address: Expression }
  | {
      readonly kind: 'element';
      readonly base: Expression;
      readonly index: Expression;
      /** The front end's own rules keep the word inside the array or stack that `base` points into. */
      readonly inBounds?: boolean;
    }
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
      | {
          readonly kind: 'unary';
          readonly operator: UnaryOperator;
          readonly operand: Expression;
          readonly exact?: boolean;
        }
      | {
          readonly kind: 'binary';
          readonly operator: BinaryOperator;
          readonly left: Expression;
          readonly right: Expression;
          /** A result that does not fit a signed word is `overflow`. Otherwise it wraps. */
          readonly exact?: boolean;
          /** For `+`: the front end's own rules keep the sum inside the array that `left` points into. */
          readonly inBounds?: boolean;
        }
      /** Evaluates only the side that `condition` picks. */
      | {
          readonly kind: 'conditional';
          readonly condition: Expression;
          readonly then: Expression;
          readonly else: Expression;
        }
      /**
       * `value`, after which `holds` must not be 0. `holds` and the rule's expressions cost no cycles and
       * get no checks. They may share nodes with `value`, so walks do not enter them.
       */
      | {
          readonly kind: 'guarded';
          readonly value: Expression;
          readonly holds: Expression;
          readonly rule: Rule;
        }
    ));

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
    }
  /** Statements that print and change nothing outside them. They run forward even when the whole is undone. */
  | { readonly kind: 'block'; readonly body: Block };

export type Block = readonly Statement[];

/**
 * Lists of statements are flattened; hints and nested definitions are gone. Statements that share one span
 * object are parts of one statement of the source.
 */
export type Statement = { readonly span: Span } & (
  | {
      readonly kind: 'update';
      readonly target: Place;
      readonly operator: UpdateOperator;
      readonly value: Expression;
      /** For `+=` and `-=`, as in an expression. */
      readonly exact?: boolean;
    }
  /** The factor is not 0, a product fits a signed word, and a division is exact. */
  | {
      readonly kind: 'scale';
      readonly target: Place;
      readonly operator: '*=' | '/=';
      readonly value: Expression;
    }
  | { readonly kind: 'negate'; readonly target: Place }
  /** A word that is swapped with itself stays as it is, or is an `alias` if they must be `distinct`. */
  | { readonly kind: 'swap'; readonly left: Place; readonly right: Place; readonly distinct?: boolean }
  | { readonly kind: 'undo'; readonly body: Block }
  | { readonly kind: 'with'; readonly setup: Block; readonly body: Block }
  | { readonly kind: 'scope'; readonly variables: readonly Variable[]; readonly body: Block }
  | {
      readonly kind: 'let';
      readonly variable: Variable;
      readonly operator: '<-' | '+=' | '-=' | '^=';
      readonly value: Expression;
      readonly body: Block;
      /** Takes the place of `value` at the end. */
      readonly exit?: Expression;
      /** Where to report a failure at the end, if not at the statement. */
      readonly endSpan?: Span;
    }
  /**
   * `variable` is the address of `size` words of its own, which are 0 before and after the body, and
   * `length` is that size. The size is the same at both ends. A stack is one with `STACK_WORDS` words.
   */
  | {
      readonly kind: 'array';
      readonly variable: Variable;
      readonly length: Variable;
      readonly size: Expression;
      readonly body: Block;
      readonly endSpan?: Span;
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
      /**
       * What each round adds; 1 if absent. An inclusive loop must land on `limit`. Any other has a
       * positive number here, and runs for each value below `limit`.
       */
      readonly step?: Expression;
      /** An inclusive loop runs no times if `first` is one step beyond `limit`. */
      readonly mayBeEmpty?: boolean;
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
  | {
      readonly kind: 'assert';
      readonly condition: Expression;
      readonly text?: string;
      /** Set if it is one of the language's own. */
      readonly rule?: Rule;
      /** Set if it need be checked only when it runs as written, or only when it is undone. */
      readonly only?: 'forward' | 'backward';
    }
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
  /**
   * A call may reach one word by several names, which all see every change; only a statement that changes
   * the word and also reads it is an `alias`. Otherwise a call that changes such a word is one.
   */
  readonly allowsAliases?: boolean;
  /** The front end made this from that routine, for certain calls. It has the same name and span. */
  readonly versionOf?: Routine;
}

export interface CheckedProgram {
  readonly language: Language;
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
}

/** Gives a routine that compiled code calls, as for `*` and `/`. Throws if there is none of that name. */
export type Runtime = (name: string) => Routine;

export type StatementOf<Kind extends Statement['kind']> = Extract<Statement, { kind: Kind }>;

/** A node that its maker is still filling in. */
export type Draft<Node> = { -readonly [Key in keyof Node]: Node[Key] };

export const isWrittenZero = (expression: Expression): boolean =>
  expression.kind === 'number' && expression.value === 0;

export function isPlace(expression: Expression): expression is Place {
  switch (expression.kind) {
    case 'variable':
    case 'static':
    case 'dereference':
    case 'element':
      return true;
    case 'number':
    case 'unary':
    case 'binary':
    case 'conditional':
    case 'guarded':
      return false;
  }
}
