import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { posix, relative, sep } from 'node:path';
import typescript from 'typescript-eslint';

/** A folder imports only from the rows below its own, so no two can form a cycle. */
const ROWS = [
  ['src/cli', 'src/index.ts'],
  ['src/tui', 'src/editor', 'src/playground'],
  ['src/io', 'src/browser.ts'],
  ['src/debug', 'src/testing', 'src/profile'],
  ['src/run'],
  ['src/languages/r', 'src/languages/janus', 'src/compiler'],
  ['src/model'],
  ['src/pal', 'grammar'],
  ['simulator', 'src/text'],
];

/** Everything else also runs in a browser. */
const USES_NODE = ['src/cli', 'src/index.ts', 'src/tui', 'src/editor', 'src/playground/server', 'src/io'];

const isIn = (path, folder) => path === folder || path.startsWith(`${folder}/`);

function layerOf(path) {
  const folder = ROWS.flat().find((each) => isIn(path, each));
  return folder && { folder, row: ROWS.findIndex((row) => row.includes(folder)) };
}

function importProblem(file, specifier) {
  const usesNode = (path) => USES_NODE.some((folder) => isIn(path, folder));
  if (specifier.startsWith('node:')) return !usesNode(file) && 'This code also runs in a browser.';
  if (!specifier.startsWith('.')) return false;
  const target = posix.join(posix.dirname(file), specifier).replace(/\.js$/, '.ts');
  const [from, to] = [layerOf(file), layerOf(target)];
  if (!from || !to) return `${from ? target : file} is in no row of eslint.config.js.`;
  if (usesNode(target) && !usesNode(file))
    return `${target} needs Node, and this code also runs in a browser.`;
  return to.folder !== from.folder && to.row <= from.row && `${from.folder} may not import ${to.folder}.`;
}

const layers = {
  create(context) {
    const file = relative(import.meta.dirname, context.filename).replaceAll(sep, '/');
    const check = ({ source }) => {
      const message = typeof source?.value === 'string' && importProblem(file, source.value);
      if (message) context.report({ node: source, message });
    };
    return { 'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration': check };
  },
};

const SOURCE = ['{src,simulator,grammar}/**/*.{ts,tsx}'];

export default defineConfig(
  { ignores: ['dist', 'coverage', '**/*.generated.*'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', '@typescript-eslint/consistent-type-imports': 'error' },
  },
  {
    files: SOURCE,
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    plugins: { project: { rules: { layers } } },
    rules: {
      'project/layers': 'error',
      // A `default` does not count, since it would swallow a new kind.
      '@typescript-eslint/switch-exhaustiveness-check': 'error',
    },
  },
  {
    files: SOURCE,
    ignores: USES_NODE.map((path) => (path.endsWith('.ts') ? path : `${path}/**`)),
    rules: { 'no-restricted-globals': ['error', 'process', 'Buffer', 'require', 'setImmediate'] },
  },
);
