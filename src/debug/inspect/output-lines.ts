import type { Machine } from '../../../simulator/machine.js';
import { OutputDecoder, type OutputMode } from '../../../simulator/output.js';

const CHUNK_WORDS = 4096;
/** Reading back stops after this many chunks, so one endless line costs no more than many short ones. */
const MOST_CHUNKS = 16;
const LINE_FEED = 10;

interface Checkpoint {
  readonly decoder: OutputDecoder;
  /** The line breaks before it. */
  readonly breaks: number;
}

function countBreaks(bytes: Uint8Array): number {
  let count = 0;
  for (let index = 0; index < bytes.length; index++) if (bytes[index] === LINE_FEED) count++;
  return count;
}

/**
 * Reads a few lines from anywhere in a long output. A run always prints the same, so a checkpoint stays good
 * when time goes back past it.
 */
export class OutputLines {
  readonly #checkpoints: Checkpoint[];

  constructor(
    private readonly machine: Machine,
    mode: OutputMode | undefined,
  ) {
    this.#checkpoints = [{ decoder: new OutputDecoder(mode), breaks: 0 }];
  }

  get #lastChunk(): number {
    return Math.floor(this.machine.outputWords.length / CHUNK_WORDS);
  }

  /** The last line counts once it has begun. */
  get count(): number {
    const chunk = this.#lastChunk;
    const from = Math.max(0, chunk - 1);
    const bytes = this.#decode(from, (chunk + 1) * CHUNK_WORDS);
    return (
      this.#checkpoint(from).breaks +
      countBreaks(bytes) +
      Number(bytes.length > 0 && bytes.at(-1) !== LINE_FEED)
    );
  }

  /** The lines from `first` up to `end`, counted from 0. Of a huge line only the end is given. */
  slice(first: number, end: number): string[] {
    const last = this.#chunkWithBreak(end);
    const from = Math.max(this.#chunkWithBreak(first), last - MOST_CHUNKS);
    const { breaks } = this.#checkpoint(from);
    const lines = new TextDecoder().decode(this.#decode(from, (last + 1) * CHUNK_WORDS)).split('\n');
    return Array.from(
      { length: Math.max(0, end - first) },
      (_, offset) => lines[first + offset - breaks] ?? '…',
    );
  }

  /** What the output words from one up to another decode to. */
  bytes(fromWord: number, toWord?: number): Uint8Array {
    const chunk = Math.floor(Math.min(fromWord, this.machine.outputWords.length) / CHUNK_WORDS);
    const decoder = this.#checkpoint(chunk).decoder.clone();
    decoder.decode(this.machine.outputWords.subarray(chunk * CHUNK_WORDS, fromWord));
    return decoder.decode(this.machine.outputWords.subarray(fromWord, toWord));
  }

  /** After an edit, what has been taken back may be printed differently. */
  forgetBeyondEnd(): void {
    this.#checkpoints.length = Math.min(this.#checkpoints.length, this.#lastChunk + 1);
  }

  /** How many words had been shown when this line got its first character. */
  wordsUpTo(line: number): number {
    const words = this.machine.outputWords;
    const chunk = this.#chunkWithBreak(line);
    const decoder = this.#checkpoint(chunk).decoder.clone();
    let { breaks } = this.#checkpoint(chunk);
    for (let index = chunk * CHUNK_WORDS; index < words.length; index++) {
      for (const byte of decoder.decode([words[index]!])) {
        if (breaks >= line) return index + 1;
        if (byte === LINE_FEED) breaks++;
      }
    }
    return words.length;
  }

  /** The chunk that holds the `count`th line break, or else the last. */
  #chunkWithBreak(count: number): number {
    let [low, high] = [0, this.#lastChunk];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.#checkpoint(middle).breaks < count) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  #decode(chunk: number, end: number): Uint8Array {
    const words = this.machine.outputWords.subarray(chunk * CHUNK_WORDS, end);
    return this.#checkpoint(chunk).decoder.clone().decode(words);
  }

  #checkpoint(chunk: number): Checkpoint {
    const checkpoints = this.#checkpoints;
    while (checkpoints.length <= chunk) {
      const end = checkpoints.length * CHUNK_WORDS;
      const previous = checkpoints.at(-1)!;
      const decoder = previous.decoder.clone();
      const bytes = decoder.decode(this.machine.outputWords.subarray(end - CHUNK_WORDS, end));
      checkpoints.push({ decoder, breaks: previous.breaks + countBreaks(bytes) });
    }
    return checkpoints[chunk]!;
  }
}
