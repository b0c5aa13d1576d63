/** The page's ends of its two workers. Either can be ended at any moment, so nothing can hang the page. */
import type { MachineCommand, MachineEvent, TextAnswers, TextQuestion, TextReply } from '../protocol.js';
import type { ProgramDocument } from '../stored/document.js';
import { showNotice } from './notice.js';

/** A worker that is compiling cannot answer. One that is running answers much sooner than this. */
const STOP_PATIENCE = 1000;

function startWorker<Message>(receive: (message: Message) => void): Worker | undefined {
  try {
    const worker = new Worker('worker.js');
    worker.onmessage = ({ data }: MessageEvent<Message>) => receive(data);
    worker.onerror = ({ message }) =>
      showNotice(`the playground's worker has failed: ${message ?? 'it did not load'}`);
    return worker;
  } catch {
    showNotice('browsers start no worker from a file: serve this folder, or run `pendulum playground`');
    return undefined;
  }
}

export class TextWorker {
  readonly #waiting = new Map<number, (reply: TextReply) => void>();
  readonly #worker = startWorker<TextReply>((reply) => this.#waiting.get(reply.id)?.(reply));
  #lastId = 0;

  /** Rejects with a message for the user. */
  async ask<Topic extends keyof TextAnswers>(
    topic: Topic,
    document: ProgramDocument,
  ): Promise<TextAnswers[Topic]> {
    const id = ++this.#lastId;
    this.#worker?.postMessage({ kind: 'question', id, topic, document } satisfies TextQuestion);
    const reply = await new Promise<TextReply>((resolve) => this.#waiting.set(id, resolve));
    this.#waiting.delete(id);
    if ('refusal' in reply) throw new Error(reply.refusal);
    return reply.answer as TextAnswers[Topic];
  }
}

export class MachineWorker {
  #worker = this.#start();
  #stopTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly receive: (event: MachineEvent) => void,
    /** The worker did not answer Stop, and a new one has no program. */
    private readonly onEnded: () => void,
  ) {}

  send(command: MachineCommand): void {
    this.#worker?.postMessage(command);
    if (command.kind !== 'stop') return;
    this.#stopTimer ??= setTimeout(() => {
      this.restart();
      this.onEnded();
    }, STOP_PATIENCE);
  }

  restart(): void {
    this.#forgetStop();
    this.#worker?.terminate();
    this.#worker = this.#start();
  }

  #start(): Worker | undefined {
    return startWorker<MachineEvent>((event) =>
      event.kind === 'stopped' ? this.#forgetStop() : this.receive(event),
    );
  }

  #forgetStop(): void {
    clearTimeout(this.#stopTimer);
    this.#stopTimer = undefined;
  }
}
