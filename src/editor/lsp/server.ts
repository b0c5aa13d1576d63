/** The language server: it keeps the workspace up to date, and passes each request to the module for it. */
import {
  CodeActionKind,
  createConnection,
  ErrorCodes,
  MarkupKind,
  Message,
  Position,
  ResponseError,
  TextDocuments,
  TextDocumentSyncKind,
  type ServerCapabilities,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { wellFramed } from '../framing.js';
import { LEGEND, semanticTokens } from './colours.js';
import { completions, signatureAt } from './completion.js';
import { quickFixes } from './diagnostics.js';
import { formattingEdits } from './formatting.js';
import { hover } from './hover.js';
import { markdown, plainText } from './markup.js';
import { definitionAt, mentionsOf, nameAt, outline, references } from './names.js';
import { offsetAt, rangeOf } from './positions.js';
import { Publisher } from './publisher.js';
import type { View } from './reading.js';
import { checkRenamable, rename } from './rename.js';
import { pathOf, Workspace } from './workspace.js';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  completionProvider: {},
  signatureHelpProvider: { triggerCharacters: [' ', '(', ','] },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  documentFormattingProvider: true,
  semanticTokensProvider: { legend: LEGEND, full: true },
};

/** Serves on standard input and output, and ends the process when the client leaves. */
export function serveLanguages(): void {
  const connection = createConnection(wellFramed(process.stdin), process.stdout, {
    // Editors follow each edit with requests for colours and the outline, and the errors are to come first.
    messageStrategy: {
      async handleMessage(message, next): Promise<void> {
        if (Message.isRequest(message)) await publisher.flush();
        await next(message);
      },
    },
    maxParallelism: 1,
  });
  const documents = new TextDocuments(TextDocument);
  const workspace = new Workspace();
  const publisher = new Publisher(connection, workspace, documents);
  const markups = { hover: plainText, signature: plainText };

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
    const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    workspace.folders = uris.map(pathOf);
    const { hover, signatureHelp } = capabilities?.textDocument ?? {};
    const markupFor = (kinds?: MarkupKind[]) => (kinds?.includes(MarkupKind.Markdown) ? markdown : plainText);
    markups.hover = markupFor(hover?.contentFormat);
    markups.signature = markupFor(signatureHelp?.signatureInformation?.documentationFormat);
    return { capabilities: CAPABILITIES, serverInfo: { name: 'pendulum' } };
  });

  function diskChanged(): void {
    workspace.forgetDisk();
    publisher.schedule();
  }
  documents.onDidChangeContent(({ document }) => {
    workspace.update(document);
    publisher.schedule();
  });
  documents.onDidClose(({ document }) => {
    workspace.close(document.uri);
    publisher.schedule();
  });
  documents.onDidSave(diskChanged);
  connection.onDidChangeWatchedFiles(diskChanged);

  function inFile<Params extends { textDocument: TextDocumentIdentifier }, Result>(
    answer: (view: View, params: Params) => Result,
  ) {
    return (params: Params) => {
      const uri: unknown = params?.textDocument?.uri;
      if (typeof uri !== 'string') throw new ResponseError(ErrorCodes.InvalidParams, 'a document is needed');
      const view = workspace.view(uri);
      return view ? answer(view, params) : null;
    };
  }

  function atCursor<Params extends TextDocumentPositionParams, Result>(
    answer: (view: View, offset: number, params: Params) => Result,
  ) {
    return inFile((view, params: Params) => {
      if (!Position.is(params.position))
        throw new ResponseError(ErrorCodes.InvalidParams, 'a position is needed');
      return answer(view, offsetAt(view.source, params.position), params);
    });
  }

  function onName<Params extends TextDocumentPositionParams, Result>(
    answer: (view: View, found: NonNullable<ReturnType<typeof nameAt>>, params: Params) => Result,
  ) {
    return atCursor((view, offset, params: Params) => {
      const found = nameAt(view, offset);
      return found ? answer(view, found, params) : null;
    });
  }

  /** For an answer that must cover files that are not open, which may have changed unannounced. */
  function afresh<Params, Result>(answer: (params: Params) => Result) {
    return (params: Params) => {
      workspace.forgetDisk();
      return answer(params);
    };
  }

  connection.onHover(atCursor((view, offset) => hover(view, offset, markups.hover)));
  connection.onCompletion(atCursor(completions));
  connection.onSignatureHelp(atCursor((view, offset) => signatureAt(view, offset, markups.signature)));
  connection.onDefinition(atCursor((view, offset) => definitionAt(workspace, view, offset)));
  connection.onReferences(
    afresh(
      onName((view, { name }, { context }) => references(workspace, view, name, context?.includeDeclaration)),
    ),
  );
  connection.onDocumentHighlight(
    onName((view, { name }) =>
      mentionsOf(name).flatMap((span) => (span.source === view.source ? { range: rangeOf(span) } : [])),
    ),
  );
  connection.onPrepareRename(
    onName((_, { name, mention }) => {
      checkRenamable(workspace, name);
      return rangeOf(mention);
    }),
  );
  connection.onRenameRequest(
    afresh(onName((view, { name }, { newName }) => rename(workspace, view, name, newName))),
  );
  connection.onDocumentSymbol(inFile(outline));
  connection.onCodeAction(
    inFile((view, { textDocument, range }) => quickFixes(view, textDocument.uri, range)),
  );
  connection.onDocumentFormatting(
    inFile((view, { textDocument }) => formattingEdits(view, documents.get(textDocument.uri)!)),
  );
  connection.languages.semanticTokens.on((params) => inFile(semanticTokens)(params) ?? { data: [] });

  documents.listen(connection);
  connection.listen();
}
