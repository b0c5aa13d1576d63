/** Drives Nearley over tokens that are already cut. All that leans on Nearley 2.20's inner workings is here. */
import nearley from 'nearley';
import compiled from '../../../../grammar/janus.generated.js';
import type { Token } from '../../../../grammar/janus-syntax.js';

export type Start = 'procedure' | 'expression';

export type Outcome =
  /** Every parse. The grammar is unambiguous, so there is one. */
  | { readonly results: readonly unknown[] }
  /** The first token that cannot come next, which is past the last if they end too soon, and what could. */
  | { readonly at: number; readonly expected: ReadonlySet<string> };

interface Terminal {
  readonly literal?: string;
  readonly type?: string;
}

type GrammarSymbol = Terminal | string;

type RulesByName = Record<string, nearley.Rule[]>;

interface State {
  readonly rule: nearley.Rule;
  readonly dot: number;
  readonly isComplete: boolean;
  left?: unknown;
}

interface Column {
  readonly states: readonly State[];
}

const REFUSED = new Error('the token cannot come next');

let allRules: RulesByName | undefined;

const rules = (): RulesByName =>
  (allRules ??= nearley.Grammar.fromCompiled(compiled as nearley.CompiledRules).byName);

/** Whether a rule can match nothing, or something that starts with the token. */
function isViable(rule: nearley.Rule, token: Token | undefined): boolean {
  const [first] = rule.symbols as GrammarSymbol[];
  if (first === undefined || first === rule.name) return true;
  if (typeof first !== 'string')
    return first.type ? first.type === token?.type : first.literal === token?.text;
  return rules()[first]!.some((inner) => inner.symbols[0] !== first && isViable(inner, token));
}

const narrowed = new Map<string | undefined, RulesByName>();

/** Most of Nearley's work is to predict rules that the next token rules out, so it is not shown those. */
function rulesBefore(token: Token | undefined): RulesByName {
  const isOpenClass = token?.type === 'name' || token?.type === 'number' || token?.type === 'string';
  const key = isOpenClass || token?.type === 'bad' || token?.type === 'invalid' ? token.type : token?.text;
  let found = narrowed.get(key);
  if (!found) {
    const entries = Object.entries(rules()).map(([name, all]) => [
      name,
      all.filter((rule) => isViable(rule, token)),
    ]);
    narrowed.set(key, (found = Object.fromEntries(entries) as RulesByName));
  }
  return found;
}

function expectedIn({ states }: Column): Set<string> {
  const expected = new Set<string>();
  for (const { rule, dot, isComplete } of states) {
    if (isComplete || dot === 0) continue;
    const symbol = rule.symbols[dot] as GrammarSymbol;
    expected.add(typeof symbol === 'string' ? symbol : (symbol.literal ?? `%${symbol.type}`));
  }
  return expected;
}

export function parseTokens(tokens: readonly Token[], start: Start): Outcome {
  const grammar: nearley.Grammar = Object.create(nearley.Grammar.prototype);
  Object.assign(grammar, { start, byName: rulesBefore(tokens[0]) });
  let fed = 0;
  const next = () => {
    // Frees what the parse no longer needs: each finished state points to all those before it.
    if (fed > 0) table[fed - 1] = undefined;
    for (const state of table[fed]!.states) if (state.isComplete) state.left = undefined;
    grammar.byName = rulesBefore(tokens[fed + 1]);
    return tokens[fed++];
  };
  const lexer = { next, reset() {}, save: () => ({}), formatError: () => '' } as unknown as nearley.Lexer;
  const parser = new nearley.Parser(grammar, { lexer, keepHistory: true });
  const { table } = parser as unknown as { table: (Column | undefined)[] };
  // Nearley would build a long message for a refused token, which is slow and means nothing to a user.
  Object.assign(parser, {
    reportError() {
      throw REFUSED;
    },
  });
  try {
    const { results } = parser.feed('');
    if (results.length > 0) return { results };
  } catch (error) {
    if (error !== REFUSED) throw error;
  }
  return { at: fed - 1, expected: expectedIn(table[fed - 1]!) };
}
