import { lstatSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { workspace } from './workspace.js';

const HEADER = /^;; pendulum pal file/;

const files = { 'a.r': '(defmain a (println 1))', 'bad.r': '(defmain', 'old.pal': 'old\n'.repeat(1000) };

test('-o /dev/stdout keeps the rest of a redirected file', async (t) => {
  const { shell, read } = workspace(files);
  await shell('{ echo before; pendulum compile a.r -o /dev/stdout; echo after; } > out');
  t.regex(read('out'), /^before\n;; pendulum pal file\n[^]*FINISH\nafter\n$/);
  await shell('echo before > log; pendulum compile a.r -o /dev/fd/3 3>> log');
  t.regex(read('log'), /^before\n;; pendulum pal file\n/);
});

test('-o writes through hard, symbolic and dangling links, and into the file itself', async (t) => {
  const { shell, read, path } = workspace(files);
  const { ino } = statSync(path('old.pal'));
  await shell(
    'ln old.pal hard; ln -s new.pal dangling; pendulum compile a.r -o hard; pendulum compile a.r -o dangling',
  );
  t.regex(read('old.pal'), HEADER);
  t.is(read('new.pal'), read('old.pal'));
  t.is(statSync(path('hard')).ino, ino);
  t.true(lstatSync(path('dangling')).isSymbolicLink());
});

test('-o leaves alone a read-only file, the source under another name, and any file after an error', async (t) => {
  const { shell, read } = workspace(files);
  t.like(await shell('pendulum compile bad.r -o old.pal'), { status: 1 });
  const { status, stderr } = await shell('chmod a-w old.pal; pendulum compile a.r -o old.pal');
  t.is(status, 2);
  t.regex(stderr, /^old\.pal: error\[unwritable-file\]: .*read-only/);
  t.like(await shell('ln a.r twin.pal; pendulum compile a.r -o twin.pal'), { status: 2 });
  t.deepEqual([read('old.pal'), read('a.r')], [files['old.pal'], files['a.r']]);
});

test('-o puts the old text back if the new does not fit', async (t) => {
  const { shell, read } = workspace({
    'a.r': `(defmain a ${'(println "some text")'.repeat(200)})`,
    'a.pal': 'old',
  });
  const { status } = await shell(
    'trap "" XFSZ; ulimit -f 2; XDG_CACHE_HOME=/dev/null pendulum compile a.r -o a.pal',
  );
  t.deepEqual([status, read('a.pal')], [2, 'old']);
});

test('test --tap bails out on a missing file', async (t) => {
  const { stdout, status } = await workspace().shell('pendulum test --tap gone.r');
  t.regex(stdout, /^TAP version 13\nBail out! gone\.r: cannot read/);
  t.is(status, 2);
});

test('a damaged cache is not used, and nor is one of another script', async (t) => {
  const { shell, path } = workspace(files);
  const bin = join(process.cwd(), 'dist/bin');
  await shell(`mkdir dist; cp -r "${bin}" dist; echo '{"version":"1.2.3"}' > package.json`);
  const help = async () =>
    (await shell('XDG_CACHE_HOME="$PWD/cache" node dist/bin/pendulum.js --help')).stdout;
  t.regex(await help(), /show this help/);
  const cache = path(join('cache/pendulum-r', readdirSync(path('cache/pendulum-r'))[0]));
  const whole = readFileSync(cache);
  writeFileSync(cache, Buffer.from(whole).fill(0xff, 1000, whole.length - 1000));
  t.regex(await help(), /show this help/);
  t.false(readFileSync(cache).includes(Buffer.alloc(10_000, 0xff)));
  const script = path('dist/bin/run.js');
  writeFileSync(script, readFileSync(script, 'utf8').replace('show this help', 'show that help'));
  t.regex(await help(), /show that help/);
});
