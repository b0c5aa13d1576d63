/** The inverse of statements, as text. A comment stays with its statement, or at its end of a compound one. */
import { endsOperand } from '../parse/tokens.js';
import { firstWord, type Item, type Line, type Part, type Word } from './document.js';

/** Whether a call of this procedure is to change its direction. */
export type Flips = (procedure: string) => boolean;

const OPPOSITES: Readonly<Record<string, string>> = {
  '+=': '-=',
  '-=': '+=',
  '^=': '^=',
  '*=': '/=',
  '/=': '*=',
  call: 'uncall',
  uncall: 'call',
  push: 'pop',
  pop: 'push',
};

const keyword = (text: string): Word => ({ type: 'keyword', text });

const symbol = (text: string): Word => ({ type: 'symbol', text });

const opposite = (word: Word): Word => ({ ...word, text: OPPOSITES[word.text]! });

const isCode = ({ type }: Word): boolean => type !== 'comment';

const withWords = (line: Line, words: readonly Word[]): Line => ({ ...line, words });

function withHead(item: Item, change: (words: readonly Word[]) => readonly Word[]): Item {
  const [{ head, body }, ...others] = item.parts as [Part, ...Part[]];
  return { ...item, parts: [{ head: withWords(head, change(head.words)), body }, ...others] };
}

const withBodies = (item: Item, change: (body: readonly Item[]) => readonly Item[]): Item => ({
  ...item,
  parts: item.parts.map(({ head, body }) => ({ head, body: change(body) })),
});

function flipCall(item: Item, flips: Flips): Item {
  return withHead(item, ([direction, ...rest]) => [
    flips(rest.find(isCode)!.text) ? opposite(direction!) : direction!,
    ...rest,
  ]);
}

/** Turns round the calls that `flips` picks, and nothing else. */
export function flipCalls(item: Item, flips: Flips): Item {
  if (['call', 'uncall'].includes(firstWord(item))) return flipCall(item, flips);
  return withBodies(item, (body) => body.map((inner) => flipCalls(inner, flips)));
}

/** Whether there is an operator between two operands, outside any brackets. */
function isOperation(words: readonly Word[]): boolean {
  let depth = 0;
  return words.filter(isCode).some((word, index, code) => {
    depth += Number(/^[([]$/.test(word.text)) - Number(/^[)\]]$/.test(word.text));
    return (
      depth === 0 &&
      (word.text === '?' || (word.type === 'binary' && index > 0 && endsOperand(code[index - 1]!)))
    );
  });
}

const isOne = (words: readonly Word[]): boolean => words.length === 1 && words[0]!.text === '1';

const isEnclosed = (words: readonly Word[]): boolean => words[0]?.text === '(' && words.at(-1)!.text === ')';

/** A `1` that is written out gets parentheses too, since `by -1` stands for the step that is left out. */
const needsParentheses = (step: readonly Word[]): boolean =>
  isOperation(step) || isOne(step) || (isEnclosed(step) && needsParentheses(step.slice(1, -1)));

/** The step of the inverse, from which the step as written can be had back. Nothing means 1. */
function oppositeStep(step: readonly Word[]): readonly Word[] {
  const minus: Word = { type: 'binary', text: '-' };
  if (step.length === 0) return [minus, { type: 'number', text: '1' }];
  if (needsParentheses(step)) return [minus, symbol('('), ...step, symbol(')')];
  if (step[0]!.text !== '-') return [minus, ...step];
  const rest = step.slice(1);
  if (isOne(rest)) return [];
  return needsParentheses(rest) ? rest.slice(1, -1) : rest;
}

function reverseRange(words: readonly Word[]): Word[] {
  const positionOf = (text: string) => words.findIndex((word) => word.text === text);
  const [equals, by, to] = [positionOf('='), positionOf('by'), positionOf('to')];
  const [first, last] = [words.slice(equals + 1, by < 0 ? to : by), words.slice(to + 1)];
  const step = oppositeStep(by < 0 ? [] : words.slice(by + 1, to));
  const middle = step.length > 0 ? [keyword('by'), ...step] : [];
  return [...words.slice(0, equals + 1), ...last, ...middle, words[to]!, ...first];
}

/** Exchanges what follows the opening word with what follows the closing one. */
function exchangeEnds(item: Item): Item {
  const [opener, ...opening] = item.parts[0]!.head.words;
  const [closer, ...closing] = item.close!.words;
  const then = opener!.text === 'if' ? opening.splice(-1) : [];
  return {
    ...withHead(item, () => [opener!, ...closing, ...then]),
    close: withWords(item.close!, [closer!, ...opening]),
  };
}

export function invertItem(item: Item, flips: Flips): Item {
  const word = firstWord(item);
  const inside = withBodies(item, (body) => invertBlock(body, flips));
  if (word === 'if' || word === 'from' || word === 'local') return exchangeEnds(inside);
  if (word === 'iterate') return withHead(inside, reverseRange);
  if (word === 'call' || word === 'uncall') return flipCall(item, flips);
  const changes = ({ type, text }: Word) => type === 'update' || text === 'push' || text === 'pop';
  return withHead(inside, (words) => words.map((each) => (changes(each) ? opposite(each) : each)));
}

const lastsToEnd = (item: Item): boolean => ['ancilla', 'constant'].includes(firstWord(item));

/** An `ancilla` or a `constant` that comes after other statements must end before their inverses start. */
function asLocal({ hasGap, parts }: Item, body: readonly Item[]): Item {
  const { head } = parts[0]!;
  const declaration = head.words.slice(1);
  return {
    hasGap,
    parts: [{ head: withWords(head, [keyword('local'), ...declaration]), body }],
    close: { above: [], words: [keyword('delocal'), ...declaration.filter(isCode)], tail: [] },
  };
}

function invertBlock(block: readonly Item[], flips: Flips): Item[] {
  const firstStatement = block.findIndex((item) => !lastsToEnd(item));
  const start = firstStatement < 0 ? block.length : firstStatement;
  const nested = block.findIndex((item, index) => index > start && lastsToEnd(item));
  const items =
    nested < 0
      ? block.slice(start)
      : [...block.slice(start, nested), asLocal(block[nested]!, block.slice(nested + 1))];
  // The blank lines stay between the same two statements.
  const inverses = items.map((item, index) => ({
    ...invertItem(item, flips),
    hasGap: (items[index + 1] ?? items[0]!).hasGap,
  }));
  return [...block.slice(0, start), ...inverses.reverse()];
}
