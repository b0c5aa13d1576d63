/**
 * Runs the examples of the README and the docs. The blocks of a page run in order in one folder, which has
 * the samples. A comment among a block's first two lines that is only a file name saves it under that name.
 *
 *   lisp     a program, which says what it does in `;> `, `; input:` and `; error:` comments
 *   janus    the same, with `//` comments
 *   asm      assembly, which must assemble
 *   console  `$ ` commands, each with its exact output on both streams; `at cycle …` is any cycle
 *   js       a module that must run; under AVA if its name ends in .test.js
 */
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import test from 'ava';
import { assemble, compile, CompileError, Machine } from '../../src/index.js';
import { executableOf, explain } from '../../src/run/executable.js';
import { workspace } from '../cli/workspace.js';
import { annotationsOf } from '../oracle/annotations.js';
import { anchorsOf, codeBlocks, commandsOf, localLinks } from './markdown.js';

const MAX_CYCLES = 1e9;
const NOT_RUN = ['text', 'sh', 'json', 'lua', 'toml', 'elisp'];

const pagesIn = (folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(folder, name));

const pages = ['.', 'samples', 'docs'].flatMap(pagesIn);

const savedName = (text) => /^(?:.*\n)??(?:;;|\/\/) (\S+\.(?:r|ja|pal|js))\n/.exec(text)?.[1];

function behaviourOf(text, file, input, expectsNoMain) {
  const places = (diagnostics) => diagnostics.map(({ code, line }) => ({ code, line }));
  try {
    const program = compile(text, { file, requireMain: expectsNoMain });
    if (!program.checked.main) return { output: '', errors: [] };
    const machine = new Machine(program, { input });
    const problem = explain(executableOf(program.build), machine, machine.run({ maxCycles: MAX_CYCLES }));
    return { output: machine.output.replace(/(?<=.)$/, '\n'), errors: places(problem ? [problem] : []) };
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return { output: '', errors: places(error.diagnostics.filter(({ severity }) => severity === 'error')) };
  }
}

const runners = {
  lisp(t, { text, name = 'example.r', place }, { path }) {
    const { input, ...expected } = annotationsOf(text);
    const expectsNoMain = expected.errors.some(({ code }) => code === 'no-main');
    t.deepEqual(behaviourOf(text, path(name), input, expectsNoMain), expected, place);
  },

  janus(t, { text, name = 'example.ja', place }, { path }) {
    const { input, ...expected } = annotationsOf(text.replace(/\/\/(?=>| error:)/g, ';'));
    t.deepEqual(behaviourOf(text, path(name), input, false), expected, place);
  },

  asm(t, { text, place }) {
    t.notThrows(() => assemble(text), place);
  },

  async console(t, { text, place }, { shell }) {
    const commands = commandsOf(text);
    t.not(commands.length, 0, `${place} has no command`);
    for (const { command, output } of commands) {
      const { stdout } = await shell(`exec 2>&1; ${command}`);
      const printed = output.includes('at cycle …') ? stdout.replace(/at cycle \d+/g, 'at cycle …') : stdout;
      t.is(printed.trimEnd(), output.trimEnd(), `${place}: ${command}`);
    }
  },

  async js(t, { text, name = 'example.js', place }, { shell, write }) {
    write(name, text);
    const runner = name.endsWith('.test.js') ? 'node_modules/ava/entrypoints/cli.mjs' : '';
    const { stdout, stderr, status } = await shell(`node ${runner} ${name}`);
    t.is(status, 0, `${place}\n${stdout}${stderr}`);
  },
};

/** A project that has installed this package and AVA. */
function readersProject() {
  const project = workspace({ 'package.json': '{ "type": "module" }' });
  cpSync('samples', project.path('samples'), { recursive: true });
  mkdirSync(project.path('node_modules'));
  symlinkSync(resolve('.'), project.path('node_modules/pendulum-r'));
  symlinkSync(resolve('node_modules/ava'), project.path('node_modules/ava'));
  return project;
}

for (const page of pages) {
  const content = readFileSync(page, 'utf8');
  const blocks = codeBlocks(content).filter(({ language }) => !NOT_RUN.includes(language));
  if (blocks.length === 0) continue;

  test(`the examples of ${page}`, async (t) => {
    const project = readersProject();
    for (const { language, text, line } of blocks) {
      const [name, place] = [savedName(text), `${page}:${line}`];
      if (name) project.write(name, text);
      if (language in runners) await runners[language](t, { text, name, place }, project);
      else t.fail(`${place}: a block must be one of ${[...Object.keys(runners), ...NOT_RUN].join(', ')}`);
    }
  });
}

test('every link leads to a file and a heading', (t) => {
  const isBroken = (page, link) => {
    const [path, anchor] = link.split('#');
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(target) || (anchor && !anchorsOf(readFileSync(target, 'utf8')).includes(anchor));
  };
  const broken = pages.flatMap((page) =>
    localLinks(readFileSync(page, 'utf8'))
      .filter((link) => isBroken(page, link))
      .map((link) => `${page}: ${link}`),
  );
  t.deepEqual(broken, []);
});
