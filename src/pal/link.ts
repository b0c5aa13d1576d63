import type { Image } from '../../simulator/image.js';
import { decode, type Instruction } from '../../simulator/instructions.js';
import { CompileError, diagnosticAt, type Diagnostic, type DiagnosticDetails } from '../text/diagnostic.js';
import { quote } from '../text/report.js';
import { spanLine, spanText, type Span } from '../text/source.js';
import { suggest } from '../text/suggest.js';
import { MAX_PAL_DIAGNOSTICS } from './limits.js';
import type { Item, Listing, Operand } from './listing.js';

export interface LinkedImage extends Image {
  /** For each address, where the text had its instruction or word. */
  readonly spans: readonly (Span | undefined)[];
  readonly warnings: readonly Diagnostic[];
}

/** Looking for a close label takes a pass over them all, so only the first few errors get one. */
const MAX_SUGGESTIONS = 5;

/** The addresses that an item fills. */
export function itemSize(item: Item): number {
  if (item.kind === 'words') return item.values.length;
  return item.kind === 'instruction' || item.kind === 'word' ? 1 : 0;
}

/** Only text can be at fault: a listing without spans was made by the compiler, which must get it right. */
function report(
  into: Diagnostic[],
  span: Span | undefined,
  code: string,
  message: string,
  details: DiagnosticDetails,
): void {
  if (!span) throw new Error(`bad listing: ${message}`);
  if (into.length < MAX_PAL_DIAGNOSTICS) into.push(diagnosticAt(span, code, message, details));
}

function narrowed(span: Span, word: string): Span {
  const start = span.start + spanText(span).lastIndexOf(word);
  return start < span.start ? span : { source: span.source, start, end: start + word.length };
}

function placeLabels(
  items: readonly Item[],
  errors: Diagnostic[],
): { labels: Map<string, number>; size: number } {
  const labels = new Map<string, number>();
  let size = 0;
  for (const item of items) {
    size += itemSize(item);
    if (item.kind !== 'label') continue;
    if (!labels.has(item.name)) labels.set(item.name, size);
    else if (errors.length < MAX_PAL_DIAGNOSTICS) {
      const first = items.find((other) => other.kind === 'label' && other.name === item.name)?.span;
      const notes = first ? [`the first is on line ${spanLine(first)}`] : [];
      report(errors, item.span, 'duplicate-label', `there are two labels ${quote(item.name)}`, { notes });
    }
  }
  return { labels, size };
}

function labelAdvice(name: string, labels: ReadonlyMap<string, number>): DiagnosticDetails {
  const names = [...labels.keys()];
  const otherCase = names.find((label) => label.toLowerCase() === name.toLowerCase());
  if (otherCase)
    return {
      suggestion: `did you mean ${quote(otherCase)}? Letter case matters in labels`,
      replacement: otherCase,
    };
  if (labels.has(name.replace(/[+-]\w+$/, ''))) return { suggestion: 'PAL has no arithmetic on labels' };
  const close = suggest(name, names);
  return close ? { suggestion: `did you mean ${quote(close)}?`, replacement: close } : {};
}

/** Gives labels their addresses. Throws a `CompileError` for those that are unknown or defined twice. */
export function link({ items, start, startSpan }: Listing): LinkedImage {
  const errors: Diagnostic[] = [];
  const warnings: Diagnostic[] = [];
  const { labels, size } = placeLabels(items, errors);

  function valueOf(operand: Operand, span: Span | undefined): number {
    if (operand.kind === 'register') return operand.index;
    if (operand.kind === 'number') return operand.value | 0;
    const { name, negated } = operand;
    const address = labels.get(name);
    if (address !== undefined) return negated ? -address | 0 : address;
    const advice = errors.length < MAX_SUGGESTIONS ? labelAdvice(name, labels) : {};
    report(errors, span && narrowed(span, name), 'unknown-label', `there is no label ${quote(name)}`, advice);
    return 0;
  }

  const startAddress = start ? valueOf(start, startSpan) : 0;
  const code = new Array<Instruction | undefined>(size).fill(undefined);
  const spans = new Array<Span | undefined>(size).fill(undefined);
  const data = new Int32Array(size);
  let address = 0;
  for (const item of items) {
    const { span } = item;
    if (item.kind === 'words') data.set(item.values, address);
    if (item.kind === 'word') data[address] = valueOf(item.value, span);
    if (item.kind === 'instruction') {
      const { mnemonic, kind, changed } = (code[address] = decode(
        item.mnemonic,
        item.operands.map((operand) => valueOf(operand, span)),
      ));
      if (kind === 'nothing' && span) {
        const message = `this \`${mnemonic}\` does nothing: changing $${changed} by its own value would destroy information`;
        report(warnings, span, 'no-effect', message, { severity: 'warning' });
      }
    }
    const next = address + itemSize(item);
    if (span) spans.fill(span, address, next);
    address = next;
  }
  if (errors.length > 0) throw new CompileError(errors.sort((a, b) => a.line - b.line));
  return { size, start: startAddress, labels, code, data, spans, warnings };
}
