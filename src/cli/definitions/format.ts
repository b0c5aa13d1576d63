import { Option } from 'commander';
import type { FormatOptions } from '../commands/format.js';
import { FILES, type Definition } from '../definition.js';
import { json } from '../options.js';

export const formatCommand: Definition<FormatOptions> = {
  name: 'format',
  description: 'lay source files out, in place',
  operands: { '<files...>': `${FILES}; - is standard input, and goes to standard output` },
  flags: () => [new Option('--check', 'change nothing, and exit with 1 if a file would change'), json()],
  examples: ['pendulum format fib.r', 'pendulum format src --check', 'pendulum format - < fib.r'],
  run: async (files, given, { terminal }) =>
    (await import('../commands/format.js')).format(files, given, terminal),
};
