import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { explainStop } from '../../src/run/explain.js';
import { compile, Machine } from '../../src/index.js';

function filter(name: string) {
  const file = `samples/filters/${name}.r`;
  const program = compile(readFileSync(file, 'utf8'), { file });
  return (bytes: Uint8Array) => {
    const machine = new Machine(program, { input: [bytes.length, ...bytes], outputMode: 'bytes' });
    const problem = explainStop(program.build, machine, machine.run());
    if (problem) throw new Error(problem.code);
    return Buffer.from(Uint8Array.from(machine.outputWords));
  };
}

const compress = filter('compress');
const expand = filter('expand');
const encrypt = filter('encrypt');
const decrypt = filter('decrypt');

const files = {
  'a picture': readFileSync('samples/data/pendulum.txt'),
  'a page of UTF-8': readFileSync('docs/tutorial.md'),
  'a binary file': gzipSync(readFileSync('docs/language.md')),
  'an empty file': Buffer.alloc(0),
  'one zero byte': Buffer.alloc(1),
  'every byte': Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)),
  'runs on either side of the longest': Buffer.concat(
    [254, 255, 256, 510, 511].map((size) => Buffer.alloc(size, size % 3)),
  ),
};

for (const [name, bytes] of Object.entries(files)) {
  test(`${name} is compressed and expanded`, (t) => t.deepEqual(expand(compress(bytes)), bytes));

  test(`${name} is encrypted and decrypted`, (t) => {
    const secret = encrypt(bytes);
    t.is(secret.length, (bytes.length & ~7) + 8);
    t.notDeepEqual(secret.subarray(0, 8), Buffer.concat([bytes], 8));
    t.deepEqual(decrypt(secret), bytes);
  });
}

test('a run becomes its length and its byte', (t) => {
  t.deepEqual([...compress(Buffer.from(`${'a'.repeat(300)}b`))], [255, 97, 45, 97, 1, 98]);
});

test('equal blocks are encrypted differently', (t) => {
  const secret = encrypt(Buffer.alloc(16));
  t.notDeepEqual(secret.subarray(0, 8), secret.subarray(8, 16));
});

test('a code that compress could not have written stops expand', (t) => {
  t.throws(() => expand(Buffer.from([2, 97, 1])), { message: 'assertion' });
  t.throws(() => expand(Buffer.from([0, 97])), { message: 'assertion' });
  t.throws(() => expand(Buffer.from([2, 97, 1, 97])), { message: 'loop-entry' });
});

test('a file that was cut short stops decrypt', (t) => {
  const secret = encrypt(files['a picture']);
  for (const length of [0, 13, 16])
    t.throws(() => decrypt(secret.subarray(0, length)), { message: 'assertion' });
});
