/** The tree that r.ne builds: a program's forms, with names not yet looked up. */
import type { Span } from '../src/text/source.js';
import type { Operator } from '../simulator/formula.js';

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

/** `invalid` stands for a token or a form whose error has been reported already. */
export type Token =
  | Name
  | NumberToken
  | StringToken
  | OpenToken
  | TokenOf<'close'>
  | TokenOf<'operator'>
  | TokenOf<'option'>
  | TokenOf<'invalid'>;

export type BinaryOperator = Exclude<Operator, 'unsigned<' | 'unsigned>='> | '&&' | '||';

export type Expression = { readonly span: Span } & (
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'name'; readonly span: Name }
  | { readonly kind: 'unary'; readonly operator: '-' | '~' | '!'; readonly operand: Expression }
  | {
      readonly kind: 'binary';
      readonly operator: BinaryOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly kind: 'dereference'; readonly address: Expression }
  | { readonly kind: 'element'; readonly base: Expression; readonly index: Expression }
  | { readonly kind: 'address' | 'length'; readonly name: Name }
  | { readonly kind: 'invalid' }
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

export type Statement = { readonly span: Span } & (
  | {
      readonly kind: 'update';
      readonly target: Expression;
      readonly operator: '+=' | '-=' | '^=' | '<=<' | '>=>' | '<-' | '->';
      readonly value: Expression;
    }
  | { readonly kind: 'negate' | 'read'; readonly target: Expression }
  | { readonly kind: 'swap'; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'list' | 'undo'; readonly body: Block }
  | { readonly kind: 'with'; readonly setup: Statement; readonly body: Block }
  | { readonly kind: 'scope'; readonly names: readonly Name[]; readonly body: Block }
  | {
      readonly kind: 'let';
      readonly name: Name;
      readonly operator: '<-' | '<->' | '+=' | '-=' | '^=';
      readonly value: Expression;
      readonly body: Block;
    }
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
      readonly inclusive: boolean;
      readonly limit: Expression;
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
  | { readonly kind: 'assert'; readonly condition: Expression }
  | { readonly kind: 'declaration'; readonly declaration: Declaration }
  | { readonly kind: 'invalid' }
);
