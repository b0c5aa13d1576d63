import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import test from 'ava';
import { workspace } from '../cli/workspace.js';
import { startLanguageServer } from './language-client.js';

test('the .vsix has all that it names, and its two servers run away from this project', async (t) => {
  const { shell, path, read, write } = workspace({ 'hello.r': readFileSync('samples/hello.r') });
  const built = await shell(
    `node "${resolve('src/editor/vscode/build.js')}" a.vsix && python3 -m zipfile -e a.vsix .`,
  );
  t.is(built.status, 0, built.stderr);
  const manifest = read('extension/package.json');
  for (const [, name] of manifest.matchAll(/"\.\/([^"]+)"/g)) t.truthy(read(`extension/${name}`), name);
  const { languages, debuggers } = JSON.parse(manifest).contributes;
  t.false(languages.some(({ extensions = [] }) => extensions.includes('.r')));

  const servers = path(`extension/${debuggers[0].program}`);
  const server = await startLanguageServer(path('.'), [servers, 'lsp', '--stdio']);
  t.like(await server.open('a.r', '(defmain m (x ++))'), [{ code: 'unknown-name' }]);
  await server.stop();

  // VS Code starts an adapter in this way.
  write(
    'adapter.cjs',
    `process.argv.push(...${JSON.stringify(debuggers[0].args)}); require(${JSON.stringify(servers)});`,
  );
  const client = new DebugClient(process.execPath, path('adapter.cjs'), 'pendulum');
  client.defaultTimeout = 60_000;
  await client.start();
  const [{ body }] = await Promise.all([
    client.waitForEvent('output'),
    client.configurationSequence(),
    client.launch({ program: path('hello.r') }),
  ]);
  t.is(body.output, 'Hello, world!\n');
  await client.stop();
});
