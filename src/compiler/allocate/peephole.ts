/** Merges each new instruction with an earlier one that it can be moved up to. */
import { instructions, STACK_POINTER } from '../../../simulator/instructions.js';
import { inverseMnemonic } from '../generate/code.js';
import type { InstructionLine, Line } from './lines.js';

const LINES_SEARCHED = 12;

const rotation = ({ mnemonic, number = 0 }: InstructionLine): number =>
  mnemonic === 'RL' ? number : -number;

function isIdle({ mnemonic, number }: InstructionLine): boolean {
  return number === 0 && ['ADDI', 'XORI', 'ANDIX', 'RL', 'RR'].includes(mnemonic);
}

/** What two instructions on one register come to: one instruction, or none. */
function merged(first: InstructionLine, second: InstructionLine): InstructionLine[] | undefined {
  if (first.sources[0] !== second.sources[0] || first.sources[1] !== second.sources[1]) return undefined;
  const [a, b] = [first.number ?? 0, second.number ?? 0];
  const withNumber = (number: number, mnemonic = first.mnemonic) =>
    [{ ...first, mnemonic, number, data: undefined }].filter((line) => !isIdle(line));
  if ([first, second].every(({ mnemonic }) => mnemonic === 'RL' || mnemonic === 'RR')) {
    return withNumber((rotation(first) + rotation(second)) & 31, 'RL');
  }
  if (second.mnemonic !== inverseMnemonic(first.mnemonic) || first.mnemonic === 'READ') return undefined;
  if (first.mnemonic === 'ADDI') return withNumber((a + b) | 0);
  if (first.mnemonic === 'XORI' || first.mnemonic === 'ANDIX') return withNumber(a ^ b);
  return a === b ? [] : undefined;
}

/** Whether two updates of one register can be made in either order. */
function commute(first: InstructionLine, second: InstructionLine): boolean {
  const [a, b] = [first, second].map(({ mnemonic }) => instructions[mnemonic].update?.replace('-', '+'));
  return a !== undefined && a === b;
}

function canPass(line: InstructionLine, earlier: Line, passesMarks: boolean): boolean {
  const changed = line.changed!;
  if (earlier.kind === 'mark') {
    // Checks and the debugger read the open cells and memory, but no free register.
    return (
      passesMarks &&
      line.mnemonic !== 'EXCH' &&
      changed !== STACK_POINTER &&
      !earlier.placement.holders[changed]
    );
  }
  return (
    earlier.kind === 'instruction' &&
    (earlier.changed !== changed || commute(earlier, line)) &&
    !earlier.sources.includes(changed) &&
    !line.sources.some((source) => source === earlier.changed) &&
    !(line.mnemonic === 'EXCH' && earlier.mnemonic === 'EXCH')
  );
}

export function append(lines: Line[], line: InstructionLine, passesMarks: boolean): void {
  if (isIdle(line)) return;
  const oldest = line.changed === undefined ? lines.length : Math.max(0, lines.length - LINES_SEARCHED);
  for (let at = lines.length - 1; at >= oldest; at--) {
    const earlier = lines[at]!;
    const replacement =
      earlier.kind === 'instruction' && earlier.changed === line.changed && merged(earlier, line);
    if (replacement) {
      lines.splice(at, 1, ...replacement);
      return;
    }
    if (!canPass(line, earlier, passesMarks)) break;
  }
  lines.push(line);
}
