import { readdirSync, readFileSync } from 'node:fs';
import { janus } from '../../src/languages/janus/language.js';
import { compile } from '../../src/run/compile.js';
import { observe } from '../conformance/observe.js';

/** The Janus programs in a folder, with the output in their `//> ` lines and the errors in their `// error:` comments. */
export function janusCasesIn(folder: string) {
  const files = readdirSync(folder).filter((name) => name.endsWith('.ja'));
  return files.map((name) => {
    const file = `${folder}/${name}`;
    const text = readFileSync(file, 'utf8');
    const lines = text.split('\n');
    const output = lines.map((line) => (line.startsWith('//>') ? `${line.slice(4)}\n` : '')).join('');
    const errors = lines.flatMap((line, index) => {
      const code = /\/\/ error: ([a-z-]+)/.exec(line)?.[1];
      return code ? [{ code, line: index + 1 }] : [];
    });
    return { file, text, output, errors, wrap: text.includes('// with --wrap') };
  });
}

/** Each as `line:column code: message`. */
export const errorsOf = (text: string): string[] =>
  janus
    .analyse(text)
    .errors.map(({ line, column, code, message }) => `${line}:${column} ${code}: ${message}`);

export function run(text: string, { wrap = false, optimise = true } = {}) {
  return observe(compile(text, { language: 'janus', wrap, optimise }), {
    engine: 'auto',
    input: [],
    maxCycles: 1e9,
  });
}
