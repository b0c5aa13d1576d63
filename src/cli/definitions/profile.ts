import { Option } from 'commander';
import type { profile } from '../commands/profile.js';
import { FILE, type Definition } from '../definition.js';
import { execution } from '../options.js';

export const profileCommand: Definition<Parameters<typeof profile>[1]> = {
  name: 'profile',
  description: 'show cycles by routine and by line, or memory over time',
  operands: { '<file>': FILE },
  flags: () => [
    new Option('--space', 'chart the words of memory in use, and find their peak'),
    ...execution(),
  ],
  examples: [
    'pendulum profile sort.r',
    'pendulum profile sort.r -O0 --json',
    'pendulum profile sort.r --space',
  ],
  async run([file], given, { terminal }) {
    return (await import('../commands/profile.js')).profile(file!, given, terminal);
  },
};
