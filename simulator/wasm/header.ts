/** The steps that use the words which the host keeps before the memory's window. */
import { FUEL } from './graph.js';
import { RESERVE, ROOM, SHOWN, WINDOW } from './layout.js';
import type { Path } from './path.js';
import { samePlace, type Place } from './place.js';
import type { Cell } from './statements.js';
import type { Value } from './values.js';

const headerCell = (path: Path, word: number, index = path.algebra.zero): Cell => ({
  index,
  offset: word - WINDOW,
});

function readHeader(path: Path, word: number): Value {
  const result = path.algebra.opaque();
  path.statements.push({ kind: 'load', result, cell: headerCell(path, word) });
  return result;
}

/** Going backward there is nothing to store: `ROOM` only counts the words to take off the tape. */
export function show(path: Path, at: Place, value: Value): void {
  const { algebra, statements } = path;
  const { time } = path.analysis.job;
  const room = readHeader(path, ROOM);
  if (time > 0) {
    path.guard(algebra.not(room), { at, checked: true, cause: 'plain' });
    statements.push({ kind: 'store', cell: headerCell(path, SHOWN - 1, room), value });
  }
  statements.push({ kind: 'store', cell: headerCell(path, ROOM), value: algebra.plus(room, -time) });
}

export function testFuel(path: Path, at: Place): void {
  const { algebra, analysis } = path;
  const least = samePlace(at, analysis.job.entry) ? readHeader(path, RESERVE) : algebra.zero;
  path.guard(algebra.apply('<', path.read(FUEL), least), { at, checked: false, cause: 'plain' });
}
