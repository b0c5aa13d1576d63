/** The program's output, for a console that can only be added to. */
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { DebugSession } from '../../debug/session.js';
import { counted } from '../../text/counted.js';
import { printable } from '../../text/printable.js';
import type { Client } from './client.js';

/** Past this many words in one motion an editor would drown, and only the end is shown. */
const MOST_WORDS = 1 << 21;
const ENDING_WORDS = 1 << 12;

export function tell(client: Client, category: 'stdout' | 'stderr' | 'console', text: string): void {
  // Consoles obey escape sequences, as terminals do.
  const output = text.replace(/[^\n\t]+/g, printable);
  if (output) client.send<DebugProtocol.OutputEvent>('output', { category, output });
}

export class Console {
  #wordsSent = 0;
  #wordsBeforeMotion = 0;
  #isMidLine = false;
  #decoder = new TextDecoder();

  constructor(
    private readonly session: DebugSession,
    private readonly client: Client,
  ) {}

  /** While the machine moves. */
  update(): void {
    const { length } = this.session.machine.outputWords;
    const allowed = Math.min(length, this.#wordsBeforeMotion + MOST_WORDS);
    if (allowed > this.#wordsSent) this.#send(this.#wordsSent, allowed);
  }

  /** When it has stopped. */
  settle(): void {
    this.update();
    const { length } = this.session.machine.outputWords;
    if (length < this.#wordsSent)
      this.note(`[going back has undone output, and left ${counted(this.session.output.count, 'line')}]`);
    if (length > this.#wordsSent + ENDING_WORDS) this.note('[too much output to show; its end follows]');
    if (length > this.#wordsSent) this.#send(Math.max(this.#wordsSent, length - ENDING_WORDS), length);
    this.#wordsSent = this.#wordsBeforeMotion = length;
  }

  note(text: string, category: 'stderr' | 'console' = 'console'): void {
    tell(this.client, category, `${this.#isMidLine ? '\n' : ''}${text}\n`);
    this.#isMidLine = false;
    this.#decoder = new TextDecoder();
  }

  #send(from: number, to: number): void {
    const text = this.#decoder.decode(this.session.output.bytes(from, to), { stream: true });
    if (text) this.#isMidLine = !text.endsWith('\n');
    tell(this.client, 'stdout', text);
    this.#wordsSent = to;
  }
}
