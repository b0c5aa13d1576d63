// Does what the `nearleyc` command does, without starting a process.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import nearley from 'nearley';
import compile from 'nearley/lib/compile.js';
import generate from 'nearley/lib/generate.js';
import grammarOfGrammars from 'nearley/lib/nearley-language-bootstrapped.js';

const here = (name) => new URL(name, import.meta.url);

/** Writes NAME.generated.ts from each NAME.ne. */
export function generateParsers() {
  for (const name of readdirSync(here('.')).filter((each) => each.endsWith('.ne'))) {
    const parser = new nearley.Parser(nearley.Grammar.fromCompiled(grammarOfGrammars));
    parser.feed(readFileSync(here(name), 'utf8'));
    const text = generate(compile(parser.results[0], {}), 'grammar');
    writeFileSync(here(name.replace(/\.ne$/, '.generated.ts')), text);
  }
}
