/** Reads valid Janus by recursive descent. It shares no code with the compiler. */

export type Expression =
  | { kind: 'number'; value: bigint }
  | { kind: 'place'; name: string; indices: Expression[] }
  | { kind: 'query'; word: string; name: string }
  | { kind: 'apply'; operator: string; operands: Expression[] };

export type Place = Extract<Expression, { kind: 'place' }>;

export type Initial = Expression | Initial[];

export interface Declaration {
  line: number;
  name: string;
  isStack: boolean;
  sizes: (Expression | undefined)[];
  initial?: Initial;
}

export interface Test {
  line: number;
  condition: Expression;
}

export type Statement = { line: number } & (
  | { kind: 'update'; target: Place; operator: string; value: Expression }
  | { kind: 'swap'; left: Place; right: Place }
  | { kind: 'if' | 'from'; entry: Test; first: Statement[]; second: Statement[]; exit: Test }
  | {
      kind: 'iterate';
      name: string;
      first: Expression;
      step: Expression;
      last: Expression;
      body: Statement[];
    }
  | { kind: 'local'; opening: Declaration; body: Statement[]; closing: Declaration }
  | { kind: 'call'; name: string; args: Expression[]; isReversed: boolean }
  | { kind: 'push'; place: Place; stack: string; isReversed: boolean }
  | { kind: 'print' | 'printf' | 'show'; text: string; places: Place[] }
  | { kind: 'assert'; condition: Expression }
);

export interface Procedure {
  /** For `main`, its variables. */
  declarations: Declaration[];
  body: Statement[];
}

const TOKEN = /\s+|\/\/.*|\/\*[^]*?\*\/|("(?:\\.|[^"\\])*"|[\w']+|<=>|\*\*|<<|>>|&&|\|\||[-+^*/<>=!]=|.)/g;

const LEVELS = ['||', '&&', '& | ^', '< <= > >= = == !=', '<< >>', '+ -', '* / %', '**'].map((level) =>
  level.split(' '),
);

const BLOCK_ENDS = ['else', 'fi', 'loop', 'until', 'end', 'delocal', 'procedure', ''];

const literal = (value: number | bigint): Expression => ({ kind: 'number', value: BigInt(value) });

export function read(text: string): Map<string, Procedure> {
  const tokens: { text: string; line: number }[] = [];
  let lineCount = 1;
  for (const [whole, token] of text.matchAll(TOKEN)) {
    if (token && token !== ';') tokens.push({ text: token, line: lineCount });
    lineCount += whole.split('\n').length - 1;
  }
  let at = 0;
  const peek = () => tokens[at]?.text ?? '';
  const next = () => tokens[at++]!.text;
  const accept = (...texts: string[]) => (texts.includes(peek()) ? next() : undefined);
  const after = <T>(word: string, part: () => T): T => {
    if (next() !== word) throw new Error(`line ${tokens[at - 1]!.line}: expected ${word}`);
    return part();
  };
  const enclosed = <T>(open: string, part: () => T, close: string): T => {
    const value = after(open, part);
    return after(close, () => value);
  };

  function list<T>(item: () => T): T[] {
    const items = peek() === ')' ? [] : [item()];
    while (accept(',')) items.push(item());
    return items;
  }

  function place(): Place {
    const found: Place = { kind: 'place', name: next(), indices: [] };
    while (peek() === '[') found.indices.push(enclosed('[', expression, ']'));
    return found;
  }

  function term(): Expression {
    const prefix = accept('-', '!', '~');
    if (prefix === '-' && /^\d/.test(peek())) return literal(-BigInt(next()));
    if (prefix) return { kind: 'apply', operator: prefix === '-' ? 'negate' : prefix, operands: [term()] };
    if (peek() === '(') return enclosed('(', expression, ')');
    const word = accept('size', 'top', 'empty');
    if (word) return { kind: 'query', word, name: enclosed('(', next, ')') };
    if (['true', 'false', 'nil'].includes(peek())) return literal(Number(next() === 'true'));
    return /^\d/.test(peek()) ? literal(BigInt(next())) : place();
  }

  function operation(level: number): Expression {
    if (level === LEVELS.length) return term();
    let left = operation(level + 1);
    for (let operator; (operator = accept(...LEVELS[level]!));)
      left = { kind: 'apply', operator, operands: [left, operation(level + 1)] };
    return left;
  }

  function expression(): Expression {
    const condition = operation(0);
    return accept('?')
      ? { kind: 'apply', operator: '?', operands: [condition, expression(), after(':', expression)] }
      : condition;
  }

  const initial = (): Initial => (peek() === '{' ? enclosed('{', () => list(initial), '}') : expression());

  function declaration(): Declaration {
    accept('constant', 'ancilla');
    const found: Declaration = {
      line: tokens[at]!.line,
      isStack: next() === 'stack',
      name: next(),
      sizes: [],
    };
    while (peek() === '[')
      found.sizes.push(enclosed('[', () => (peek() === ']' ? undefined : expression()), ']'));
    return accept('=') ? { ...found, initial: initial() } : found;
  }

  const test = (): Test => ({ line: tokens[at]!.line, condition: expression() });

  const optional = (word: string) => (accept(word) ? block() : []);

  function statement(): Statement {
    const { line } = tokens[at]!;
    if (['constant', 'ancilla'].includes(peek())) {
      const opening = declaration();
      return { kind: 'local', line, opening, closing: opening, body: block() };
    }
    const word = next();
    switch (word) {
      case 'if':
        return {
          kind: word,
          line,
          entry: test(),
          first: after('then', block),
          second: optional('else'),
          exit: after('fi', test),
        };
      case 'from':
        return {
          kind: word,
          line,
          entry: test(),
          first: optional('do'),
          second: optional('loop'),
          exit: after('until', test),
        };
      case 'iterate': {
        const [name, first, step] = [
          after('int', next),
          after('=', expression),
          accept('by') ? expression() : literal(1),
        ];
        const [last, body] = [after('to', expression), block()];
        return after('end', () => ({ kind: word, line, name, first, step, last, body }));
      }
      case 'local': {
        const [openings, body, closings] = [
          list(declaration),
          block(),
          after('delocal', () => list(declaration)),
        ];
        const nest = (inner: Statement[], opening: Declaration, index: number): Statement[] => [
          { kind: word, line, opening, body: inner, closing: closings[index]! },
        ];
        return openings.reduceRight(nest, body)[0]!;
      }
      case 'call':
      case 'uncall':
        return {
          kind: 'call',
          line,
          name: next(),
          args: enclosed('(', () => list(expression), ')'),
          isReversed: word === 'uncall',
        };
      case 'push':
      case 'pop':
        return enclosed(
          '(',
          () => ({ kind: 'push', line, place: place(), stack: after(',', next), isReversed: word === 'pop' }),
          ')',
        );
      case 'show':
        return { kind: word, line, text: '', places: enclosed('(', () => list(place), ')') };
      case 'print':
      case 'printf':
        return enclosed(
          '(',
          () => ({ kind: word, line, text: JSON.parse(next()), places: accept(',') ? list(place) : [] }),
          ')',
        );
      case 'error':
        return enclosed('(', () => (next(), { kind: 'assert', line, condition: literal(0) }), ')');
      case 'assert':
      case 'skip':
        return { kind: 'assert', line, condition: word === 'skip' ? literal(1) : expression() };
    }
    at--;
    const [target, operator] = [place(), next()];
    return operator === '<=>'
      ? { kind: 'swap', line, left: target, right: place() }
      : { kind: 'update', line, target, operator, value: expression() };
  }

  function block(): Statement[] {
    const statements: Statement[] = [];
    while (!BLOCK_ENDS.includes(peek())) statements.push(statement());
    return statements;
  }

  const procedures = new Map<string, Procedure>();
  while (accept('procedure')) {
    const [name, declarations] = [next(), enclosed('(', () => list(declaration), ')')];
    while (name === 'main' && ['int', 'stack', 'constant', 'ancilla'].includes(peek()))
      declarations.push(declaration());
    procedures.set(name, { declarations, body: block() });
  }
  return procedures;
}
