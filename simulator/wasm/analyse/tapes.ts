import { RESULT, ROOM, SHOWN } from '../layout.js';
import type { Value } from '../values/values.js';
import { headerCell, type Deferred, type Path } from './path.js';
import type { Statement } from './statements.js';

/** The room for output that a transaction leaves. */
class OutputRoom implements Deferred {
  constructor(public value: Value) {}

  statementsFor({ algebra }: Path): Statement[] {
    return [{ kind: 'store', cell: headerCell(algebra, ROOM), value: this.value }];
  }
}

/** Going backward there is nothing to store: the room only counts the words to take off the tape. */
export function show(path: Path, value: Value): void {
  const { algebra } = path;
  const { time } = path.analysis.job;
  let room = path.deferred.find((write) => write instanceof OutputRoom);
  if (!room) path.deferred.push((room = new OutputRoom(path.load(headerCell(algebra, ROOM)))));
  if (time > 0) {
    path.guard(algebra.not(room.value));
    // The word means nothing until the room says so, and so need not wait.
    const cell = { address: algebra.apply('<<', room.value, algebra.constant(2)), offset: SHOWN - 1 };
    path.statements.push({ kind: 'store', cell, value });
  }
  room.value = algebra.plus(room.value, -time);
}

/** Has the host do or undo an `EMIT` or a `READ`. Gives the register's new value. */
export function useHostTape(path: Path, name: 'emit' | 'read', value: Value): Value {
  const { algebra } = path;
  const { time } = path.analysis.job;
  const refused = algebra.opaque();
  path.statements.push({
    kind: 'host',
    name,
    operands: [value, algebra.constant(time), algebra.zero],
    result: refused,
  });
  path.guard(refused);
  path.mustCommit = true;
  return name === 'emit' && time > 0 ? algebra.zero : path.load(headerCell(algebra, RESULT));
}
