import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import test from 'ava';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { looksReversible } from '../../src/editor/vscode/detect.js';
import { expandFolder } from '../../src/io/sources.js';
import { palTokens } from '../../src/pal/tokens.js';
import { kindOf, languages } from '../../src/run/languages.js';
import { SourceFile } from '../../src/text/source.js';

await oniguruma.loadWASM(
  readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')),
);

const readGrammar = (kind) =>
  JSON.parse(readFileSync(`src/editor/vscode/languages/${kind}.grammar.json`, 'utf8'));

const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => null,
});

const SCOPES = {
  comment: /^comment/,
  string: /^string|^constant.character.escape/,
  number: /^constant/,
  keyword: /^keyword|^storage|^support|^constant.language/,
  operator: /^keyword.operator/,
  name: /^variable|^entity/,
  label: /^entity/,
  punctuation: /^source|^keyword.operator/,
};

/** The innermost scope of each character. */
async function scopesOf(kind, text) {
  const grammar = await registry.addGrammar(readGrammar(kind));
  let state = textmate.INITIAL;
  return text.split('\n').flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return Array.from({ length: line.length + 1 }, (_, at) =>
      tokens.findLast(({ startIndex }) => startIndex <= at).scopes.at(-1),
    );
  });
}

async function disagreements(file, text) {
  const [kind, source] = [kindOf(file), new SourceFile(file, text)];
  const scopes = await scopesOf(kind, source.text);
  return (kind === 'pal' ? palTokens(source) : languages[kind].tokens(source))
    .filter(
      ({ kind, start, end }) => !SCOPES[kind].test(scopes[start]) || !SCOPES[kind].test(scopes[end - 1]),
    )
    .map(
      ({ kind, start, end }) =>
        `${file}:${source.lineAt(start)}: the ${kind} ${source.text.slice(start, end)} is ${scopes[start]}`,
    );
}

test('the grammars agree with the lexers on the samples', async (t) => {
  for (const file of [...expandFolder('samples'), 'samples/parts/gray.pal']) {
    t.deepEqual(await disagreements(file, readFileSync(file, 'utf8')), []);
  }
});

test('and on awkward text', async (t) => {
  const r =
    '#| a #| ) |# " |# (DEFSUB größe (x) (if += #\\;) (print "a\\"\n;b") (x <- (x <u -0.5)) (x ^= (x asr #\\()))';
  t.deepEqual(await disagreements('a.r', r), []);
  t.deepEqual(
    await disagreements('a.ja', `procedure f(int if', stack top_) /* " \n */ if' += 0x1F // x`),
    [],
  );
  t.deepEqual(await disagreements('a.pal', 'a: b: addi R1, -a ; c:\n .start a'), []);
});

test('every keyword is highlighted', async (t) => {
  for (const word of languages.r.keywords) {
    const scopes = await scopesOf('r', `(${word} x) (x ${word} x)`);
    t.true(
      [1, word.length + 8].some((at) => SCOPES.keyword.test(scopes[at])),
      word,
    );
  }
  for (const word of languages.janus.keywords)
    t.regex((await scopesOf('janus', `${word} (`))[0], SCOPES.keyword, word);
});

test('our .r files are told from those of the statistics language', (t) => {
  const ours = ['samples', 'test/conformance/core']
    .flatMap(expandFolder)
    .filter((file) => file.endsWith('.r'));
  t.deepEqual(
    ours.filter((file) => !looksReversible(readFileSync(file, 'utf8'))),
    [],
  );
  t.true(looksReversible('#| a #| b |# |#\n(DEFMAIN m)'));
  const statistics = [
    '',
    '# (defmain m)',
    'x <- 1; y <- 2',
    '(default <- 3)',
    '(defaults)',
    '#| echo: false\n(x <- 1)',
    'library(x)',
  ];
  t.deepEqual(statistics.filter(looksReversible), []);
});
