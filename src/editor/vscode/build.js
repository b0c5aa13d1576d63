// Builds the extension, into pendulum-r.vsix or the file that the argument names.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { buildSync } from 'esbuild';

const here = (name) => join(import.meta.dirname, name);
const readJson = (name) => JSON.parse(readFileSync(here(name), 'utf8'));

function assemble(folder) {
  // CommonJS, since VS Code loads a debug adapter with `require`.
  buildSync({
    entryPoints: [here('extension.ts'), here('servers.ts')],
    outdir: folder,
    outExtension: { '.js': '.cjs' },
    external: ['vscode'],
    bundle: true,
    platform: 'node',
    target: 'node20',
    minifyWhitespace: true,
    define: { 'import.meta.url': 'moduleUrl' },
    banner: { js: "'use strict'; const moduleUrl = require('node:url').pathToFileURL(__filename).href;" },
  });
  for (const name of ['languages', 'README.md']) cpSync(here(name), join(folder, name), { recursive: true });
  const { version } = readJson('../../../package.json');
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ ...readJson('manifest.json'), version }, null, 2),
  );
}

const folder = mkdtempSync(join(tmpdir(), 'pendulum-vsix-'));
try {
  assemble(folder);
  const packagePath = resolve(process.argv[2] ?? 'pendulum-r.vsix');
  await createVSIX({
    cwd: folder,
    packagePath,
    dependencies: false,
    skipLicense: true,
    allowMissingRepository: true,
  });
} finally {
  rmSync(folder, { recursive: true, force: true });
}
