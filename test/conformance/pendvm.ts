import type { Image } from '../../simulator/image.js';
import { Machine } from '../../simulator/machine.js';

const LABEL = '[A-Za-z_][\\w.-]{0,13}';
const OPERAND = `(\\$\\d+|[-+]?\\d+|0x[\\da-fA-F]+|-?${LABEL})`;
const PLAIN_LINE = new RegExp(`^(${LABEL}:)?\\s*((\\.start|[A-Z]+)(\\s+${OPERAND})*)?\\s*$`);

/** The lines of PAL that the stock PendVM would refuse or misread. */
export function linesUnfitForPendVm(pal: string): string[] {
  return pal.split('\n').filter((line, index) => {
    if (index === 0) return line !== ';; pendulum pal file';
    const code = line.replace(/;.*/, '');
    const [mnemonic = '', first = '', ...rest] = code.replace(/^\S+:/, '').trim().split(/\s+/);
    const destroysItsSource = !mnemonic.startsWith('B') && rest.includes(first);
    return (
      Buffer.byteLength(line) >= 250 ||
      !PLAIN_LINE.test(code) ||
      mnemonic === 'ORIX' ||
      mnemonic === 'SLTIX' ||
      (mnemonic === 'DATA' && !/^[-+]?\d/.test(first)) ||
      destroysItsSource
    );
  });
}

/** The amounts outside 0 to 31 by which a run shifts with `SRAVX`. PendVM hangs on a negative one. */
export function shiftsUnfitForPendVm(image: Image, input: ArrayLike<number>, maxCycles: number): number[] {
  const machine = new Machine(image, { input, checks: false, engine: 'interpreter' });
  const amounts: number[] = [];
  if (!image.code.some((instruction) => instruction?.mnemonic === 'SRAVX')) return amounts;
  do {
    const instruction = image.code[machine.pc];
    const amount = instruction?.mnemonic === 'SRAVX' ? machine.registers[instruction.right]! : 0;
    if (amount < 0 || amount > 31) amounts.push(amount);
  } while (machine.cycle < maxCycles && machine.step().reason === 'stepped');
  return amounts;
}
