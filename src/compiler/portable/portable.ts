/**
 * Rewrites allocated code so that every field fits the thesis's widths, and no logical shift is left for the
 * 2016 PendVM to get wrong. Each replacement has the effect of the one line that it stands for, in either
 * direction, and no check or point falls inside it. So the rest of the compiler need not know.
 */
import type { Allocated, Line } from '../allocate/lines.js';
import { shortenBranches } from './branches.js';
import { choosePool, fillPool } from './pool.js';
import { narrow } from './narrow.js';

/** The first unit is the entry. */
export function makePortable(units: readonly Allocated[]): Allocated[] {
  const pool = choosePool(units);
  const filling = fillPool(pool);
  return units.map((unit, index) => {
    const body = unit.lines.flatMap((line): readonly Line[] =>
      line.kind === 'instruction' ? narrow(line, pool) : [line],
    );
    const lines = index === 0 ? [...filling.before, ...body, ...filling.after] : body;
    return { ...unit, lines: shortenBranches(lines) };
  });
}
