/** What runs inside VS Code. The language server and the debug adapter are processes of their own. */
import * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { looksReversible } from './detect.js';

const LANGUAGES = ['pendulum-r', 'janus', 'pendulum-pal'];

/** Enough to get past a file's opening comment. */
const OPENING = new vscode.Range(0, 0, 500, 0);

let client: LanguageClient | undefined;

/** Someone who only writes statistics never has the server running. */
function startServer(context: vscode.ExtensionContext): LanguageClient {
  const files = vscode.workspace.createFileSystemWatcher('**/*.{r,R,pal,upal,pisa}');
  context.subscriptions.push(files);
  const started = new LanguageClient(
    'pendulum',
    'Pendulum',
    { module: context.asAbsolutePath('servers.cjs'), args: ['lsp'], transport: TransportKind.stdio },
    {
      documentSelector: LANGUAGES.flatMap((language) =>
        ['file', 'untitled'].map((scheme) => ({ language, scheme })),
      ),
      synchronize: { fileEvents: files },
    },
  );
  void started.start();
  return started;
}

function isOurs(document: vscode.TextDocument): boolean {
  const choice = vscode.workspace.getConfiguration('pendulum', document).get('rFiles');
  return choice === 'all' || (choice !== 'none' && looksReversible(document.getText(OPENING)));
}

const debugConfigurations: vscode.DebugConfigurationProvider = {
  /** With no launch.json, the configuration is empty. */
  resolveDebugConfiguration(_folder, configuration) {
    if (configuration.request) return { stopAtEnd: true, ...configuration };
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !LANGUAGES.includes(document.languageId) || document.isUntitled) {
      void vscode.window.showErrorMessage('Open a saved R, Janus or PAL file to debug it.');
      return undefined;
    }
    const name = 'Debug the open file';
    return {
      ...configuration,
      type: 'pendulum',
      request: 'launch',
      name,
      program: document.fileName,
      stopAtEnd: true,
    };
  },
};

export function activate(context: vscode.ExtensionContext): void {
  // A file is claimed once, so the user can give it back by choosing its language.
  const claimed = new WeakSet<vscode.TextDocument>();

  function notice(document: vscode.TextDocument): void {
    if (LANGUAGES.includes(document.languageId)) client ??= startServer(context);
    else if (document.languageId === 'r' && !claimed.has(document) && isOurs(document)) {
      claimed.add(document);
      void vscode.languages.setTextDocumentLanguage(document, 'pendulum-r');
    }
  }

  context.subscriptions.push(
    vscode.workspace.onDidOpenTextDocument(notice),
    vscode.workspace.onDidChangeTextDocument(({ document }) => notice(document)),
    vscode.workspace.onDidChangeConfiguration(() => vscode.workspace.textDocuments.forEach(notice)),
    vscode.debug.registerDebugConfigurationProvider('pendulum', debugConfigurations),
    ...['stepBackIn', 'stepBackOut'].map((request) =>
      vscode.commands.registerCommand(`pendulum.${request}`, () =>
        vscode.debug.activeDebugSession?.customRequest(request),
      ),
    ),
  );
  vscode.workspace.textDocuments.forEach(notice);
}

export const deactivate = (): Promise<void> | undefined => client?.stop();
