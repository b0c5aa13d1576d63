/** The extension's own copy of `pendulum lsp` and `pendulum dap`. */
if (process.argv.includes('dap')) (await import('../dap/adapter.js')).serveDebugger();
else (await import('../lsp/server.js')).serveLanguages();

export {};
