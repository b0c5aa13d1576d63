import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { instructions } from '../../simulator/instructions.js';
import { workspace } from '../cli/workspace.js';
import { BAD_FRAMES, startLanguageServer } from './language-client.js';

const PART = '(defsub bump (x)\n  (x += step))\n';
const CLOSED =
  '(include "parts/part.r")\n(defconst step 2)\n(defsub twice (x) (call bump x) (call bump x))\n';

const files = workspace({
  'parts/part.r': PART,
  'closed.r': CLOSED,
  'parts/bad.r': '\n(defsub bad (x) (x += y))',
});
const server = await startLanguageServer(files.path('.'));
const { open, replace, ask, diagnostics, uriOf, textIn, edited } = server;

const PROGRAM = `(defword total 0)
(defspace table 4)

;; Adds n to the total.
(defsub gather (n row count)
  (count ++)
  (let (half <- (n / 2))
    ((row _ 1) += half))
  (total += n))

(defsub broken (n)
  (n += )
  (call gather n table total))

(defmain main
  (scope count
    (call gather 3 table count)
    (call isqrt 4 count)
    (printword count)))
`;

const labels = (items) => items.map(({ label }) => label);
const hoverText = async (name, marked) => (await ask('hover', name, marked))?.contents.value;

test.serial('an error comes and goes as it is typed, in the right place, with its fix', async (t) => {
  const text =
    '\uFEFF(defword total 0) #| 😀 |# (defword two 2)\r\n(defmain m\r\n  (print "😀𝒳") (total += two))\r\n';
  t.deepEqual(await open('typing.r', text), []);
  t.is(textIn('typing.r', (await ask('definition', 'typing.r', 'two))'))[0].range), 'two');
  const [error] = await replace('typing.r', '(total +=', '(totl +=');
  t.like(error, { code: 'unknown-name', severity: 1 });
  t.is(textIn('typing.r', error.range), 'totl');
  const [fix] = await ask('codeAction', 'typing.r', undefined, {
    range: error.range,
    context: { diagnostics: [error] },
  });
  t.is(edited('typing.r', fix.edit.changes[uriOf('typing.r')]), text);
  t.deepEqual(await replace('typing.r', 'totl', 'total'), []);
  t.like(await replace('typing.r', '(total += two)', '(scope idle (total += two))'), [{ severity: 2 }]);
});

test.serial('errors follow includes, on disk and unsaved', async (t) => {
  await open('uses-bad.r', '(include "parts/bad.r") (defmain m (scope v (call bad v)))');
  t.like(await diagnostics('parts/bad.r'), [{ code: 'unknown-name', range: { start: { line: 1 } } }]);
  t.deepEqual(await open('parts/bad.r', '(defsub bad (x y) (x += y))'), []);
  t.like(await diagnostics('uses-bad.r', (found) => found.length > 0), [{ code: 'arity' }]);
  t.like(await ask('definition', 'uses-bad.r', 'bad.r'), [{ uri: uriOf('parts/bad.r') }]);
  t.like(await open('endless.r', '(include "/dev/stdin")'), [{ code: 'unreadable-file' }]);
});

test.serial('a part is seen with the closed file that includes it, and renamed in both', async (t) => {
  t.deepEqual(await open('parts/part.r', PART), []);
  t.like(await ask('definition', 'parts/part.r', 'step'), [{ uri: uriOf('closed.r') }]);
  const { changes } = await ask('rename', 'parts/part.r', 'bump', { newName: 'raise' });
  t.is(edited('parts/part.r', changes[uriOf('parts/part.r')]), PART.replace('bump', 'raise'));
  t.is(changes[uriOf('closed.r')].length, 2);
});

test.serial('definitions, references and the outline work in a file with errors', async (t) => {
  t.like((await open('a.r', PROGRAM))[0], { code: 'syntax', range: { start: { line: 11 } } });
  t.like(await ask('definition', 'a.r', 'gather‸ 3'), [{ range: { start: { line: 4, character: 8 } } }]);
  const lines = async (marked, includeDeclaration) =>
    (await ask('references', 'a.r', marked, { context: { includeDeclaration } })).map(
      ({ range }) => range.start.line,
    );
  t.deepEqual(await lines('(‸count ++', true), [4, 5]);
  t.deepEqual(await lines('gather', false), [12, 16]);
  t.deepEqual(
    (await ask('documentSymbol', 'a.r')).map(({ name }) => name),
    ['total', 'table', 'gather', 'broken', 'main'],
  );
  const [{ uri, range }] = await ask('definition', 'a.r', 'isqrt');
  t.is(readFileSync(fileURLToPath(uri), 'utf8').split('\n')[range.start.line], '(defsub isqrt (n root)');
});

test.serial('a rename that would change a meaning is refused', async (t) => {
  const rename = (marked, newName) => ask('rename', 'a.r', marked, { newName });
  t.is(
    edited('a.r', (await rename('half', 'part')).changes[uriOf('a.r')]),
    PROGRAM.replaceAll('half', 'part'),
  );
  await t.throwsAsync(rename('half', 'row'), { message: /would be an error/ });
  await t.throwsAsync(rename('count)\n  (count', 'total'), { message: /already used/ });
  await t.throwsAsync(rename('half', 'a b'), { message: /not a name/ });
  await t.throwsAsync(rename('half', '12'), { message: /error/ });
  await t.throwsAsync(rename('isqrt', 'root'), { message: /library/ });
});

test.serial('completion offers what is in scope, and signatures follow the cursor', async (t) => {
  const values = labels(await ask('completion', 'a.r', '+= h‸alf'));
  t.deepEqual(
    ['half', 'row', 'total', 'scope', 'gather'].map((name) => values.includes(name)),
    [true, true, true, true, false],
  );
  t.false(labels(await ask('completion', 'a.r', '(total += ‸n')).includes('half'));
  const routines = labels(await ask('completion', 'a.r', '(call ‸isqrt'));
  t.deepEqual(
    ['gather', 'isqrt', 'main', 'total'].map((name) => routines.includes(name)),
    [true, true, false, false],
  );
  t.deepEqual(await ask('completion', 'a.r', ';; Ad‸'), []);
  t.like(await ask('signatureHelp', 'a.r', 'gather 3 tab‸le'), {
    activeParameter: 1,
    signatures: [{ label: 'gather n row count' }],
  });
  t.like(await ask('signatureHelp', 'a.r', 'gather 3 table ‸count'), { activeParameter: 2 });
});

test.serial('a routine that is still unclosed has its names', async (t) => {
  await open(
    'open.r',
    '(defsub add (to from) (to += from))\n(defsub f (first)\n  (scope second\n    (call add (first + 1) se',
  );
  t.true(labels(await ask('completion', 'open.r', '1) se‸')).includes('second'));
  t.like(await ask('signatureHelp', 'open.r', '1) se‸'), { activeParameter: 1 });
  t.like(await ask('signatureHelp', 'open.r', '(first + ‸1'), { activeParameter: 0 });
});

test.serial("a hover gives a routine's comment and changes, and a statement's inverse", async (t) => {
  const routine = await hoverText('a.r', 'gather 3');
  t.regex(routine, /;; Adds n to the total.\n\(defsub gather \(n row count\)/);
  t.regex(routine, /May change `count`, the contents of `row` and `total`\./);
  t.regex(await hoverText('a.r', 'broken'), /May change `table` and `total`|May change `total` and `table`/);
  await open('swap.r', '(defsub bump (p q) (with (p <-> q) ((p _ 0) ++)))');
  t.regex(await hoverText('swap.r', 'bump'), /memory at computed addresses/);
  t.regex(await hoverText('a.r', '+= n'), /\(total -= n\)/);
});

test.serial("a program's text cannot end a hover's code block", async (t) => {
  await open('fence.r', '#|\n```\n[a](command:b) <img>\x1B\n````\n|#\n(defsub f ())');
  t.is(
    await hoverText('fence.r', 'defsub ‸f'),
    '`````pendulum-r\n#|\n```\n[a](command:b) <img>␛\n````\n|#\n(defsub f ())\n`````\n\nChanges nothing.',
  );
});

test.serial('formatting keeps line ends, and does nothing to a file with a syntax error', async (t) => {
  await open('untidy.r', ';; one\r\n(defmain m (println))\r\n;; two');
  t.is(
    edited('untidy.r', await ask('formatting', 'untidy.r')),
    ';; one\r\n(defmain m\r\n  (println))\r\n;; two\r\n',
  );
  t.deepEqual(await ask('formatting', 'a.r'), []);
});

test.serial('semantic tokens give each line of a comment, and tell routines from variables', async (t) => {
  await open('colours.r', '#| a\nb |# (defsub f (x))');
  const { data } = await ask('semanticTokens/full', 'colours.r');
  t.deepEqual(data, [0, 0, 4, 7, 0, 1, 0, 4, 7, 0, 0, 6, 6, 0, 0, 0, 7, 1, 3, 0, 0, 3, 1, 2, 0]);
});

const JANUS = `// Moves one across.
procedure shift(int from_, int onto[])
    from_ -= 1
    onto[0] += 1

procedure main()
    int x
    int row[2]
    call shift(x, row)
    x += missing
`;

test.serial('Janus has it all too', async (t) => {
  t.like(await open('a.ja', JANUS), [{ code: 'unknown-name', range: { start: { line: 9 } } }]);
  t.regex(
    await hoverText('a.ja', 'shift(x'),
    /Moves one across[^]*`from_` and the contents of `onto`[^]*uncall shift/,
  );
  t.like(await ask('signatureHelp', 'a.ja', '(x, ‸row'), {
    activeParameter: 1,
    signatures: [{ label: 'shift(int from_, int onto[])' }],
  });
  t.deepEqual(labels(await ask('completion', 'a.ja', 'call sh‸')), ['shift']);
  const { changes } = await ask('rename', 'a.ja', 'row', { newName: 'line' });
  t.is(edited('a.ja', changes[uriOf('a.ja')]), JANUS.replaceAll('row', 'line'));
});

test.serial("a Janus procedure's names are offered after its last word", async (t) => {
  await open('end.ja', 'procedure f(int count)\n  count += 1\n  \nprocedure main()\n  int x\n  call f(x, ');
  const offered = async (marked) =>
    labels(await ask('completion', 'end.ja', marked)).filter((name) => ['count', 'x'].includes(name));
  t.deepEqual([await offered('1\n  ‸'), await offered('(x, ‸')], [['count'], ['x']]);
});

test.serial('PAL has errors, labels and a hover for each instruction', async (t) => {
  const text = 'top: BRA bottom\n ADDI $1 -top\n ADDD $1 $2\nbottom: BRA top\n';
  t.like(await open('a.pal', text), [{ code: 'unknown-instruction', range: { start: { line: 2 } } }]);
  t.like(await ask('definition', 'a.pal', 'bottom'), [{ range: { start: { line: 3 } } }]);
  const { changes } = await ask('rename', 'a.pal', 'top', { newName: 'head' });
  t.is(edited('a.pal', changes[uriOf('a.pal')]), text.replaceAll('top', 'head'));
  t.regex(await hoverText('a.pal', 'ADDI'), /ADDI \$d n[^]*Adds `n` to `\$d`/);
  const words = [...Object.keys(instructions), 'SUBI', 'DATA', '.start'];
  await open('all.pal', words.map((word) => ` ${word}\n`).join(''));
  for (const word of words) t.true((await hoverText('all.pal', ` ‸${word}\n`)).includes(word));
});

test.serial('malformed messages are survived, and the server ends when told', async (t) => {
  const { connection, child } = server;
  for (const body of ['{ not json', 'null', '[]', '{"jsonrpc":"2.0","method":"textDocument/didOpen"}']) {
    child.stdin.write(`Content-Length: ${body.length}\r\n\r\n${body}`);
  }
  child.stdin.write(BAD_FRAMES);
  await t.throwsAsync(connection.sendRequest('textDocument/hover', {}), { code: -32602 });
  await t.throwsAsync(ask('hover', 'a.r', undefined, { position: { line: -1 } }), { code: -32602 });
  await t.throwsAsync(connection.sendRequest('no/such'), { code: -32601 });
  t.is(await ask('hover', 'a.r', undefined, { position: { line: 999, character: 999 } }), null);
  t.is(await ask('documentSymbol', 'never-opened.r'), null);
  t.truthy(await hoverText('a.r', 'gather'));
  const exited = once(child, 'exit');
  await server.stop();
  t.deepEqual(await exited, [0, null]);
});

test.after.always(() => server.child.kill());
