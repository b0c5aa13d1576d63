import { Writable } from 'node:stream';

/** Terminals that know these show everything between them at once. */
const BEGIN_UPDATE = '\x1B[?2026h';
const END_UPDATE = '\x1B[?2026l';

/**
 * Takes whole frames from Ink, and sends the terminal only the rows that changed, each to its own place.
 * Ink's own ways will not do: for a frame as tall as the terminal it clears the screen every time, and for a
 * shorter one its incremental mode (6.8) starts a row too low.
 */
export class FrameWriter extends Writable {
  #shown: readonly string[] = [];

  constructor(private readonly terminal: NodeJS.WriteStream) {
    super({ decodeStrings: false });
  }

  get columns(): number {
    return this.terminal.columns || 80;
  }

  get rows(): number {
    return this.terminal.rows || 24;
  }

  /** Has the next frame drawn in full. */
  forget(): void {
    this.#shown = [];
  }

  override _write(frame: string, _encoding: string, done: () => void): void {
    const rows = frame.split('\n').slice(0, this.rows);
    const updates = rows
      .map((row, index) => (row === this.#shown[index] ? '' : `\x1B[${index + 1};1H\x1B[2K${row}`))
      .join('');
    if (frame !== '' && updates !== '') {
      this.#shown = rows;
      this.terminal.write(BEGIN_UPDATE + updates + END_UPDATE);
    }
    done();
  }
}
