import { Option } from 'commander';
import type { Definition } from '../definition.js';

export const lspCommand: Definition = {
  name: 'lsp',
  description: 'serve errors, navigation and formatting to an editor',
  operands: {},
  flags: () => [new Option('--stdio', 'changes nothing: it always uses standard input and output')],
  note: 'An editor starts this, and speaks the Language Server Protocol to it. See docs/editors.md.',
  examples: ['pendulum lsp'],
  async run() {
    (await import('../../editor/lsp/server.js')).serveLanguages();
    return 0;
  },
};
