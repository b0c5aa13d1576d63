// Builds the package. Arguments name the steps to take; with none, it takes them all.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';
import { generateParser } from './grammar/generate.js';

const require = createRequire(import.meta.url);

/** The compiler does no I/O, so the library's R text becomes a module. */
function embedLibrary() {
  const folder = 'src/compiler/library';
  const names = readdirSync(folder).filter((name) => name.endsWith('.r'));
  const texts = Object.fromEntries(names.map((name) => [name, readFileSync(`${folder}/${name}`, 'utf8')]));
  const declaration = 'export const libraryTexts: Readonly<Record<string, string>>';
  writeFileSync(`${folder}/texts.generated.ts`, `${declaration} = ${JSON.stringify(texts, null, 2)};\n`);
}

function generate() {
  embedLibrary();
  generateParser();
}

/** The library, with its types. */
function compile() {
  rmSync('dist', { recursive: true, force: true });
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc')], { stdio: 'inherit' });
}

/** The command, in a few files: loading a hundred modules one by one would take longer than most runs. */
function bundle() {
  rmSync('dist/bin', { recursive: true, force: true });
  buildSync({
    entryPoints: { pendulum: 'src/cli/main.ts' },
    outdir: 'dist/bin',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: ['ink', 'react', 'string-width'],
    // The CommonJS packages in the bundle ask for Node's own modules by `require`.
    banner: { js: 'const require = process.getBuiltinModule;' },
  });
}

const steps = { generate, compile, bundle };
const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(steps);
for (const name of wanted) steps[name]();
