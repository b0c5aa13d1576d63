/** The packed tarball, used from another project. Its dependencies are linked from here, not installed. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { runInNewContext } from 'node:vm';
import test from 'ava';
import { buildSync } from 'esbuild';
import { workspace } from '../cli/workspace.js';

const USE = `
  const program = compile('(defsub add (a b) (a += b)) (defmain main (println 42))');
  const machine = new Machine(program);
  machine.run();
  assertReversible(program, { sub: 'add' });
  const session = new DebugSession(program);
  session.forward('continue');
  console.log(machine.output.trim(), program.call('add', [1, 2]).join(), session.machine.cycle > 0);`;

const importFrom = (name) => `import { assertReversible, compile, DebugSession, Machine } from '${name}';`;

const { path, shell } = workspace({
  'package.json': '{ "type": "module" }',
  'node.ts': `${importFrom('pendulum-r')}${USE}`,
  'browser.ts': `${importFrom('pendulum-r/browser')}${USE}`,
  'tsconfig.json': JSON.stringify({
    compilerOptions: { strict: true, noEmit: true, module: 'NodeNext', target: 'ES2022', types: [] },
  }),
});
const installed = path('node_modules/pendulum-r');

test.before(() => {
  mkdirSync(installed, { recursive: true });
  const packed = execFileSync('npm', [
    'pack',
    '--ignore-scripts',
    '--silent',
    '--pack-destination',
    path('.'),
  ]);
  const tarball = path(packed.toString().trim().split('\n').at(-1));
  execFileSync('tar', ['-xzf', tarball, '-C', installed, '--strip-components=1']);
  for (const name of Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies)) {
    mkdirSync(dirname(path(`node_modules/${name}`)), { recursive: true });
    symlinkSync(resolve('node_modules', name), path(`node_modules/${name}`));
  }
});

test("a strict project compiles against the types, with no skipLibCheck and none of Node's", async (t) => {
  t.like(await shell(`node "${resolve('node_modules/typescript/bin/tsc')}"`), { stdout: '', status: 0 });
});

test('it holds no bytecode and no path of the machine that built it', (t) => {
  const entries = readdirSync(installed, { recursive: true, withFileTypes: true }).filter((each) =>
    each.isFile(),
  );
  const isUnfit = ({ parentPath, name }) =>
    /\.(cache|bytecode)$/.test(name) ||
    readFileSync(join(parentPath, name)).includes(`${process.cwd()}/dist`);
  t.true(entries.length > 100);
  t.deepEqual(entries.filter(isUnfit), []);
});

test('its command runs, and its package.json can be required', async (t) => {
  const command = 'node node_modules/pendulum-r/dist/bin/pendulum.js';
  t.like(await shell(`${command} run node_modules/pendulum-r/samples/hello.r`), {
    stdout: 'Hello, world!\n',
  });
  t.like(await shell(`node -p "require('pendulum-r/package.json').name"`), { stdout: 'pendulum-r\n' });
});

test('it bundles for Node into one file that needs nothing else', async (t) => {
  for (const format of ['cjs', 'esm']) {
    const elsewhere = workspace();
    const outfile = elsewhere.path(format === 'cjs' ? 'all.cjs' : 'all.mjs');
    buildSync({
      entryPoints: [path('node.ts')],
      bundle: true,
      platform: 'node',
      format,
      outfile,
      logLevel: 'silent',
    });
    t.like(await elsewhere.shell(`node "${outfile}"`), { stdout: '42 3,2 true\n', stderr: '' });
  }
});

test('pendulum-r/browser has the same exports, and bundles and runs with nothing of Node', async (t) => {
  const [forNode, forBrowser] = await Promise.all([
    import('../../src/index.js'),
    import('../../src/browser.js'),
  ]);
  t.deepEqual(Object.keys(forBrowser), Object.keys(forNode));
  const { outputFiles } = buildSync({ entryPoints: [path('browser.ts')], bundle: true, write: false });
  const lines = [];
  const console = { log: (...words) => lines.push(words.join(' ')) };
  runInNewContext(outputFiles[0].text, { console, TextEncoder, TextDecoder, performance });
  t.deepEqual(lines, ['42 3,2 true']);
});
