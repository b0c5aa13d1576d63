// Does what the `nearleyc` command does, without starting a process.
import { readFileSync, writeFileSync } from 'node:fs';
import nearley from 'nearley';
import compile from 'nearley/lib/compile.js';
import generate from 'nearley/lib/generate.js';
import grammarOfGrammars from 'nearley/lib/nearley-language-bootstrapped.js';

/** Writes r.generated.ts from r.ne. */
export function generateParser() {
  const parser = new nearley.Parser(nearley.Grammar.fromCompiled(grammarOfGrammars));
  parser.feed(readFileSync(new URL('r.ne', import.meta.url), 'utf8'));
  writeFileSync(
    new URL('r.generated.ts', import.meta.url),
    generate(compile(parser.results[0], {}), 'grammar'),
  );
}
