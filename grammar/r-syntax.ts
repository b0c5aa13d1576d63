/** The tree that r.ne builds: a program's forms, with names not yet looked up. */
import type { Span } from '../src/text/source.js';

interface TokenOf<Type extends string> extends Span {
  readonly type: Type;
  /** What the grammar's quoted words are compared with: for a name, its case-folded spelling. */
  readonly text: string;
}

export type Name = TokenOf<'name'>;
export type NumberToken = TokenOf<'number'> & { readonly value: number };
export type StringToken = TokenOf<'string'> & { readonly value: string };

/** An opening parenthesis spans its whole form, which is `size` tokens long. */
export type OpenToken = TokenOf<'open'> & { readonly size: number };

/** Stands for a word or a form whose error has been reported already. */
export type InvalidToken = TokenOf<'invalid'> & {
  /** What it stands for, if those were tokens. */
  readonly skipped?: readonly Token[];
  /** A string or comment that never ends. What follows it may have been cut wrongly. */
  readonly isUnclosed?: true;
};

/** An operator that stands between two values and gives a value. */
export type BinaryToken = TokenOf<'binary'>;

export type Token =
  | Name
  | NumberToken
  | StringToken
  | OpenToken
  | TokenOf<'close'>
  | BinaryToken
  | TokenOf<'operator'>
  | TokenOf<'option'>
  | InvalidToken;

/** One more operation, on all that stands before it. */
export interface Link {
  readonly operator: BinaryToken;
  readonly operand: Expression;
}

export type Expression = { readonly span: Span } & (
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'name'; readonly span: Name }
  | { readonly kind: 'unary'; readonly operator: '-' | '~' | '!'; readonly operand: Expression }
  /** `(a + b)` has one link, and `(a + b - c)` two. */
  | { readonly kind: 'infix'; readonly first: Expression; readonly links: readonly Link[] }
  | { readonly kind: 'dereference'; readonly address: Expression }
  | { readonly kind: 'element'; readonly base: Expression; readonly index: Expression }
  | { readonly kind: 'address'; readonly name: Name }
  /** A use of a `deffun`, or of `length`. */
  | { readonly kind: 'apply'; readonly name: Name; readonly args: readonly Expression[] }
  | { readonly kind: 'invalid'; readonly span: InvalidToken }
);

export interface Text {
  readonly kind: 'text';
  readonly span: Span;
  readonly value: string;
}

export type NumberStyle = 'signed' | 'unsigned' | 'hex' | 'raw';

export type Block = readonly Statement[];

export type Definition = { readonly span: Span; readonly name: Name } & (
  | {
      readonly kind: 'defmain' | 'defsub' | 'deftest';
      readonly parameters: readonly Name[];
      readonly body: Block;
    }
  | { readonly kind: 'defextern'; readonly parameters: readonly Name[]; readonly path: Text }
  | { readonly kind: 'deffun'; readonly parameters: readonly Name[]; readonly value: Expression }
  | { readonly kind: 'defconst'; readonly value: Expression }
  | { readonly kind: 'defword' | 'defarray'; readonly values: readonly Expression[] }
  | { readonly kind: 'defspace'; readonly length: Expression }
  | { readonly kind: 'defstring'; readonly text: Text; readonly length?: Expression }
  | { readonly kind: 'defembed'; readonly path: Text }
);

export interface Include {
  readonly kind: 'include';
  readonly span: Span;
  readonly path: Text;
}

export type Declaration = Definition | Include;

/** An entry of a `scope`. With a length, it is an array. */
export interface Local {
  readonly span: Span;
  readonly name: Name;
  readonly length?: Expression;
}

export interface Binding {
  readonly span: Span;
  readonly name: Name;
  readonly operator: '<-' | '<->' | '+=' | '-=' | '^=';
  readonly value: Expression;
}

export type Statement = { readonly span: Span } & (
  | {
      readonly kind: 'update';
      readonly target: Expression;
      readonly operator: '+=' | '-=' | '^=' | '*=' | '/=' | '<=<' | '>=>' | '<-' | '->';
      readonly value: Expression;
    }
  | { readonly kind: 'negate' | 'read'; readonly target: Expression }
  | { readonly kind: 'swap'; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'list'; readonly body: Block }
  | { readonly kind: 'undo'; readonly body: Block }
  | { readonly kind: 'with'; readonly setup: Statement; readonly body: Block }
  | { readonly kind: 'scope'; readonly locals: readonly Local[]; readonly body: Block }
  | { readonly kind: 'let'; readonly bindings: readonly Binding[]; readonly body: Block }
  | { readonly kind: 'register'; readonly names: readonly Name[] }
  | {
      readonly kind: 'if';
      readonly condition: Expression;
      readonly then: Block;
      readonly else: Block;
      readonly exit: Expression | null;
    }
  | {
      readonly kind: 'for';
      readonly name: Name;
      readonly first: Expression;
      readonly reach: 'to' | 'downto' | 'until';
      readonly limit: Expression;
      readonly step: Expression | null;
      readonly body: Block;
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
      readonly reversed: boolean;
      readonly name: Name;
      readonly args: readonly Expression[];
    }
  /** With no `style`, the value may turn out to name a `defstring`. */
  | {
      readonly kind: 'print';
      readonly value?: Expression | Text;
      readonly style?: NumberStyle;
      readonly lineBreak?: true;
    }
  | { readonly kind: 'printf'; readonly format: Text; readonly args: readonly (Expression | Text)[] }
  | { readonly kind: 'assert'; readonly condition: Expression; readonly text: Text | null }
  | { readonly kind: 'declaration'; readonly declaration: Declaration }
  | { readonly kind: 'invalid'; readonly span: InvalidToken }
);
