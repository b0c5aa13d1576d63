import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { DebugError } from '../../debug/halt.js';
import { fileKey, isPal, readSource } from '../../io/sources.js';
import { writeWholeFile } from '../../io/write-file.js';
import { printPal } from '../../pal/print.js';
import { findSubroutine, parseArgument } from '../../run/arguments.js';
import { move } from '../actions/moving.js';
import { Picker } from '../state/picker.js';
import type { Task } from '../state/runner.js';
import type { Workbench } from '../state/workbench.js';
import { styled, wrap } from '../text/line.js';
import { command, type Command, required, wordsOf } from './command.js';

const POLL_MS = 50;

const call = (reverse: boolean) => (bench: Workbench, rest: string) => {
  const [sub, ...words] = wordsOf(required(rest, "a routine's name"));
  const { checked } = bench.program;
  findSubroutine(checked, sub!);
  bench.enter({ sub: sub!, reverse, args: words.map((word) => parseArgument(checked, word)) });
  move(bench, 'continue', 1);
};

/** The command line's own report, from a process of its own, which Esc can end at any moment. */
function* report(bench: Workbench, name: string, args: readonly string[]): Task {
  const { document, options } = bench;
  const level = document!.isPal ? [] : [options.optimise ? '-O' : '-O0'];
  const ending = new AbortController();
  let outcome: { text: string; passed: boolean } | undefined;
  void bench.host
    .runCommand([name, ...level, ...args, '--', document!.file], ending.signal)
    .then((result) => (outcome = result));
  try {
    while (!outcome) {
      bench.tell(`running ${name}… Esc interrupts`);
      yield POLL_MS;
    }
  } finally {
    ending.abort();
    bench.tell(
      outcome ? `${name} ${outcome.passed ? 'passed' : 'failed'}` : `${name} interrupted`,
      outcome?.passed ? 'forward' : 'error',
    );
  }
  const rows = outcome.text.trimEnd().split('\n');
  const lines = (width: number) => rows.flatMap((row) => wrap(row, width, 8)).map((row) => [styled(row)]);
  bench.view.page = { title: [name, ...args].join(' '), top: 0, lines };
}

function test(bench: Workbench, name: string): void {
  if (bench.program.checked.tests.length === 0) throw new DebugError('this program has no `deftest`');
  if (name === '') return bench.runner.add(report(bench, 'test', []));
  bench.enter({ test: name });
  move(bench, 'continue', 1);
}

function verify(bench: Workbench, rest: string): void {
  const args = wordsOf(rest);
  bench.runner.add(report(bench, 'verify', /^[^-]/.test(rest) ? ['--sub', ...args] : args));
}

function write(bench: Workbench, path: string): void {
  const { build } = bench.run.session.subject;
  if (!build) throw new DebugError('this program is PAL already');
  if (!isPal(required(path, "a file's name"))) throw new DebugError("the file's name must end in .pal");
  if (existsSync(path) && bench.sources.some(({ name }) => fileKey(name) === fileKey(path))) {
    throw new DebugError(`${path} is a part of this program`);
  }
  writeWholeFile(path, printPal(build.listing));
  bench.tell(`wrote ${path}`);
}

function open(bench: Workbench, path: string): void {
  if (path === '') return void (bench.picker = new Picker());
  // To the reader `-` is standard input, which here is the keyboard.
  const file = path === '-' ? resolve(path) : path;
  readSource(file);
  bench.open(file);
}

export const programCommands: readonly Command[] = [
  command('call', 'SUB ARG…', 'run one routine, which can then be stepped back', call(false)),
  command('rcall', 'SUB ARG…', 'the same, in reverse', call(true)),
  command('test', '[NAME]', 'run the tests, or debug one', test),
  command('verify', '[SUB] [OPTION…]', 'check that the program, or a routine, is reversible', verify),
  command('restart main', '', 'start the main routine afresh', (bench) => bench.enter(undefined)),
  command('write', 'FILE.pal', 'save the assembly', write),
  command('open o', '[FILE]', 'open another file', open),
  command('reload', '', 'read the file again, as saving it does', (bench) => bench.reload()),
  command('quit q', '', 'leave', ({ host }) => host.quit()),
];
