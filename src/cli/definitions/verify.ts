import { Option } from 'commander';
import type { verify } from '../commands/verify.js';
import { FILE, type Definition } from '../definition.js';
import * as options from '../options.js';

export const verifyCommand: Definition<Parameters<typeof verify>[1]> = {
  name: 'verify',
  description: 'check that a program or subroutine is reversible',
  operands: { '<file>': FILE },
  flags: () => [
    new Option('--sub <name>', 'check this subroutine on random arguments'),
    new Option(
      '--arg <name=value>',
      'fix an argument (n=5), bound it (n=0..20) or pass a static array (a=table)',
    ).argParser(options.collect),
    new Option('--seed <n>', 'repeat the draws of an earlier run').argParser(options.parseCount),
    new Option('--runs <n>', 'random draws besides the edge values (default: 300)').argParser(
      options.parseCount,
    ),
    options.maxCycles('the budget of each run (default: 1e6 for a draw, else none)'),
    ...options.compilation(true),
    options.checks('run on past violations and preconditions, to see what they lead to'),
    ...options.input(),
    options.engine(),
    options.json(),
  ],
  note: `Reversible means: no violation; no garbage; \`rcall\` and \`call\` undo each other;
running back to cycle 0 restores every word. Draws that fail an \`assert\` at the
top of the subroutine are skipped.`,
  examples: ['pendulum verify sort.r', 'pendulum verify fib.r --sub fib --arg a=0 --arg b=0 --arg n=0..20'],
  async run([file], given, { terminal }) {
    return (await import('../commands/verify.js')).verify(file!, given, terminal);
  },
};
