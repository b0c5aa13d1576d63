/**
 * At each `(` Nearley predicts every kind of form, which is most of its work. This narrows the grammar to the
 * rules that fit the next token and, if that opens a form, the form's first two elements.
 */
import type nearley from 'nearley';
import type { Token } from '../../../../grammar/r-syntax.js';
import { sizeOf } from './forms.js';

export type RulesByName = Record<string, nearley.Rule[]>;

type Terminal = { readonly literal?: string; readonly type?: string };
type Part = Terminal | string;
type Lookahead = readonly [next?: Token, first?: Token, second?: Token];

const matches = ({ type, literal }: Terminal, token?: Token): boolean =>
  type ? type === token?.type : literal === token?.text;

const opensForm = (part?: Part): boolean => typeof part === 'object' && part.literal === '(';

function memoised<Result>(compute: (name: string) => Result): (name: string) => Result {
  const known = new Map<string, Result>();
  return (name) => known.get(name) ?? known.set(name, compute(name)).get(name)!;
}

export function narrower(all: RulesByName): (tokens: readonly Token[], position: number) => RulesByName {
  const isNullable: (name: string) => boolean = memoised((name) =>
    all[name]!.some(({ symbols }) =>
      symbols.every((part) => typeof part === 'string' && part !== name && isNullable(part)),
    ),
  );

  /** The terminals that can begin these parts of a rule for `within`. */
  function startsOf(parts: readonly Part[], within?: string): Terminal[] {
    const [part] = parts;
    if (typeof part !== 'string') return part ? [part] : [];
    return [
      ...(part === within ? [] : firstSet(part)),
      ...(isNullable(part) ? startsOf(parts.slice(1), within) : []),
    ];
  }

  const firstSet: (name: string) => Terminal[] = memoised((name) => {
    const starts = all[name]!.flatMap(({ symbols }) => startsOf(symbols, name));
    return [
      ...new Map(starts.map((terminal) => [terminal.literal ?? `%${terminal.type}`, terminal])).values(),
    ];
  });

  /** Whether a part always stands for exactly one word or form. */
  const isOneElement = (part: Part): boolean =>
    typeof part === 'string' ? isOneElementRule(part) : !opensForm(part);
  const isOneElementRule: (name: string) => boolean = memoised((name) =>
    all[name]!.every(
      ({ symbols }) => opensForm(symbols[0]) || (symbols.length === 1 && isOneElement(symbols[0])),
    ),
  );

  /** For a rule that is a form: what its first element can start with, and its second if that is known. */
  const elementStarts = new Map<nearley.Rule, Terminal[][]>();
  function fitsForm(rule: nearley.Rule, [, ...elements]: Lookahead): boolean {
    if (!elementStarts.has(rule)) {
      const known = isOneElement(rule.symbols[1]) ? [1, 2] : [1];
      elementStarts.set(
        rule,
        known.map((index) => startsOf(rule.symbols.slice(index))),
      );
    }
    return elementStarts
      .get(rule)!
      .every((starts, index) => starts.some((start) => matches(start, elements[index])));
  }

  /** Nearley asks for few of the names, so each is narrowed when it is first asked for. */
  function narrowed(lookahead: Lookahead): RulesByName {
    const fits = (rule: nearley.Rule): boolean => {
      const part = rule.symbols[0] as Part | undefined;
      if (part === undefined) return true;
      if (part === rule.name)
        return isNullable(rule.name) || firstSet(rule.name).some((start) => matches(start, lookahead[0]));
      if (typeof part === 'string') return rulesFor(part).length > 0;
      return matches(part, lookahead[0]) && (!opensForm(part) || fitsForm(rule, lookahead));
    };
    const rulesFor: (name: string) => nearley.Rule[] = memoised((name) => all[name]!.filter(fits));
    return new Proxy(all, { get: (_, name: string) => rulesFor(name) });
  }

  const classes = new Map<string | undefined, number>();
  for (const { symbols } of Object.values(all).flat()) {
    for (const { literal } of symbols as Terminal[])
      if (literal && !classes.has(literal)) classes.set(literal, classes.size);
  }
  /** A small number that is the same for tokens that the grammar cannot tell apart. */
  function classOf(token?: Token): number {
    const key = token && (classes.has(token.text) ? token.text : `%${token.type}`);
    return classes.get(key) ?? classes.set(key, classes.size).get(key)!;
  }

  const cache = new Map<number, RulesByName>();
  return (tokens, position) => {
    const next = tokens[position];
    const first = next?.type === 'open' ? tokens[position + 1] : undefined;
    const second = first && tokens[position + 1 + sizeOf(first)];
    const key = classOf(next) | (classOf(first) << 8) | (classOf(second) << 16);
    return cache.get(key) ?? cache.set(key, narrowed([next, first, second])).get(key)!;
  };
}
