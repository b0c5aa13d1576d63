/** Talks to the built `pendulum lsp` through the protocol's own client library. */
import { spawn } from 'node:child_process';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver-protocol/node';
import { TextDocument } from 'vscode-languageserver-textdocument';

const CAPABILITIES = { textDocument: { hover: { contentFormat: ['markdown'] } } };

/** Messages whose header is wrong or missing, and one that is longer than its header says. */
export const BAD_FRAMES =
  'Content-Length: abc\r\n\r\nContent-Length: -5\r\n\r\nContent-Type: x\r\n\r\n{}\nContent-Length: 2\r\n\r\n{"a":1}';

export async function startLanguageServer(
  folder: string,
  command = [resolve('dist/bin/pendulum.js'), 'lsp', '--stdio'],
) {
  const child = spawn(process.execPath, command, { stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createProtocolConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const uriOf = (name) => pathToFileURL(resolve(folder, name)).href;
  const documents = new Map();
  const published = new Map();
  let onPublished = () => {};
  connection.onNotification('textDocument/publishDiagnostics', (message) => {
    published.set(message.uri, message);
    onPublished();
  });
  connection.listen();
  await connection.sendRequest('initialize', {
    processId: null,
    rootUri: uriOf('.'),
    capabilities: CAPABILITIES,
  });
  await connection.sendNotification('initialized', {});

  /** Waits until a file's diagnostics are those of its latest version, and pass a test. */
  async function diagnostics(name, areAwaited = (found) => Array.isArray(found)) {
    for (;;) {
      const message = published.get(uriOf(name));
      const isCurrent = message && message.version === documents.get(name)?.version;
      if (isCurrent && areAwaited(message.diagnostics)) return message.diagnostics;
      await new Promise((resolve) => (onPublished = resolve));
    }
  }

  /** The place of the `‸` in some text of a file, or else its start. */
  function positionOf(name, marked) {
    const offset = documents.get(name).getText().indexOf(marked.replace('‸', ''));
    if (offset < 0) throw new Error(`${name} has no ${marked}`);
    return documents.get(name).positionAt(offset + Math.max(0, marked.indexOf('‸')));
  }

  return {
    child,
    connection,
    uriOf,
    diagnostics,
    positionOf,
    open(name, text) {
      const textDocument = { uri: uriOf(name), languageId: '', version: 1, text };
      documents.set(name, TextDocument.create(textDocument.uri, '', 1, text));
      void connection.sendNotification('textDocument/didOpen', { textDocument });
      return diagnostics(name);
    },
    replace(name, old, text) {
      const document = documents.get(name);
      const contentChanges = [
        { range: { start: positionOf(name, old), end: positionOf(name, `${old}‸`) }, text },
      ];
      const { uri, version } = TextDocument.update(document, contentChanges, document.version + 1);
      void connection.sendNotification('textDocument/didChange', {
        textDocument: { uri, version },
        contentChanges,
      });
      return diagnostics(name);
    },
    ask(method, name, marked?, more = {}) {
      const position = marked && positionOf(name, marked);
      return connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri: uriOf(name) },
        position,
        ...more,
      });
    },
    textIn: (name, range) => documents.get(name).getText(range),
    edited: (name, edits) => TextDocument.applyEdits(documents.get(name), edits),
    async stop() {
      await connection.sendRequest('shutdown');
      await connection.sendNotification('exit');
    },
  };
}
