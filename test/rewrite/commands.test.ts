import { readFileSync } from 'node:fs';
import test from 'ava';
import { workspace } from '../cli/workspace.js';

const UNTIDY = ';; café €\n(defsub f (x)   (x ++))\n';
const TIDY = ';; café €\n(defsub f (x)\n  (x ++))\n';

const ENCODINGS = {
  'plain.r': (text) => Buffer.from(text),
  'marked.r': (text) => Buffer.from(`\uFEFF${text}`),
  'dos.r': (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'mac.r': (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'little.r': (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'big.r': (text) => Buffer.from(text, 'utf16le').swap16(),
  'windows.r': (text) => Buffer.from(text.replace('€', '\x80'), 'latin1'),
};

test('format keeps encodings and line ends, and leaves alone what it cannot keep', async (t) => {
  const refused = {
    'broken.r': Buffer.from('(defsub f (x)   (x ++)'),
    'damaged.r': Buffer.concat([Buffer.from(`\uFEFF${UNTIDY}; `), Buffer.of(0xff)]),
  };
  const files = Object.entries(ENCODINGS).map(([name, encode]) => [name, encode(UNTIDY)]);
  const { shell, path } = workspace({ ...Object.fromEntries(files), ...refused });
  const { stderr } = await shell('pendulum format .');
  t.regex(stderr, /broken.r:1:1: error\[syntax\][^]*damaged.r: .*not valid in its encoding/);
  for (const [name, encode] of Object.entries(ENCODINGS))
    t.deepEqual(readFileSync(path(name)), encode(TIDY), name);
  for (const [name, bytes] of Object.entries(refused)) t.deepEqual(readFileSync(path(name)), bytes);
});

test('format --check changes nothing, and - goes to standard output', async (t) => {
  const { shell, json, read } = workspace({ 'a.r': UNTIDY, 'b.r': TIDY });
  t.like(await json('pendulum format --check a.r b.r'), {
    exit: 1,
    changed: ['a.r'],
    diagnostics: [{ code: 'unformatted', line: 2 }],
  });
  t.is(read('a.r'), UNTIDY);
  t.deepEqual(await shell('pendulum format - < a.r'), { stdout: TIDY, stderr: '', status: 0 });
});

test('what invert prints can be called', async (t) => {
  const { shell } = workspace({ 'fib.r': readFileSync('samples/fibonacci.r') });
  const { stdout } = await shell('pendulum invert fib.r | pendulum call - fib 89 144 0');
  t.is(stdout, 'a = 0\nb = 0\nn = 10\n');
});
