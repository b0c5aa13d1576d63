/** ESLint holds the rows of the architecture. This holds the folders within them. */
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import test from 'ava';

/** For each folder, the sibling folders that its code imports. */
function siblingImports(texts) {
  const imports = new Map();
  for (const [file, text] of Object.entries(texts)) {
    const from = posix.dirname(file).split('/');
    for (const [, specifier] of text.matchAll(/(?:from |import\()'(\.[^']*)'/g)) {
      const to = posix.dirname(posix.join(...from, specifier)).split('/');
      const depth = from.findIndex((name, index) => name !== to[index]);
      if (depth < 1 || depth >= to.length) continue;
      const [importer, imported] = [from, to].map((path) => path.slice(0, depth + 1).join('/'));
      imports.set(importer, (imports.get(importer) ?? new Set()).add(imported));
    }
  }
  return imports;
}

function foldersInCycles(texts) {
  const imports = siblingImports(texts);
  return [...imports.keys()].filter((start) => {
    const reached = new Set(imports.get(start));
    for (const folder of reached) imports.get(folder)?.forEach((next) => reached.add(next));
    return reached.has(start);
  });
}

test('no folders import each other in a cycle', (t) => {
  const files = ['src', 'simulator'].flatMap((root) =>
    readdirSync(root, { recursive: true }).map((path) => `${root}/${path.replaceAll('\\', '/')}`),
  );
  const sources = files
    .filter((file) => /\.tsx?$/.test(file))
    .map((file) => [file, readFileSync(file, 'utf8')]);
  t.deepEqual(foldersInCycles(Object.fromEntries(sources)), []);
});

test('a cycle is noticed', (t) => {
  const texts = {
    'src/a/x.ts': "import { y } from '../b/deep/y.js'",
    'src/b/deep/y.ts': "import('../../a/x.js')",
  };
  t.deepEqual(foldersInCycles(texts), ['src/a', 'src/b']);
});
