import test from 'ava';
import fc from 'fast-check';
import grammar from '../../grammar/janus.generated.js';
import { janus } from '../../src/languages/janus/language.js';
import { parseTokens } from '../../src/languages/janus/parse/earley.js';
import { readTokens } from '../../src/languages/janus/parse/tokens.js';
import { isJanusText } from '../../src/languages/janus/recognise.js';
import { janusRewriter } from '../../src/languages/janus/rewrite/index.js';
import { SourceFile } from '../../src/text/source.js';
import { randomProgram } from './random/program.js';

const rules = grammar.ParserRules;

const WORDS = {
  name: ['x', 'end', 'main'],
  number: ['1', '0x1F'],
  string: ['"fi"'],
  update: ['+=', '/='],
  binary: ['-', '=', '<', '**', '&&'],
};

/** Words derived from the grammar's own rules, with those that serve two ends: `end`, `-` and `=`. */
function derive(symbol, choices, used, depth = 0) {
  const pick = (options) => options[(choices.next().value ?? 0) % options.length];
  if (typeof symbol !== 'string') return [symbol.literal ?? pick(WORDS[symbol.type])];
  const options = rules.filter(({ name, symbols }) => name === symbol && symbols[0]?.type !== 'invalid');
  const size = ({ symbols }) => (symbols.includes(symbol) ? Infinity : symbols.length);
  const rule = depth < 11 ? pick(options) : options.toSorted((a, b) => size(a) - size(b))[0];
  used.add(rule);
  return rule.symbols.flatMap((inner) => derive(inner, choices, used, depth + 1));
}

const tokensOf = (text) => readTokens(new SourceFile('test.ja', text));

test('whatever the grammar derives has exactly one parse, and keeps its tokens when formatted', (t) => {
  const used = new Set();
  const property = fc.property(
    fc.array(fc.noBias(fc.nat(9999)), { minLength: 400, maxLength: 400 }),
    (drawn) => {
      const choices = drawn.values();
      const parts = ['procedure', 'statement', 'statement'].flatMap((symbol) =>
        derive(symbol, choices, used),
      );
      const text = parts.join(' ');
      t.is(parseTokens(tokensOf(text), 'procedure').results?.length, 1, text);
      const formatted = janusRewriter.format(new SourceFile('test.ja', text));
      t.deepEqual(
        tokensOf(formatted).map((token) => token.text),
        parts,
        text,
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 250 });
  t.deepEqual(
    rules.filter((rule) => !used.has(rule) && rule.symbols[0]?.type !== 'invalid'),
    [],
  );
});

test('operators group as the manual says', (t) => {
  const show = (node) => {
    if (node.kind === 'binary') return `(${show(node.left)} ${node.operator} ${show(node.right)})`;
    if (node.kind === 'conditional')
      return `(${show(node.condition)} ? ${show(node.then)} : ${show(node.else)})`;
    return node.kind === 'unary' ? `(${node.operator}${show(node.operand)})` : node.name.text;
  };
  const grouped = (text) => show(parseTokens(tokensOf(text), 'expression').results[0]);
  t.is(
    grouped('a || b && c ^ d < e << f + g * h ** -i'),
    '(a || (b && (c ^ (d < (e << (f + (g * (h ** (-i)))))))))',
  );
  t.is(
    grouped('-a ** b ** c % d - e >> f = g | h & i && j || k'),
    '(((((((((((-a) ** b) ** c) % d) - e) >> f) = g) | h) & i) && j) || k)',
  );
  t.is(grouped('a || b ? c : d ? e : f'), '((a || b) ? c : (d ? e : f))');
});

test('a damaged program never throws, and each error lies within the text', (t) => {
  const pieces = [
    ...janus.keywords,
    ...'( ) [ ] { } , ; = += <=> ? : " /* // # \\ 1 x1 \u0000'.split(' '),
    '',
  ];
  const edit = fc.tuple(fc.noBias(fc.nat()), fc.constantFrom(...pieces), fc.boolean());
  const property = fc.property(fc.nat(40), fc.array(edit, { minLength: 1, maxLength: 3 }), (seed, edits) => {
    const words = randomProgram(seed)
      .text.slice(0, 1500)
      .split(/(?<=\s)|(?=[(),[\]])/);
    for (const [at, piece, replaces] of edits) words.splice(at % words.length, Number(replaces), `${piece} `);
    const source = new SourceFile('test.ja', words.join(''));
    const analysis = janus.analyse(source.text);
    t.is(analysis.program === undefined, analysis.errors.length > 0);
    for (const { line, message } of analysis.errors) {
      t.true(line >= 1 && line <= source.lineCount);
      t.notRegex(message, /undefined|not valid Janus/, source.text);
    }
    t.notThrows(() => [
      analysis.definitions(),
      analysis.warnings(),
      janusRewriter.inverseAt(source, edits[0][0] % source.text.length),
    ]);
    t.is(
      janus
        .tokens(source)
        .map(({ start, end }) => source.text.slice(start, end))
        .join('')
        .replace(/\s/g, ''),
      source.text.replace(/\s/g, ''),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('a text is Janus if its first word outside comments is `procedure`', (t) => {
  const texts = [
    'procedure main()',
    '\uFEFF // a\r\n/* b\n*/procedure\nf()',
    'procedures',
    '; procedure',
    '/* procedure',
    '(defmain procedure)',
  ];
  t.deepEqual(texts.map(isJanusText), [true, true, false, false, false, false]);
});
