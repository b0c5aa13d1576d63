/**
 * At the start of each statement Nearley predicts every kind of statement, which is most of its work.
 * This narrows the grammar to the rules that can begin with the next two tokens.
 */
import type nearley from 'nearley';
import type { Token } from '../../../../grammar/r-syntax.js';

export type RulesByName = Record<string, nearley.Rule[]>;

type Terminal = { readonly literal?: string; readonly type?: string };

function canBegin(rule: nearley.Rule, tokens: readonly (Token | undefined)[], all: RulesByName): boolean {
  for (const [index, token] of tokens.entries()) {
    const symbol = rule.symbols[index] as Terminal | string | undefined;
    if (symbol === undefined || (symbol === rule.name && index === 0)) return true;
    if (typeof symbol === 'string')
      return all[symbol]!.some((inner) => canBegin(inner, tokens.slice(index), all));
    if (symbol.type ? symbol.type !== token?.type : symbol.literal !== token?.text) return false;
  }
  return true;
}

export function narrower(all: RulesByName): (first?: Token, second?: Token) => RulesByName {
  const terminals = Object.values(all).flatMap((rules) =>
    rules.flatMap(({ symbols }) => symbols as Terminal[]),
  );
  const literals = new Set(terminals.map(({ literal }) => literal));
  const classOf = (token?: Token) => (literals.has(token?.text) ? token?.text : token?.type);
  const cache = new Map<string | undefined, Map<string | undefined, RulesByName>>();
  return (first, second) => {
    const [firstClass, secondClass] = [classOf(first), classOf(second)];
    const row = cache.get(firstClass) ?? cache.set(firstClass, new Map()).get(firstClass)!;
    if (!row.has(secondClass)) {
      const viable = (rules: nearley.Rule[]) => rules.filter((rule) => canBegin(rule, [first, second], all));
      row.set(
        secondClass,
        Object.fromEntries(Object.entries(all).map(([name, rules]) => [name, viable(rules)])),
      );
    }
    return row.get(secondClass)!;
  };
}
