import type { Mnemonic } from '../../../simulator/instructions.js';
import { CONDITIONAL_OFFSET } from '../../pal/fields.js';
import type { BranchLine, Line } from '../allocate/lines.js';

const opposites: Partial<Record<Mnemonic, Mnemonic>> = {
  BEQ: 'BNE',
  BNE: 'BEQ',
  BGEZ: 'BLTZ',
  BLTZ: 'BGEZ',
  BGTZ: 'BLEZ',
  BLEZ: 'BGTZ',
};

/** A `BRA`, whose offset is wider, inside a short pair that skips it unless the condition holds. */
function farBranch(line: BranchLine): Line[] {
  const opposite = opposites[line.mnemonic];
  if (!opposite) return [line];
  const skip: BranchLine = { ...line, mnemonic: opposite, pair: {} };
  return [skip, { ...line, mnemonic: 'BRA', sources: [] }, skip];
}

/** Each branch counts at its longest, so that lengthening one never puts another out of reach. */
const SIZES = { instruction: 1, call: 1, branch: 3, mark: 0 } satisfies Record<Line['kind'], number>;

export function shortenBranches(lines: readonly Line[]): readonly Line[] {
  const openedAt = new Map<object, number>();
  const far = new Set<object>();
  let address = 0;
  for (const line of lines) {
    address += SIZES[line.kind];
    if (line.kind !== 'branch') continue;
    const opened = openedAt.get(line.pair);
    if (opened === undefined) openedAt.set(line.pair, address);
    else if (address - opened > CONDITIONAL_OFFSET.max) far.add(line.pair);
    if (opened !== undefined) openedAt.delete(line.pair);
  }
  if (far.size === 0) return lines;
  return lines.flatMap((line) => (line.kind === 'branch' && far.has(line.pair) ? farBranch(line) : [line]));
}
