/** The extension's own copy of `pendulum lsp` and `pendulum dap`. */
import { serveDebugger } from '../dap/adapter.js';
import { serveLanguages } from '../lsp/server.js';

if (process.argv.includes('dap')) serveDebugger();
else serveLanguages();
