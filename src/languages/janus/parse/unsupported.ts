/** Names the features of other dialects of Janus, in a text that the grammar has refused. */
import { between, type Token } from '../../../../grammar/janus-syntax.js';
import { quote, type Report } from '../../../text/report.js';
import type { Span } from '../../../text/source.js';
import { clausesOf, type Clause } from './outline.js';
import { startsLine } from './tokens.js';

interface Feature {
  readonly span: Span;
  /** With its verb, as in "structs are". */
  readonly subject: string;
  readonly suggestion: string;
}

/** The token at a distance from the one in question. */
type Near = (distance: number) => Token | undefined;

const feature = (span: Span, subject: string, suggestion: string): Feature => ({ span, subject, suggestion });

const isText = (token: Token | undefined, ...texts: string[]): boolean => texts.includes(token?.text ?? '');

const isName = (token: Token | undefined): boolean => token?.type === 'name';

const isFirstOnLine = (near: Near): boolean => !near(-1) || startsLine(near(0)!, near(-1)!);

/** Whether another token follows on the same line. */
const goesOn = (near: Near, from = 0): boolean =>
  near(from + 1) !== undefined && !startsLine(near(from + 1)!, near(from)!);

/** A whole other language, after which no other message is worth giving. */
function dialectOf(tokens: readonly Token[]): Feature | undefined {
  const cLike = (span: Span) =>
    feature(
      span,
      'the C-like dialect of Janus is',
      'write `procedure name(int x)`, `if … then … fi …`, and no braces',
    );
  const headers: number[] = [];
  for (const [index, token] of tokens.entries()) {
    const [name, open] = [tokens[index + 1], tokens[index + 2]];
    if (token.text === 'void' && isName(name) && isText(open, '(')) return cLike(token);
    if (token.text === '{' && isText(tokens[index - 1], ')')) return cLike(token);
    if (token.text.toLowerCase() === 'procedure' && name) headers.push(index);
  }
  const [first] = headers;
  if (first === undefined || headers.some((index) => isText(tokens[index + 2], '('))) return undefined;
  return feature(
    between(tokens[first]!, tokens[first + 1]!),
    'the 1982 dialect of Janus, with global variables and no parameters, is',
    'declare the variables in `procedure main()`, and pass them as parameters',
  );
}

function foreignType(near: Near): Feature | undefined {
  const token = near(0)!;
  const isCast = isText(near(-1), '(') && isText(near(1), ')') && !isName(near(-2));
  if (token.text === 'int' && isCast)
    return feature(token, 'casts are', 'leave it out: every number is an `int`');
  if (token.text === 'int' && isText(near(1), '['))
    return feature(between(token, near(1)!), 'sizes before the name are', 'write `int a[3]`');
  if (!isName(token)) return undefined;
  const declares = (isName(near(1)) && goesOn(near)) || isCast;
  if (/^[iu](8|16|32|64)$/.test(token.text) && (declares || isText(near(1), '[')))
    return feature(
      token,
      `sized types such as ${quote(token)} are`,
      'use `int`, and `&` to keep to fewer bits',
    );
  if (token.text === 'struct' && declares)
    return feature(token, '`struct` is', 'use one array for each field');
  if (isText(token, 'bool', 'char', 'string') && (declares || (isText(near(1), '[') && isText(near(2), ']'))))
    return feature(
      token,
      `the type ${quote(token)} is`,
      token.text === 'bool' ? 'use an `int` of 0 or 1' : 'use `int` for character codes',
    );
  return undefined;
}

function foreignStatement(near: Near): Feature | undefined {
  const [token, next] = [near(0)!, near(1)];
  if (
    token.text === '#' &&
    isFirstOnLine(near) &&
    isText(next, 'define', 'include', 'ifdef', 'ifndef', 'undef', 'if')
  ) {
    const suggestion =
      next!.text === 'include'
        ? 'copy the procedures into this file'
        : 'use `constant int n = 1`, or write the text out';
    return feature(between(token, next!), `\`#${next!.text}\` is`, suggestion);
  }
  if (isText(token, 'call', 'uncall') && isName(next) && next!.text === 'external' && isName(near(2)))
    return feature(between(token, next!), '`external` procedures are', 'write the procedure in Janus');
  if (token.text === 'ancilla' && isText(next, '('))
    return feature(token, '`ancilla (…) { … }` is', 'use `local … delocal`');
  if (isText(token, 'push', 'pop') && isText(next, '(') && !isPlaceUpTo(near, ','))
    return feature(
      token,
      `${quote(token)} of a value that is not a variable or an element is`,
      'put the value in a `local` variable first',
    );
  if (token.text === 'show' && isText(next, '(') && isName(near(2)) && isText(near(3), '['))
    return feature(token, '`show` of an element is', 'use `printf("%d", a[i])`');
  if (!isName(token) || !isFirstOnLine(near) || !goesOn(near) || !(isName(next) || isText(next, '(')))
    return undefined;
  if (isText(token, 'read', 'write', 'scanf'))
    return feature(
      token,
      `${quote(token)} is`,
      token.text === 'write' ? 'use `show` or `printf`' : 'give the values in the declarations of `main`',
    );
  if (isText(token, 'switch', 'for'))
    return feature(token, `${quote(token)} is`, `use \`${token.text === 'for' ? 'iterate' : 'if'}\``);
  return undefined;
}

const LONGEST_ARGUMENT = 200;

/** False only if the first argument is surely an expression other than a place. */
function isPlaceUpTo(near: Near, end: string): boolean {
  let depth = 0;
  for (let distance = 2; distance < LONGEST_ARGUMENT && near(distance); distance++) {
    const { text, type } = near(distance)!;
    depth += Number(text === '[') - Number(text === ']');
    if (depth > 0) continue;
    if (text === end || text === ')') break;
    if (type === 'number' || type === 'binary' || isText(near(distance), 'size', 'top', '(')) return false;
  }
  return true;
}

function foreignDeclaration(near: Near): Feature | undefined {
  const [token, next] = [near(0)!, near(1)];
  if (token.text === 'procedure' && isText(near(2), '(') && isName(near(3)) && isText(near(4), ',', ')', '['))
    return feature(near(3)!, 'parameters without types are', `write ${quote(`int ${near(3)!.text}`)}`);
  if (
    token.text === '.' &&
    isName(next) &&
    (isName(near(-1)) || isText(near(-1), ']')) &&
    near(-1)!.end === token.start
  )
    return feature(between(token, next!), '`struct` is', 'use one array for each field');
  if (token.type === 'update' && isText(next, '{'))
    return feature(between(token, next!), 'updating a whole array is', 'update each element');
  if (token.text === '=' && next?.type === 'string' && isText(near(-1), ']'))
    return feature(next, 'a string as a value is', 'list its character codes');
  return undefined;
}

/** Nothing but names and sizes before the first procedure, as the 1982 dialect has, or a declaration there. */
function globalVariable(tokens: readonly Token[]): Feature | undefined {
  const preamble = tokens.slice(
    0,
    Math.max(
      0,
      tokens.findIndex(({ text }) => text === 'procedure'),
    ),
  );
  const [first] = preamble;
  // A title is such a list too, but the program does not use its first word.
  const isList =
    preamble.every((token) => isName(token) || token.type === 'number' || isText(token, '[', ']')) &&
    tokens.some(({ text }, index) => index >= preamble.length && text === first?.text);
  if (!first || !(isList || isText(first, 'int', 'stack'))) return undefined;
  return feature(first, 'global variables are', 'declare them in `main`, and pass them as parameters');
}

/** As in `int x = 1, y`. */
function sharedType({ word, tokens }: Clause): Feature | undefined {
  if (!['procedure', 'int', 'stack', 'local', 'delocal', 'constant', 'ancilla'].includes(word))
    return undefined;
  let depth = word === 'procedure' ? -1 : 0;
  let type: Token | undefined;
  for (const [index, token] of tokens.entries()) {
    depth += Number(isText(token, '(', '[', '{')) - Number(isText(token, ')', ']', '}'));
    if (isText(token, 'int', 'stack')) type = token;
    const isWhole = word !== 'procedure' || index < tokens.length - 1;
    if (type && depth === 0 && isWhole && isName(token) && isText(tokens[index - 1], ','))
      return feature(
        token,
        'several names after one type are',
        `write ${quote(`${type.text} ${token.text}`)}`,
      );
  }
  return undefined;
}

/** Reports each feature once, and says whether there were any. */
export function reportUnsupported(tokens: readonly Token[], report: Report): boolean {
  const dialect = dialectOf(tokens);
  const found = new Map<string, Feature>();
  const note = (each?: Feature) => each && !found.has(each.subject) && found.set(each.subject, each);
  note(dialect);
  if (!dialect) note(globalVariable(tokens));
  for (let index = 0; !dialect && index < tokens.length; index++) {
    const near: Near = (distance) => tokens[index + distance];
    note(foreignType(near) ?? foreignStatement(near) ?? foreignDeclaration(near));
  }
  if (!dialect) clausesOf(tokens).map(sharedType).forEach(note);
  for (const { span, subject, suggestion } of found.values())
    report.error(span, 'unsupported', `${subject} not supported`, { suggestion });
  return found.size > 0;
}
