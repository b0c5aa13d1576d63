// Builds the package. With the argument `generate` it only writes the generated sources.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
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

embedLibrary();
generateParser();
if (process.argv[2] !== 'generate') {
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc')], { stdio: 'inherit' });
}
