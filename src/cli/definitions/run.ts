import { run } from '../commands/run.js';
import { FILE, type Definition } from '../definition.js';
import { execution, type Options } from '../options.js';

export const runCommand: Definition<Options> = {
  name: 'run',
  description: 'compile if need be, and run',
  operands: { '<file>': FILE },
  flags: execution,
  examples: [
    'pendulum run hello.r',
    'pendulum run sort.r --round-trip --stats',
    'echo 3 4 | pendulum run add.r --input -',
    'pendulum run filter.r --input - --input-format bytes --output bytes < a > b',
  ],
  run: ([file], given, { terminal }) => run(file!, given, terminal),
};
