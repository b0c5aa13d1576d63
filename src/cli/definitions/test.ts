import { Option } from 'commander';
import type { TestCommandOptions } from '../commands/test.js';
import { FILES, type Definition } from '../definition.js';
import * as options from '../options.js';

export const testCommand: Definition<TestCommandOptions> = {
  name: 'test',
  description: 'run the `deftest`s',
  operands: { '<files...>': FILES },
  flags: () => [
    new Option('--tap', 'report in the Test Anything Protocol').conflicts('json'),
    ...options.compilation(true),
    ...options.input(),
    options.engine(),
    options.maxCycles('fail a test that takes more cycles than this'),
    options.checks().hideHelp(),
    options.json(),
  ],
  examples: ['pendulum test fib.r', 'pendulum test . --tap'],
  run: async (files, given, { terminal }) =>
    (await import('../commands/test.js')).test(files, given, terminal),
};
