import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { DebugError } from '../../debug/data/errors.js';
import { readNamedFile } from '../../io/files.js';
import { fileKey, readSource } from '../../io/sources.js';
import { writeWholeFile } from '../../io/write-file.js';
import { printPal } from '../../pal/print.js';
import { findSubroutine } from '../../run/arguments.js';
import { parseInput } from '../../run/input.js';
import { isPal } from '../../run/languages.js';
import { parseArgument } from '../../run/named-arguments.js';
import { counted } from '../../text/counted.js';
import { move, reload } from '../actions/moving.js';
import { Picker } from '../state/picker.js';
import type { UiTask } from '../state/task-runner.js';
import type { UiState } from '../state/ui-state.js';
import { styled, wrap } from '../text/line.js';
import { command, type Command, required, wordsOf } from './command.js';

const POLL_MS = 50;

const call = (reverse: boolean) => (ui: UiState, rest: string) => {
  const [sub, ...words] = wordsOf(required(rest, "a routine's name"));
  const { checked } = ui.program;
  findSubroutine(checked, sub!);
  ui.enter({ sub: sub!, reverse, args: words.map((word) => parseArgument(checked, word)) });
  move(ui, 'continue', 1);
};

/** The command line's own report, from a process of its own, which Esc can end at any moment. */
function* report(ui: UiState, name: string, args: readonly string[]): UiTask {
  const { document, options } = ui;
  const flags = [options.optimise ? '-O' : '-O0', options.portable && '--portable', options.wrap && '--wrap'];
  const level = document!.isPal ? [] : flags.filter((flag) => typeof flag === 'string');
  const ending = new AbortController();
  let outcome: { text: string; passed: boolean } | undefined;
  void ui.host
    .runCommand([name, ...level, ...args, '--', document!.file], ending.signal)
    .then((result) => (outcome = result));
  try {
    while (!outcome) {
      ui.tell(`running ${name}… Esc interrupts`);
      yield POLL_MS;
    }
  } finally {
    ending.abort();
    ui.tell(
      outcome ? `${name} ${outcome.passed ? 'passed' : 'failed'}` : `${name} interrupted`,
      outcome?.passed ? 'forward' : 'error',
    );
  }
  const rows = outcome.text.trimEnd().split('\n');
  const lines = (width: number) => rows.flatMap((row) => wrap(row, width, 8)).map((row) => [styled(row)]);
  ui.view.page = { title: [name, ...args].join(' '), top: 0, lines };
}

function test(ui: UiState, name: string): void {
  if (ui.program.checked.tests.length === 0) throw new DebugError('this program has no `deftest`');
  if (name === '') return ui.start(report(ui, 'test', []));
  ui.enter({ test: name });
  move(ui, 'continue', 1);
}

function verify(ui: UiState, rest: string): void {
  const args = wordsOf(rest);
  ui.start(report(ui, 'verify', /^[^-]/.test(rest) ? ['--sub', ...args] : args));
}

function write(ui: UiState, path: string): void {
  const { listing } = ui.session;
  if (!listing) throw new DebugError('this program is PAL already');
  if (!isPal(required(path, "a file's name"))) throw new DebugError("the file's name must end in .pal");
  if (existsSync(path) && ui.sources.some(({ name }) => fileKey(name) === fileKey(path))) {
    throw new DebugError(`${path} is a part of this program`);
  }
  writeWholeFile(path, printPal(listing));
  ui.tell(`wrote ${path}`);
}

/** To a reader `-` is standard input, which here is the keyboard. */
const fileNamed = (path: string): string => (path === '-' ? resolve(path) : path);

function open(ui: UiState, path: string): void {
  if (path === '') return void (ui.picker = new Picker());
  readSource(fileNamed(path));
  ui.open(fileNamed(path));
}

function useInput(ui: UiState, path: string): void {
  const file = fileNamed(required(path, "a file's name"));
  const options = { file, format: 'numbers', withLength: false, ...ui.options.inputOptions } as const;
  const { words, warnings } = parseInput(readNamedFile(file), options);
  ui.input = words;
  if (ui.sessionIfAny) ui.restart();
  const doubts = warnings.slice(0, 1).map(({ line, message }) => `; line ${line}: ${message}`);
  ui.tell(
    `at the start, with ${counted(words.length, 'word')} of input${doubts.join('')}`,
    doubts[0] ? 'warning' : undefined,
  );
}

function restart(ui: UiState): void {
  if (ui.sessionIfAny && (ui.sessionIfAny.edits.length > 0 || !ui.hasMain)) ui.restart();
  else ui.enter(undefined);
}

function mouse(ui: UiState, state: string): void {
  if (state !== 'on' && state !== 'off') throw new DebugError('say `on` or `off`');
  ui.host.useMouse(state === 'on');
  ui.tell(state === 'on' ? 'the mouse works in the panes' : 'the mouse is left to the terminal');
}

export const programCommands: readonly Command[] = [
  command('call', 'SUB ARG…', 'run one routine, which can then be stepped back', call(false)),
  command('rcall', 'SUB ARG…', 'as :call, in reverse', call(true)),
  command('test t', '[NAME]', 'run the tests, or debug one', test),
  command('verify', '[SUB] [OPTION…]', 'check that the program, or a routine, is reversible', verify),
  command('restart main', '', 'drop the edits, or else start the main routine afresh', restart),
  command('input', 'FILE', 'start afresh, with this file to read from', useInput),
  command('write', 'FILE.pal', 'save the assembly', write),
  command('open o', '[FILE]', 'open another file', open),
  command('reload', '', 'read the file again, as saving it does', reload),
  command('mouse', 'on|off', 'use the mouse, or leave it to the terminal', mouse),
  command('quit q', '', 'leave', ({ host }) => host.quit()),
];
