/** Drives Nearley over tokens that are already cut. All that leans on Nearley 2.20's inner workings is here. */
import nearley from 'nearley';
import compiled from '../../../../grammar/r.generated.js';
import type { Token } from '../../../../grammar/r-syntax.js';
import { narrower, type RulesByName } from './lookahead.js';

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

const allRules: RulesByName = nearley.Grammar.fromCompiled(compiled as nearley.CompiledRules).byName;
const rulesAt = narrower(allRules);

/**
 * Frees what the parse no longer needs. Nearley would `delete` the old column, which is slow, and would keep
 * every state of a long sequence, since each finished state points to those before it.
 */
function release(parser: nearley.Parser): void {
  const { table, current } = parser as unknown as { table: (Column | undefined)[]; current: number };
  if (current > 0) table[current - 1] = undefined;
  for (const state of table[current]!.states) if (state.isComplete) state.left = undefined;
}

const grammarOf = (start: string, byName: RulesByName): nearley.Grammar =>
  Object.assign(Object.create(nearley.Grammar.prototype), { start, byName });

function start(grammar: nearley.Grammar): Earley {
  let supply: () => Token | undefined;
  const lexer = {
    reset() {},
    save: () => ({}),
    formatError: () => '',
    next() {
      release(parser);
      return supply() as nearley.Token | undefined;
    },
  };
  const parser = new QuietParser(grammar, { lexer, keepHistory: true });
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

/** A parser that stops exactly at the first token that cannot come next. */
export const startEarley = (symbol: string): Earley => start(grammarOf(symbol, allRules));

/** Every parse of the tokens. This is several times as fast, but cannot say where a failure lies. */
export function parseWithLookahead(tokens: readonly Token[], symbol: string): unknown[] {
  const grammar = grammarOf(symbol, rulesAt(tokens, 0));
  const earley = start(grammar);
  let position = 0;
  const isAccepted = earley.feed(() => {
    // The rules are looked up afresh after each token.
    grammar.byName = rulesAt(tokens, position + 1);
    return tokens[position++];
  });
  return isAccepted ? earley.results() : [];
}
