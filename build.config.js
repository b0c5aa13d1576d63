// Builds the package. With the argument `generate` it only writes the generated sources, and with
// `bundle` it skips tsc.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { generateParsers } from './grammar/generate.js';

const require = createRequire(import.meta.url);

/** The compiler does no I/O, so the library's R text becomes a module. */
function embedLibrary() {
  const folder = 'src/languages/r/library';
  const names = readdirSync(folder).filter((name) => name.endsWith('.r'));
  const texts = Object.fromEntries(names.map((name) => [name, readFileSync(`${folder}/${name}`, 'utf8')]));
  const declaration = 'export const libraryTexts: Readonly<Record<string, string>>';
  writeFileSync(`${folder}/texts.generated.ts`, `${declaration} = ${JSON.stringify(texts, null, 2)};\n`);
}

function generate() {
  embedLibrary();
  generateParsers();
}

/** The library and the debugger, with types. */
function compile() {
  rmSync('dist', { recursive: true, force: true });
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc')], { stdio: 'inherit' });
}

/** A silent program that brings the translator to WebAssembly into the cache. */
const HOT_LOOP = `(defspace a 64)
(defmain main (for n = 1 to 99 (for i = 0 until n ((a _ (i & 63)) += (n */ i)))))`;

/** The command. src/cli/bundle.ts says why it is bundled, and loads it. */
async function bundle() {
  const folder = resolve('dist/bin');
  const common = { bundle: true, platform: 'node', target: 'node20' };
  rmSync(folder, { recursive: true, force: true });
  buildSync({ ...common, entryPoints: ['src/cli/launcher.ts'], outfile: `${folder}/pendulum.js` });
  writeFileSync(`${folder}/package.json`, '{ "type": "commonjs" }\n');
  buildSync({
    ...common,
    entryPoints: ['src/cli/command-line.ts'],
    outfile: `${folder}/commands.js`,
    external: ['*/tui/start.js'],
    define: { 'import.meta.url': 'moduleUrl' },
    minifyWhitespace: true,
    banner: { js: '(function (require, moduleUrl) { "use strict"; const module = {};' },
    footer: { js: 'return module.exports; })' },
  });

  // V8 compiles a function when it is first called, so the cache is saved after commands that print nothing.
  const { loadBundle } = await import('./dist/src/cli/bundle.js');
  const { commandLine, saveCache } = loadBundle(folder);
  await commandLine(['check', 'samples/fibonacci.r']);
  await commandLine(['run', 'samples/filters/compress.r', '--input-length', '--output', 'bytes']);
  writeFileSync(`${folder}/loop.r`, HOT_LOOP);
  await commandLine(['compile', `${folder}/loop.r`, '-o', `${folder}/loop.pal`]);
  for (const name of ['loop.r', 'loop.pal']) {
    await commandLine(['run', `${folder}/${name}`, '--engine', 'wasm']);
    rmSync(`${folder}/${name}`);
  }
  saveCache();
}

generate();
if (process.argv[2] === undefined) compile();
if (process.argv[2] !== 'generate') await bundle();
