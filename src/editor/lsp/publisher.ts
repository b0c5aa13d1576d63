/** Sends the editor the errors and warnings that have changed. */
import type { Connection, TextDocuments } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { diagnosticsByUri } from './diagnostics.js';
import type { Workspace } from './workspace.js';

/** Long enough for the edits that queued up behind one analysis to share the next. */
const DELAY_MS = 5;

export class Publisher {
  /** The last message about each file, as JSON. */
  #published = new Map<string, string>();
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
    private readonly documents: TextDocuments<TextDocument>,
  ) {}

  schedule(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.flush(), DELAY_MS);
  }

  /** Sends at once what is scheduled. */
  async flush(): Promise<void> {
    if (!this.#timer) return;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    try {
      await Promise.all(this.#changes().map((message) => this.connection.sendDiagnostics(message)));
    } catch (error) {
      this.connection.console.error(`cannot check the open files: ${String(error)}`);
    }
  }

  #changes() {
    const current = diagnosticsByUri(this.workspace);
    const before = this.#published;
    this.#published = new Map();
    return [...new Set([...before.keys(), ...current.keys()])].flatMap((uri) => {
      const message = { uri, version: this.documents.get(uri)?.version, diagnostics: current.get(uri) ?? [] };
      const json = JSON.stringify(message);
      if (current.has(uri)) this.#published.set(uri, json);
      return before.get(uri) === json ? [] : [message];
    });
  }
}
