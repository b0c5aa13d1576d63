import { Option } from 'commander';
import type { CompileCommandOptions } from '../commands/compile.js';
import { FILE, type Definition } from '../definition.js';
import * as options from '../options.js';

export const compileCommand: Definition<CompileCommandOptions> = {
  name: 'compile',
  description: 'write Pendulum assembly, with the source as comments',
  operands: { '<file>': FILE },
  flags: () => [
    new Option('-o <file>', 'write to this file, which is left as it was if the program does not compile'),
    new Option('--emit <form>', 'assembly, or the intermediate form').choices(['pal', 'ir']).default('pal'),
    ...options.compilation(true),
    options.checks('changes nothing: checks are no part of the assembly'),
    options.json(),
  ],
  examples: [
    'pendulum compile fib.r -o fib.pal',
    'pendulum compile fib.r --portable',
    'pendulum compile fib.r -O0 --emit ir',
  ],
  run: async ([file], given) => (await import('../commands/compile.js')).compile(file!, given),
};
