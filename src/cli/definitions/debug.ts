import type { Definition } from '../definition.js';
import * as options from '../options.js';

export const debugCommand: Definition<options.Options> = {
  name: 'debug',
  description: 'open the reverse debugger (the default command)',
  operands: { '[file]': 'an R, Janus or PAL file; without it, a list to pick from' },
  flags: () => [
    ...options.compilation(false),
    options.checks(),
    ...options.input(),
    options.output(),
    options.engine(),
    options.json().hideHelp(),
  ],
  examples: ['pendulum', 'pendulum fib.r', 'pendulum debug add.r --input numbers.txt'],
  async run(operands, given, { commandNames }) {
    return (await import('../commands/debug.js')).debug(operands, given, commandNames);
  },
};
