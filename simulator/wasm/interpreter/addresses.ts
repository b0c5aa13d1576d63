import { events } from '../../interpreter/profile.js';
import { fields } from '../../interpreter/records.js';
import { NEAR_WORDS, PAGE_WORDS } from '../../limits.js';
import { DIRECTORY, DIRECTORY_SHIFT, FLAT_ORIGIN, PAGE_BITS } from '../../pages.js';
import type { Variable } from '../emit/encoder.js';
import { op } from '../emit/opcodes.js';
import { RECORDS, TABLES, WRITTEN } from '../layout.js';
import type { Expression, Writer } from './writer.js';

const FLAGS = RECORDS + fields.flags;

export const bytes = (words: Expression): Expression => ['<<', words, 2];

export function noteEvents(code: Writer, record: Variable, bits: Expression): void {
  code.store(FLAGS, record, ['|', code.word(FLAGS, record), bits]);
}

export interface MemoryUse {
  readonly record: Variable;
  readonly address: Variable;
  /** How much higher than those of an `EXCH` its events are. */
  readonly shift: number;
  readonly isWrite: boolean;
  /** Where to jump if the page has no frame. */
  readonly missing: string;
}

/**
 * Gives the byte offset of a word in the frames, and tells the profile where it lies. A place that has ever
 * reached a far address goes by the tables, as its translation will, so that its pages get their frames.
 */
export function locate(code: Writer, { record, address, shift, isWrite, missing }: MemoryUse): Variable {
  const cell = code.define(bytes(['+', address, FLAT_ORIGIN]));
  const isFar: Expression = ['unsigned>=', ['+', address, NEAR_WORDS], 2 * NEAR_WORDS];
  const side: Expression = ['select', events.negative << shift, events.positive << shift, ['<', address, 0]];
  code.when(
    ['|', isFar, ['&', code.word(FLAGS, record), events.far << shift]],
    () => {
      const table = code.word(TABLES + DIRECTORY, bytes(['>>', address, DIRECTORY_SHIFT]));
      const page: Expression = ['&', ['>>', address, PAGE_BITS], PAGE_WORDS - 1];
      code.set(cell, code.word(TABLES, bytes(['+', table, page])));
      code.jump(missing, ['isZero', cell]);
      code.set(cell, bytes(['+', cell, ['&', address, PAGE_WORDS - 1]]));
      noteEvents(code, record, ['select', events.far << shift, side, isFar]);
    },
    () => {
      if (isWrite) code.store(WRITTEN, ['>>', cell, PAGE_BITS + 2], 1, op.storeByte);
      noteEvents(code, record, side);
    },
  );
  return cell;
}
