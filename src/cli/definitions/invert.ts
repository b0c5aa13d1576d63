import { Option } from 'commander';
import type { InvertOptions } from '../commands/invert.js';
import type { Definition } from '../definition.js';
import { json } from '../options.js';

export const invertCommand: Definition<InvertOptions> = {
  name: 'invert',
  description: 'print the source with its subroutines inverted',
  operands: { '<file>': 'an R or Janus file; - is standard input' },
  flags: () => [new Option('--sub <name>', 'invert only this subroutine'), json()],
  note: 'Each inverse has the name of its original. The main routine stays as written.',
  examples: ['pendulum invert fib.r', 'pendulum invert cipher.r --sub encrypt > decrypt.r'],
  run: async ([file], given) => (await import('../commands/invert.js')).invert(file!, given),
};
