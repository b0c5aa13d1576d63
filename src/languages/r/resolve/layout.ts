/** Gives static data its addresses. */
import { counted } from '../../../text/counted.js';
import { quote, type Report } from '../../../text/report.js';
import { MAX_INSTRUCTIONS, MAX_LISTED_WORDS, MAX_SPACE_WORDS } from '../../../model/limits.js';
import type { StaticData } from '../../../model/tree.js';

export type Draft<T> = { -readonly [Key in keyof T]: T[Key] };

/** Address 0 holds an instruction, so that a pointer left at 0 faults. */
const FIRST_ADDRESS = 1;

/** A spare word follows each item, so that a pointer just past one is not taken for the next. */
function place(
  items: readonly Draft<StaticData>[],
  start: number,
  limit: number,
  what: string,
  report: Report,
): number {
  let address = start;
  let words = 0;
  for (const data of items) {
    data.address = address;
    address += data.length + 1;
    words += data.length;
    if (words > limit) {
      report.fatal(
        data.span,
        'limit',
        `with ${quote(data.name)}, ${what} would take more than ${counted(limit, 'word')}`,
      );
    }
  }
  return address;
}

/** Returns the first address after the listed data, which is where the code starts. */
export function layOut(
  listed: readonly Draft<StaticData>[],
  spaces: readonly Draft<StaticData>[],
  report: Report,
): number {
  const dataEnd = place(listed, FIRST_ADDRESS, MAX_LISTED_WORDS, 'the initialised data', report);
  place(spaces, dataEnd + MAX_INSTRUCTIONS + 1, MAX_SPACE_WORDS, 'the `defspace` arrays', report);
  return dataEnd;
}
