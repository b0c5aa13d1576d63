import { Option } from 'commander';
import type { PlaygroundOptions } from '../commands/playground.js';
import type { Definition } from '../definition.js';
import { parseCount } from '../options.js';

export const playgroundCommand: Definition<PlaygroundOptions> = {
  name: 'playground',
  description: 'serve the playground for a browser, or write it as files',
  operands: {},
  flags: () => [
    new Option('--port <n>', 'on 127.0.0.1; 0 takes any free one (default: 8397)').argParser(parseCount),
    new Option('--out <dir>', 'write its files there, for any static host').conflicts('port'),
  ],
  examples: ['pendulum playground', 'pendulum playground --out site/playground'],
  run: async (_, given, { terminal }) =>
    (await import('../commands/playground.js')).playground(given, terminal),
};
