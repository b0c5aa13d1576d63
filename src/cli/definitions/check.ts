import { FILES, type Definition } from '../definition.js';
import { compilation, json, type Options } from '../options.js';

export const checkCommand: Definition<Options> = {
  name: 'check',
  description: 'show errors and warnings only',
  operands: { '<files...>': FILES },
  flags: () => [...compilation(true), json()],
  examples: ['pendulum check fib.r', 'pendulum check src --json'],
  run: async (files, given) => (await import('../commands/check.js')).check(files, given),
};
