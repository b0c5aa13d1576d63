import { Option } from 'commander';
import type { CallCommandOptions } from '../commands/call.js';
import type { Definition } from '../definition.js';
import { execution } from '../options.js';

export const callCommand: Definition<CallCommandOptions> = {
  name: 'call',
  description: 'run one subroutine and print its arguments',
  operands: {
    '<file>': 'an R or Janus file, which needs no main routine; - is standard input',
    '<sub>': "a subroutine of the file's or of the standard library",
    '[args...]':
      'numbers, constants, static data by name, or lists: 3,1,2; in Janus also {3, 1, 2}, <2, 1] and nil',
  },
  flags: () => [new Option('--reverse', 'run its inverse, as `rcall` does'), ...execution()],
  examples: [
    'pendulum call fib.r fib 0 0 10',
    'pendulum call fib.r fib 89 144 0 --reverse',
    'pendulum call sort.r shift table -3',
    "pendulum call sort.ja sort '{3, 1, 2}' nil",
  ],
  async run([file, sub, ...args], given, { terminal }) {
    return (await import('../commands/call.js')).call([file!, sub!, ...args], given, terminal);
  },
};
