import { readFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import grammar from '../../grammar/r.generated.js';
import { r } from '../../src/languages/r/language.js';
import { parseWithLookahead, startEarley } from '../../src/languages/r/parse/earley.js';
import { readForms } from '../../src/languages/r/parse/forms.js';
import { STATEMENT_SHAPES } from '../../src/languages/r/parse/shapes.js';
import { Report } from '../../src/text/report.js';
import { SourceFile, spanText } from '../../src/text/source.js';
import { errorsOf, rFilesUnder } from './helpers.js';

const rules = grammar.ParserRules;
const literals = [
  ...new Set(rules.flatMap(({ symbols }) => symbols.flatMap((symbol) => symbol.literal ?? []))),
];
const keywords = literals.filter((word) => /^[a-z]/.test(word) && word !== 'asr');
const programs = [
  'samples',
  'test/conformance/core',
  'test/conformance/additions',
  'test/conformance/real-programs',
  'src/languages/r/library',
]
  .flatMap(rFilesUnder)
  .map((file) => readFileSync(file, 'utf8'));

const formsOf = (text) =>
  [...readForms(new SourceFile('test.r', text), 0, new Report(Infinity))].map(({ tokens }) => tokens);

function allParses(tokens, start) {
  const earley = startEarley(start);
  let position = 0;
  return earley.feed(() => tokens[position++]) ? earley.results() : [];
}

/** Text derived from the grammar's own rules. Every name is a keyword, which is where ambiguity would lurk. */
function derive(symbol, choices, depth = 0) {
  const pick = (options) => options[(choices.next().value ?? 0) % options.length];
  if (symbol.literal) return symbol.literal;
  if (symbol.type)
    return {
      name: pick(keywords),
      number: pick(['16', '10', '-1']),
      string: '"if"',
      binary: pick(['+', '-', '*', '<']),
    }[symbol.type];
  const options = rules.filter(({ name, symbols }) => name === symbol && symbols[0]?.type !== 'invalid');
  const size = ({ symbols }) => (symbols[0] === symbol ? Infinity : symbols.length);
  const rule = depth < 12 ? pick(options) : options.toSorted((a, b) => size(a) - size(b))[0];
  return rule.symbols.map((inner) => derive(inner, choices, depth + 1)).join(' ');
}

test('whatever the grammar derives has exactly one parse, with or without lookahead', (t) => {
  const choices = fc.array(fc.noBias(fc.nat(9999)), { minLength: 300, maxLength: 300 });
  const property = fc.property(choices, (drawn) => {
    const text = derive('statement', drawn.values());
    const [tokens] = formsOf(text);
    t.is(allParses(tokens, 'statement').length, 1, text);
    t.is(parseWithLookahead(tokens, 'statement').length, 1, text);
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
});

test('every form of the real programs has exactly one parse', (t) => {
  const forms = programs.flatMap(formsOf);
  t.true(forms.length > 200);
  t.deepEqual([...new Set(forms.map((tokens) => allParses(tokens, 'declaration').length))], [1]);
});

test('the shapes that messages show are those of the keywords in the grammar', (t) => {
  const firstWords = (symbol) =>
    symbol.literal ??
    (symbol.includes?.('$subexpression')
      ? rules.filter(({ name }) => name === symbol).map(({ symbols }) => symbols[0].literal)
      : []);
  const heads = rules
    .filter(({ name, symbols }) => name !== 'expression' && symbols[0]?.literal === '(')
    .flatMap(({ symbols }) => firstWords(symbols[1]));
  t.deepEqual([...STATEMENT_SHAPES.keys()].sort(), heads.filter((word) => word !== '-').sort());
});

test('no word is reserved', (t) => {
  for (const word of keywords) {
    const text = `(defsub ${word} (${word}) (${word} ++) (if ${word} then (print ${word})) (call ${word} (${word})))`;
    t.deepEqual(errorsOf(text, { requireMain: false }), [], word);
    const uses = `(deffun ${word} (${word}) (${word} + 1)) (defmain m (for ${word} = 1 to (${word} 2) by (${word} 0)))`;
    t.deepEqual(errorsOf(uses), [], word);
  }
});

const edit = fc.record({
  at: fc.noBias(fc.nat(9999)),
  removed: fc.nat(3),
  inserted: fc.oneof(
    fc.constantFrom(
      '',
      '(',
      ')',
      '"',
      '#|',
      '|#',
      '#\\',
      ';',
      '\n',
      '0',
      '4294967296',
      '"%s %2$d"',
      '()',
      '“',
    ),
    fc.constantFrom(...literals),
    fc.string({ unit: 'binary', maxLength: 3 }),
  ),
});

test('mangled source gives diagnostics at real places, and never an exception', (t) => {
  let refused = 0;
  const small = programs.filter((text) => text.length < 1500);
  const property = fc.property(
    fc.constantFrom(...small),
    fc.array(edit, { minLength: 1, maxLength: 4 }),
    (program, edits) => {
      const words = program.replace(/;.*/g, '').match(/[()]|[^\s()]+|\n/g);
      for (const { at, removed, inserted } of edits)
        words.splice(at % (words.length || 1), removed, inserted);
      const text = words.join(' ');
      const analysis = r.analyse(text, { requireMain: false });
      const { errors } = analysis;
      for (const { name, span, uses } of analysis.definitions()) {
        if ([span, ...uses].some((each) => r.foldName(spanText(each)) !== r.foldName(name)))
          t.fail(`${name} in ${text}`);
      }
      refused += Number(errors.length > 0);
      const lines = text.split(/\r\n?|\n/);
      t.true(
        [...errors, ...analysis.warnings()].every(
          ({ line, column, message }) =>
            column <= lines[line - 1].length + 1 && !message.includes('undefined'),
        ),
      );
    },
  );
  fc.assert(property, { seed: 2, numRuns: 1000 });
  t.true(refused > 800);
});

test('a form that the grammar refuses is never dropped in silence', (t) => {
  const { form } = fc.letrec((tie) => ({
    form: fc.array(tie('element'), { maxLength: 5 }).map((elements) => `(${elements.join(' ')})`),
    element: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom('x', '1', '"s"', ...literals.filter((word) => !'()'.includes(word))),
      tie('form'),
    ),
  }));
  const property = fc.property(form, (statement) => {
    const text = `(defmain m ${statement})`;
    const isRefused = errorsOf(text).some(({ code }) => code === 'syntax' || code === 'unknown-statement');
    t.is(isRefused, allParses(formsOf(text)[0], 'declaration').length === 0, text);
  });
  fc.assert(property, { seed: 3, numRuns: 1500 });
});
