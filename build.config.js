// Builds the package. With the argument `generate` it only writes the generated sources, and with
// `bundle` it skips tsc.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';
import { generateParsers } from './grammar/generate.js';
import { bundlePlayground, embedSamples } from './src/playground/build.js';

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
  embedSamples();
  generateParsers();
}

/** The library and the debugger, with types. */
function compile() {
  rmSync('dist', { recursive: true, force: true });
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc')], { stdio: 'inherit' });
}

/** What is left out of each bundle, because the launcher never asks that bundle for it. */
const ONLY_AS_MODULES = ['*/commands/debug.js', '*/commands/playground.js', '../../editor/*', 'z3-solver'];
const BUNDLES = {
  run: [...ONLY_AS_MODULES, '*/commands/verify.js', '*/commands/format.js', '*/commands/invert.js'],
  tools: ONLY_AS_MODULES,
};

/** esbuild leaves other characters in regular expressions, and ASCII is quicker to load. */
const toAscii = (text) =>
  text.replace(/[\u0080-\uFFFF]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** The command, as scripts whose bytecode src/cli/code-cache.ts can save. */
function bundleCommand() {
  const folder = 'dist/bin';
  const common = { bundle: true, platform: 'node', target: 'node20' };
  rmSync(folder, { recursive: true, force: true });
  buildSync({ ...common, entryPoints: ['src/cli/launcher.ts'], outfile: `${folder}/pendulum.js` });
  writeFileSync(`${folder}/package.json`, '{ "type": "commonjs" }\n');
  for (const [name, external] of Object.entries(BUNDLES)) {
    const { outputFiles } = buildSync({
      ...common,
      entryPoints: ['src/cli/command-line.ts'],
      write: false,
      external,
      define: { 'import.meta.url': 'moduleUrl' },
      minify: true,
      banner: { js: '(function (require, moduleUrl) { "use strict"; const module = {};' },
      footer: { js: 'return module.exports; })' },
    });
    writeFileSync(`${folder}/${name}.js`, toAscii(outputFiles[0].text));
  }
}

generate();
if (process.argv[2] === undefined) compile();
if (process.argv[2] !== 'generate') {
  bundleCommand();
  bundlePlayground('dist/playground');
}
