/** Text to nested lists. The oracle shares no code with the compiler, so that one fault cannot hide in both. */

export interface Position {
  readonly file: string;
  readonly line: number;
}

export type List = { readonly kind: 'list'; readonly items: readonly Datum[]; readonly at: Position };

export type Datum =
  | List
  | { readonly kind: 'symbol'; readonly name: string; readonly spelling: string; readonly at: Position }
  | { readonly kind: 'number'; readonly value: number; readonly at: Position }
  | { readonly kind: 'string'; readonly text: string; readonly at: Position };

/** The oracle runs programs that compile. It notices only the compile errors that get in its way. */
export class Malformed extends Error {
  constructor(message: string, at?: Position) {
    super(at ? `${at.file}:${at.line}: ${message}` : message);
  }
}

const TOKEN = /\s+|;.*|#\||[()]|"(?:[^"\\]|\\.)*"|#\\.|[^\s()";]+/uy;
const INTEGER = /^([+-]?)(\d+|[#0]x[\da-f]+|[#0]b[01]+|#o[0-7]+)$/i;
const FRACTION = /^[+-]?\d+\.\d+$/;

export function readForms(text: string, file: string): Datum[] {
  const outer: Datum[][] = [];
  let items: Datum[] = [];
  let line = 1;
  for (let offset = 0; offset < text.length;) {
    const at = { file, line };
    const token = tokenAt(text, offset, at);
    offset += token.length;
    if (token.includes('\n')) line += token.split('\n').length - 1;
    if (token === '(') {
      const inner: Datum[] = [];
      items.push({ kind: 'list', items: inner, at });
      outer.push(items);
      items = inner;
    } else if (token === ')') {
      const enclosing = outer.pop();
      if (!enclosing) throw new Malformed('an extra )', at);
      items = enclosing;
    } else if (!/^(\s|;|#\|)/.test(token)) {
      items.push(atom(token, at));
    }
  }
  if (outer.length > 0) throw new Malformed('a missing )', { file, line });
  return items;
}

function tokenAt(text: string, offset: number, at: Position): string {
  TOKEN.lastIndex = offset;
  const token = TOKEN.exec(text)?.[0];
  if (token === undefined) throw new Malformed('an unclosed string', at);
  if (token !== '#|') return token;
  let depth = 0;
  for (const mark of text.slice(offset).matchAll(/#\||\|#/g)) {
    depth += mark[0] === '#|' ? 1 : -1;
    if (depth === 0) return text.slice(offset, offset + mark.index + 2);
  }
  throw new Malformed('an unclosed comment', at);
}

function atom(token: string, at: Position): Datum {
  if (token.startsWith('"')) {
    const unescape = (_: string, letter: string) => ({ n: '\n', t: '\t' })[letter] ?? letter;
    return { kind: 'string', text: token.slice(1, -1).replace(/\\(.)/g, unescape), at };
  }
  const value = numberOf(token);
  return value === undefined
    ? { kind: 'symbol', name: token.toLowerCase(), spelling: token, at }
    : { kind: 'number', value, at };
}

export function numberOf(token: string): number | undefined {
  if (token.startsWith('#\\')) return token.codePointAt(2);
  if (FRACTION.test(token)) return Math.min(Math.round(Number(token) * 2 ** 31), 2 ** 31 - 1) | 0;
  const [, sign, digits] = INTEGER.exec(token) ?? [];
  if (digits === undefined) return undefined;
  return (Number(digits.replace('#', '0')) * (sign === '-' ? -1 : 1)) | 0;
}

export function symbolOf(datum: Datum | undefined): string | undefined {
  return datum?.kind === 'symbol' ? datum.name : undefined;
}

/** The item of a form at `index`, which must be there and, if `kind` is given, be of that kind. */
export function itemOf<Kind extends Datum['kind']>(form: List, index: number, kind?: Kind) {
  const item = form.items.at(index);
  if (!item || (kind && item.kind !== kind)) throw new Malformed(`${kind ?? 'more'} expected`, form.at);
  return item as Extract<Datum, { kind: Kind }>;
}
