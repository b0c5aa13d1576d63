import { Option } from 'commander';
import type { Definition } from '../definition.js';

export const dapCommand: Definition = {
  name: 'dap',
  description: "let an editor's debugger step forward and backward",
  operands: {},
  flags: () => [new Option('--stdio', 'changes nothing: it always uses standard input and output')],
  note: 'An editor starts this, and speaks the Debug Adapter Protocol to it. See docs/editors.md.',
  examples: ['pendulum dap'],
  async run() {
    (await import('../../editor/dap/adapter.js')).serveDebugger();
    return 0;
  },
};
