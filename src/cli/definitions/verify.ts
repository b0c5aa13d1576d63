import { InvalidArgumentError, Option } from 'commander';
import type { verify } from '../commands/verify.js';
import { FILE, type Definition } from '../definition.js';
import * as options from '../options.js';

function parseSeconds(text: string): number {
  const seconds = Number(text.replace(/s$/, ''));
  if (seconds > 0) return seconds;
  throw new InvalidArgumentError('It must be a number of seconds, such as 10 or 0.5.');
}

export const verifyCommand: Definition<Parameters<typeof verify>[1]> = {
  name: 'verify',
  description: 'check or prove that a program or subroutine is reversible',
  operands: { '<file>': FILE },
  flags: () => [
    new Option('--sub <name>', 'check this subroutine on drawn arguments and data'),
    new Option('--arg <name=value>', 'fix or bound a parameter or static data; see below').argParser(
      options.collect,
    ),
    new Option('--prove', 'decide it for every input that meets the precondition'),
    new Option('--time-limit <seconds>', 'give up a proof after this long (default: 30)').argParser(
      parseSeconds,
    ),
    new Option('--seed <n>', 'repeat the draws of an earlier run').argParser(options.parseCount),
    new Option('--runs <n>', 'random draws besides the planned ones (default: 300)').argParser(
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
running back to cycle 0 restores every word. The \`assert\`s that open the
subroutine are its precondition, and inputs that miss it are left out.

  --arg n=5             fix a parameter or a static word
  --arg n=0..20         bound it, or each word of a static array
  --arg a=table         pass a static array or word
  --arg a=3,1,2         pass a list, or set the first words of a static array
  --arg 'a=[0..9]*16'   pass 16 words, each from 0 to 9
  --arg table=loaded    do not draw this static data; \`any\` draws it
  --arg 'a={3, 1, 2}'   pass a Janus array, or a stack: '<2, 1]' or nil`,
  examples: [
    'pendulum verify sort.r',
    'pendulum verify fib.r --sub fib --arg a=0 --arg b=0 --arg n=0..20',
    'pendulum verify add-mod.r --sub add-mod --prove',
  ],
  async run([file], given, { terminal }) {
    return (await import('../commands/verify.js')).verify(file!, given, terminal);
  },
};
