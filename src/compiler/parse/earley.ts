/** Drives Nearley over tokens that are already cut. All that leans on Nearley 2.20's inner workings is here. */
import nearley from 'nearley';
import compiled from '../../../grammar/r.generated.js';
import type { Token } from '../../../grammar/syntax.js';

/** The parser's state between two tokens. */
export interface Column {
  /** The nonterminals that may start here. */
  readonly wants: Readonly<Record<string, unknown>>;
  readonly states: readonly { readonly isComplete: boolean; left?: unknown }[];
}

export interface Earley {
  /** Feeds the tokens that `next` gives. False if one of them, the last given, could not come next. */
  feed(next: () => Token | undefined): boolean;
  column(): Column;
  rewind(column: Column): void;
  /** Every complete parse of what has been fed. */
  results(): unknown[];
}

const REFUSED = new Error('the token cannot come next');

/** Nearley would build a long message for a refused token, which is slow and means nothing to a user. */
class QuietParser extends nearley.Parser {
  reportError(): never {
    throw REFUSED;
  }
}

const rules = nearley.Grammar.fromCompiled(compiled as nearley.CompiledRules).rules;

export function startEarley(start: string): Earley {
  const grammar = Object.assign(Object.create(nearley.Grammar.prototype), new nearley.Grammar(rules), {
    start,
  });
  let supply: () => Token | undefined;
  const lexer = {
    reset() {},
    save: () => ({}),
    formatError: () => '',
    next: () => supply() as nearley.Token | undefined,
  };
  const parser = new QuietParser(grammar, { lexer });
  return {
    feed(next) {
      supply = next;
      try {
        parser.feed('');
        return true;
      } catch (error) {
        if (error === REFUSED) return false;
        throw error;
      }
    },
    column: () => parser.save() as unknown as Column,
    rewind: (column) => parser.restore(column as never),
    results: () => parser.finish(),
  };
}
