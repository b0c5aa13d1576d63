import { Option } from 'commander';
import type { DebugFlags } from '../commands/debug.js';
import type { Definition } from '../definition.js';
import * as options from '../options.js';

export const debugCommand: Definition<DebugFlags> = {
  name: 'debug',
  description: 'open the reverse debugger (the default command)',
  operands: { '[file]': 'an R, Janus or PAL file; without it, a list to pick from' },
  flags: () => [
    ...options.compilation(false),
    options.checks(),
    // Standard input is the keyboard, so `-` is not on offer.
    new Option('--input <file>', 'what `read` takes its words from'),
    ...options.input().filter(({ long }) => long !== '--input'),
    options.output(),
    options.engine(),
    new Option('--sub <name>', 'run this subroutine in place of the main routine'),
    new Option('--arg <name=value>', 'one of its arguments, or static data; one left out is 0').argParser(
      options.collect,
    ),
    new Option('--reverse', 'run it in reverse'),
    new Option('--continue', 'run forward at once, as far as a violation or the end'),
    new Option('--no-mouse', 'leave the mouse to the terminal'),
    options.json().hideHelp(),
  ],
  examples: [
    'pendulum',
    'pendulum fib.r',
    'pendulum debug add.r --input numbers.txt',
    'pendulum debug fib.r --sub fib --arg n=10 --continue',
  ],
  async run(operands, given, context) {
    return (await import('../commands/debug.js')).debug(operands, given, context);
  },
};
