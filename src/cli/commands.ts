/** The commands, their options and their help. What each one does is in commands/. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { packageFolder } from '../io/sources.js';
import { run } from './commands/run.js';
import { checkStandardInputIsReadOnce } from './load.js';
import * as options from './options.js';
import type { Outcome } from './outcome.js';
import type { Terminal } from './terminal.js';

const FILE = 'an R or PAL file; - is standard input';
const FILES = 'files, or folders to search for .r files';

const examples = (...lines: string[]) => `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;

const OVERVIEW = `${examples(
  'pendulum                       pick a file or a sample in the debugger',
  'pendulum fib.r                 debug fib.r, forward and backward',
  'pendulum run fib.r             compile it and run it',
  'pendulum call fib.r fib 0 0 9  run one subroutine',
  'pendulum run --help            the options of a command',
)}

A file is PAL if it ends in .pal, .upal or .pisa or starts with the PAL header.
Exit status: 0 done; 1 the program is at fault; 2 wrong usage or a bad file.`;

function version(): string {
  return (JSON.parse(readFileSync(join(packageFolder(), 'package.json'), 'utf8')) as { version: string })
    .version;
}

/** `finish` gets the outcome of the command that ran, or the debugger's exit status. */
export function defineCommands(terminal: Terminal, finish: (result: Outcome | number) => void): Command {
  const program = new Command('pendulum')
    .description('Compile, run and debug programs in the reversible language R.')
    .usage('[command] [options] [file]')
    .version(version(), '-V, --version', 'show the version')
    .helpOption('-h, --help', 'show this help')
    .helpCommand('help [command]', 'show the help for a command')
    .addHelpText('after', OVERVIEW)
    .configureHelp({
      subcommandTerm: (command) => `${command.name()} ${command.usage()}`.replace(' [options]', ''),
    })
    .configureOutput({ writeOut: (text) => terminal.write(text), writeErr: () => {} })
    .exitOverride()
    .hook('preAction', (_, command) => checkStandardInputIsReadOnce(command.args, command.opts()));

  function define(name: string, description: string, flags: readonly Option[], help: string): Command {
    const command = program.command(name, { isDefault: name === 'debug' }).description(description);
    for (const flag of flags) command.addOption(flag);
    return command.addHelpText('after', help);
  }

  define(
    'run',
    'compile if need be, and run',
    options.execution(),
    examples(
      'pendulum run hello.r',
      'pendulum run sort.r --round-trip --stats',
      'echo 3 4 | pendulum run add.r --input -',
      'pendulum run filter.r --input - --input-format bytes --output bytes < a > b',
    ),
  )
    .argument('<file>', FILE)
    .action(async (file, given) => finish(await run(file, given, terminal)));

  define(
    'call',
    'run one subroutine and print its arguments',
    [new Option('--reverse', 'run its inverse, as `rcall` does'), ...options.execution()],
    examples(
      'pendulum call fib.r fib 0 0 10',
      'pendulum call fib.r fib 89 144 0 --reverse',
      'pendulum call sort.r shift table -3',
    ),
  )
    .argument('<file>', 'an R file, which needs no `defmain`; - is standard input')
    .argument('<sub>', "a subroutine of the file's or of the standard library")
    .argument('[args...]', 'numbers, constants, or static arrays by name')
    .action(async (file, sub, args, given) => {
      const { call } = await import('./commands/call.js');
      finish(await call([file, sub, ...args], given, terminal));
    });

  define(
    'compile',
    'write Pendulum assembly, with the source as comments',
    [
      new Option('-o <file>', 'write to this file, which is left as it was on any error'),
      new Option('--emit <form>', 'assembly, or the intermediate form').choices(['pal', 'ir']).default('pal'),
      ...options.optimisation(true),
      options.checks('changes nothing: checks are no part of the assembly'),
      options.json(),
    ],
    examples('pendulum compile fib.r -o fib.pal', 'pendulum compile fib.r -O0 --emit ir'),
  )
    .argument('<file>', FILE)
    .action(async (file, given) => finish((await import('./commands/compile.js')).compile(file, given)));

  define(
    'check',
    'show errors and warnings only',
    [...options.optimisation(true), options.json()],
    examples('pendulum check fib.r', 'pendulum check src --json'),
  )
    .argument('<files...>', FILES)
    .action(async (files, given) => finish((await import('./commands/check.js')).check(files, given)));

  define(
    'test',
    'run the `deftest`s',
    [
      new Option('--tap', 'report in the Test Anything Protocol').conflicts('json'),
      ...options.optimisation(true),
      ...options.input(),
      options.engine(),
      options.maxCycles('fail a test that takes more cycles than this'),
      options.checks().hideHelp(),
      options.json(),
    ],
    examples('pendulum test fib.r', 'pendulum test . --tap'),
  )
    .argument('<files...>', FILES)
    .action(async (files, given) => {
      const { test } = await import('./commands/test.js');
      finish(await test(files, given, terminal));
    });

  define(
    'verify',
    'check that a program or subroutine is reversible',
    [
      new Option('--sub <name>', 'check this subroutine on random arguments'),
      new Option(
        '--arg <name=value>',
        'fix an argument (n=5), bound it (n=0..20) or pass a static array (a=table)',
      ).argParser((text, earlier: string[] = []) => [...earlier, text]),
      new Option('--seed <n>', 'repeat the draws of an earlier run').argParser(options.parseCount),
      new Option('--runs <n>', 'random draws besides the edge values (default: 300)').argParser(
        options.parseCount,
      ),
      options.maxCycles('the budget of each run (default: 1e6 for a draw, else none)'),
      ...options.optimisation(true),
      options.checks('run on past violations and preconditions, to see what they lead to'),
      ...options.input(),
      options.engine(),
      options.json(),
    ],
    `
Reversible means: no violation; no garbage; \`rcall\` and \`call\` undo each other;
running back to cycle 0 restores every word. Draws that fail an \`assert\` at the
top of the subroutine are skipped.
${examples('pendulum verify sort.r', 'pendulum verify fib.r --sub fib --arg a=0 --arg b=0 --arg n=0..20')}`,
  )
    .argument('<file>', FILE)
    .action(async (file, given) => {
      const { verify } = await import('./commands/verify.js');
      finish(await verify(file, given, terminal));
    });

  define(
    'profile',
    'show cycles by routine and by source line',
    options.execution(),
    examples('pendulum profile sort.r', 'pendulum profile sort.r -O0 --json'),
  )
    .argument('<file>', FILE)
    .action(async (file, given) => {
      const { profile } = await import('./commands/profile.js');
      finish(await profile(file, given, terminal));
    });

  define(
    'debug',
    'open the reverse debugger (the default command)',
    [
      ...options.optimisation(false),
      options.checks(),
      ...options.input(),
      options.output(),
      options.engine(),
      options.json().hideHelp(),
    ],
    examples('pendulum', 'pendulum fib.r', 'pendulum debug add.r --input numbers.txt'),
  )
    .argument('[file]', 'an R or PAL file; without it, a list to pick from')
    .allowExcessArguments()
    .action(async (_, given, { args }: Command) => {
      const { debug } = await import('./commands/debug.js');
      const names = program.commands.map((command) => command.name());
      finish(await debug(args, given, names));
    });

  return program;
}
