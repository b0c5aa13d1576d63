/** Completion and signatures. They go by the tokens before the cursor, since what is being typed seldom parses. */
import { CompletionItemKind, type CompletionItem, type SignatureHelp } from 'vscode-languageserver';
import { printable } from '../../text/printable.js';
import type { Token } from '../../text/token.js';
import { describeName } from './hover.js';
import { PAL_WORDS } from './instructions.js';
import type { Markup } from './markup.js';
import { parameterList, parameterSeparator } from './names.js';
import { rangeOf, touches } from './positions.js';
import { languageIn, tokensIn, type Name, type NameKind, type View } from './reading.js';

const CALL_WORDS = new Set(['call', 'rcall', 'uncall']);

const ITEM_KINDS: Record<NameKind, CompletionItemKind> = {
  routine: CompletionItemKind.Function,
  function: CompletionItemKind.Function,
  test: CompletionItemKind.Method,
  data: CompletionItemKind.Field,
  constant: CompletionItemKind.Constant,
  parameter: CompletionItemKind.Variable,
  local: CompletionItemKind.Variable,
  label: CompletionItemKind.Reference,
};

function wordIn(view: View, token: Token | undefined): string {
  const text = token ? view.source.text.slice(token.start, token.end) : '';
  return languageIn(view)?.foldName(text) ?? text;
}

const codeBefore = (view: View, offset: number): Token[] =>
  tokensIn(view).filter(({ kind, start }) => kind !== 'comment' && start < offset);

const isCallable = ({ kind, routine }: Name): boolean => kind === 'routine' && routine?.kind !== 'main';

function isInsideText(view: View, offset: number): boolean {
  const token = tokensIn(view).find(({ start, end }) => start < offset && offset <= end);
  return token?.kind === 'comment' || (token?.kind === 'string' && offset < token.end);
}

/** Nothing closes a Janus procedure, so what is typed after its last whole statement is still inside it. */
function withinProcedure({ reading }: View, offset: number): number {
  const procedure = reading
    .names()
    .findLast(({ kind, extent }) => kind === 'routine' && extent.start <= offset);
  return Math.min(offset, procedure?.extent.end ?? offset);
}

export function completions(view: View, offset: number): CompletionItem[] {
  if (isInsideText(view, offset)) return [];
  const { source } = view;
  const before = codeBefore(view, offset);
  const last = before.at(-1);
  const isTyping = last !== undefined && last.end >= offset && /^[\p{L}_.]/u.test(wordIn(view, last));
  const range = rangeOf({ source, start: isTyping ? last.start : offset, end: offset });
  const item = (label: string, kind: CompletionItemKind) => ({
    label,
    kind,
    textEdit: { range, newText: label },
  });
  const wantsRoutine = CALL_WORDS.has(wordIn(view, before.at(isTyping ? -2 : -1)));

  const place = view.kind === 'janus' ? withinProcedure(view, offset) : offset;
  const visible = view.reading.names().filter((name) => {
    if (name.kind === 'routine' || name.kind === 'test' || wantsRoutine)
      return wantsRoutine && isCallable(name);
    return !touches(name.span, source, offset) && (!name.visibleIn || touches(name.visibleIn, source, place));
  });
  const names = visible.map((name) => ({
    ...item(printable(name.name), ITEM_KINDS[name.kind]),
    detail: parameterList(view, name) ?? name.kind,
    sortText: `${name.visibleIn ? 0 : name.span.source.isLibrary ? 2 : 1}${name.name}`,
  }));
  const keywords = wantsRoutine ? [] : (languageIn(view)?.keywords ?? PAL_WORDS);
  return [...names, ...keywords.map((keyword) => item(keyword, CompletionItemKind.Keyword))];
}

/** Each parenthesis that is open at the cursor, innermost first, with the tokens that stand directly in it. */
function* openLists(view: View, before: readonly Token[]) {
  let items: Token[] = [];
  const closers: Token[] = [];
  for (let at = before.length - 1; at >= 0; at--) {
    const token = before[at]!;
    const word = wordIn(view, token);
    if (word !== '(' && closers.length === 0) items.push(token);
    if (word === ')') closers.push(token);
    if (word !== '(' || closers.pop()) continue;
    yield { previous: before[at - 1], items: items.reverse() };
    items = [{ ...token, end: Infinity }];
  }
}

/** The callee's token and the argument's index, in `(call f a b)`, `(f a b)` or `f(a, b)`. */
function callIn(view: View, previous: Token | undefined, items: readonly Token[], offset: number) {
  if (view.kind !== 'r') {
    return {
      callee: previous,
      index: items.filter((token) => token.end === token.start + 1 && wordIn(view, token) === ',').length,
    };
  }
  const isCall = items[0]?.kind === 'keyword' && CALL_WORDS.has(wordIn(view, items[0]));
  const [callee, ...args] = isCall ? items.slice(1) : items;
  return { callee, index: args.filter(({ end }) => end < offset).length, isFunction: !isCall };
}

export function signatureAt(view: View, offset: number, markup: Markup): SignatureHelp | null {
  if (isInsideText(view, offset)) return null;
  const callables = view.reading.names().filter((name) => isCallable(name) || name.kind === 'function');
  const byName = new Map(callables.map((name) => [languageIn(view)?.foldName(name.name), name]));
  for (const { previous, items } of openLists(view, codeBefore(view, offset))) {
    const { callee, index, isFunction = false } = callIn(view, previous, items, offset);
    const name = callee?.kind === 'name' ? byName.get(wordIn(view, callee)) : undefined;
    if (!name?.parameters || isFunction !== (name.kind === 'function')) continue;
    let start = name.name.length + 1;
    const parameters = name.parameters.map(({ length }) => {
      const label: [number, number] = [start, start + length];
      start += length + parameterSeparator(view).length;
      return { label };
    });
    const label =
      view.kind === 'r' ? [name.name, ...name.parameters].join(' ') : name.name + parameterList(view, name);
    const signature = { label, parameters, documentation: describeName(view, name, markup) };
    return { signatures: [signature], activeSignature: 0, activeParameter: index };
  }
  return null;
}
