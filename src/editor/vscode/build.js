// Builds the extension, into pendulum-r.vsix or the file that the argument names.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { buildSync } from 'esbuild';

const here = (name) => join(import.meta.dirname, name);
const readJson = (name) => JSON.parse(readFileSync(here(name), 'utf8'));

/** The protocols' libraries are CommonJS, and ask for Node's modules with `require`. */
const DEFINE_REQUIRE = "const require = (await import('node:module')).createRequire(import.meta.url);";

function assemble(folder) {
  const common = { bundle: true, platform: 'node', target: 'node20', minifyWhitespace: true };
  buildSync({
    ...common,
    entryPoints: [here('extension.ts')],
    outfile: join(folder, 'extension.cjs'),
    external: ['vscode'],
  });
  buildSync({
    ...common,
    entryPoints: [here('servers.ts')],
    outfile: join(folder, 'servers.mjs'),
    format: 'esm',
    banner: { js: DEFINE_REQUIRE },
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
