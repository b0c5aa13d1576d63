/** Formats and inverts Janus source. */
import type { Token } from '../../../../grammar/janus-syntax.js';
import type { Rewriter } from '../../../model/language.js';
import { MAX_DIAGNOSTICS, MAX_NESTING, MAX_SOURCE_SIZE } from '../../../model/limits.js';
import { CompileError } from '../../../text/diagnostic.js';
import { quote, Report } from '../../../text/report.js';
import type { SourceFile } from '../../../text/source.js';
import { didYouMean } from '../../../text/suggest.js';
import { usageError } from '../../../text/usage-error.js';
import { janus } from '../language.js';
import { clausesOf, outlineOf, type Node } from '../parse/outline.js';
import { parseFile } from '../parse/parse.js';
import { isStatement } from '../parse/repair.js';
import { foldName, readCode, refuseNesting } from '../parse/tokens.js';
import { firstWord, readDocument, type Item } from './document.js';
import { flipCalls, invertItem } from './invert.js';
import { printDocument } from './print.js';

function format(source: SourceFile): string {
  const report = new Report(MAX_DIAGNOSTICS);
  parseFile(source, report);
  report.throwIfErrors();
  const { tooDeep } = outlineOf(clausesOf(readCode(source, report)), MAX_NESTING + 1);
  if (tooDeep) refuseNesting(tooDeep.tokens[0]!, report);
  return printDocument(readDocument(source));
}

const nameOf = ({ node }: Item): string => node!.sections[0]!.head.tokens[1]!.text;

/**
 * `main` stays as it is written, so it runs the inverses. Every other procedure keeps its meaning, or gets the
 * inverse one: a call turns round if its statement is inverted, and again if its callee is.
 */
const invert: Rewriter['invert'] = (source, { sub, ...options } = {}) => {
  const { errors } = janus.analyse(source.text, { ...options, file: source.name, requireMain: false });
  if (errors.length > 0) throw new CompileError(errors);
  const document = readDocument(source);
  const names = document.items.map(nameOf).filter((name) => name !== 'main');
  if (sub === 'main') throw usageError('`main` cannot be inverted, since it cannot be called');
  if (sub !== undefined && !names.map(foldName).includes(foldName(sub)))
    throw usageError(`there is no procedure ${quote(sub)}`, didYouMean(sub, names));
  const isInverted = (name: string) => sub === undefined || foldName(name) === foldName(sub);
  const items = document.items.map((item) => {
    if (nameOf(item) === 'main') return item;
    return isInverted(nameOf(item))
      ? invertItem(item, (callee) => !isInverted(callee))
      : flipCalls(item, isInverted);
  });
  return printDocument({ ...document, items });
};

function tokensOf({ sections, close }: Node): Token[] {
  return [
    ...sections.flatMap(({ head, body }) => [...head.tokens, ...body.flatMap(tokensOf)]),
    ...(close?.tokens ?? []),
  ];
}

function endOf({ sections, close }: Node): number {
  const { head, body } = sections.at(-1)!;
  return close || body.length === 0 ? (close ?? head).tokens.at(-1)!.end : endOf(body.at(-1)!);
}

const startOf = ({ sections }: Node): number => sections[0]!.head.tokens[0]!.start;

function innermost(items: readonly Item[], offset: number): Item | undefined {
  const item = items.findLast(({ node }) => startOf(node!) <= offset);
  if (!item || offset > endOf(item.node!)) return undefined;
  return (
    innermost(
      item.parts.flatMap(({ body }) => body),
      offset,
    ) ?? item
  );
}

const inverseAt: Rewriter['inverseAt'] = (source, offset) => {
  const item =
    source.text.length > MAX_SOURCE_SIZE ? undefined : innermost(readDocument(source).items, offset);
  if (!item || ['procedure', 'int', 'stack', 'constant', 'ancilla'].includes(firstWord(item)))
    return undefined;
  if (!isStatement(tokensOf(item.node!))) return undefined;
  const { parts, ...inverse } = invertItem(item, () => true);
  const bare = parts.map((part, index) =>
    index > 0 ? part : { ...part, head: { ...part.head, above: [], tail: [] } },
  );
  const text = printDocument({ items: [{ ...inverse, parts: bare }], last: [] });
  return { start: startOf(item.node!), end: endOf(item.node!), inverse: text.trimEnd() };
};

export const janusRewriter: Rewriter = { format, invert, inverseAt };
