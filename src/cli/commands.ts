/** Gives Commander the commands of definitions/. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { packageFolder } from '../io/sources.js';
import type { Definition } from './definition.js';
import { callCommand } from './definitions/call.js';
import { checkCommand } from './definitions/check.js';
import { compileCommand } from './definitions/compile.js';
import { dapCommand } from './definitions/dap.js';
import { debugCommand } from './definitions/debug.js';
import { formatCommand } from './definitions/format.js';
import { invertCommand } from './definitions/invert.js';
import { lspCommand } from './definitions/lsp.js';
import { playgroundCommand } from './definitions/playground.js';
import { profileCommand } from './definitions/profile.js';
import { runCommand } from './definitions/run.js';
import { testCommand } from './definitions/test.js';
import { verifyCommand } from './definitions/verify.js';
import { checkStandardInputIsReadOnce } from './load.js';
import type { Outcome } from './outcome.js';
import type { Terminal } from './terminal.js';

const definitions: readonly Definition[] = [
  runCommand,
  callCommand,
  compileCommand,
  checkCommand,
  testCommand,
  verifyCommand,
  profileCommand,
  invertCommand,
  formatCommand,
  debugCommand,
  playgroundCommand,
  lspCommand,
  dapCommand,
];

const commandNames = definitions.map(({ name }) => name);

const examplesOf = (lines: readonly string[]) =>
  `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;

const OVERVIEW = `${examplesOf([
  'pendulum                       pick a file or a sample in the debugger',
  'pendulum fib.r                 debug fib.r, forward and backward',
  'pendulum run fib.r             compile it and run it',
  'pendulum call fib.r fib 0 0 9  run one subroutine',
  'pendulum run --help            the options of a command',
])}

A file is PAL if it ends in .pal, .upal or .pisa or starts with the PAL header, and
Janus if it ends in .ja, .jan, .janus or .j2 or starts with \`procedure\`.
Exit status: 0 done; 1 the program is at fault; 2 wrong usage or a bad file.`;

function version(): string {
  return (JSON.parse(readFileSync(join(packageFolder(), 'package.json'), 'utf8')) as { version: string })
    .version;
}

/** `finish` gets the outcome of the command that ran, or its exit status. */
export function defineCommands(terminal: Terminal, finish: (result: Outcome | number) => void): Command {
  const program = new Command('pendulum')
    .description('Compile, run and debug programs in the reversible languages R and Janus.')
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

  for (const definition of definitions) {
    const { name, description, operands, note, examples } = definition;
    // A misspelt command reaches the default one as operands, and it explains them.
    const isDefault = definition === debugCommand;
    const command = program.command(name, { isDefault }).description(description);
    for (const flag of definition.flags()) command.addOption(flag);
    for (const [operand, meaning] of Object.entries(operands)) command.argument(operand, meaning);
    command
      .allowExcessArguments(isDefault)
      .addHelpText('after', `${note ? `\n${note}\n` : ''}${examplesOf(examples)}`)
      .action(async () =>
        finish(await definition.run(command.args, command.opts(), { terminal, commandNames })),
      );
  }
  return program;
}
