/** What the debugger needs to know about an instruction without running it. */
import { type Image, instructionAt } from '../../../simulator/image.js';
import { NO_REGISTER } from '../../../simulator/instructions.js';
import type { Machine } from '../../../simulator/machine.js';
import type { Probe } from '../../../simulator/probe.js';
import { DebugError } from '../data/errors.js';
import { ALWAYS, isWithin, range, register } from './probes.js';

export const isInstruction = (image: Image, address: number): boolean =>
  instructionAt(image, address) !== undefined;

export function requireInstruction(image: Image, address: number): void {
  if (!isInstruction(image, address)) throw new DebugError(`there is no instruction at address ${address}`);
}

export function branchTarget(image: Image, address: number): number | undefined {
  const instruction = instructionAt(image, address);
  return instruction?.kind === 'branch' || instruction?.kind === 'reversing-branch'
    ? instruction.label
    : undefined;
}

/** The other half of the branch pair that the machine is at: where it came from, or else where it may go. */
export function branchPartner({ image, pc, br }: Machine): number | undefined {
  return br === 0 ? branchTarget(image, pc) : pc - br;
}

/** The register of the `SWAPBR` at this address, if there is one. */
export function returnRegisterAt(image: Image, address: number): number | undefined {
  const instruction = instructionAt(image, address);
  return instruction?.kind === 'swap-branch' ? instruction.changed : undefined;
}

export function isCall(image: Image, address: number): boolean {
  const target = branchTarget(image, address);
  return target !== undefined && returnRegisterAt(image, target) !== undefined;
}

export function writersOf(image: Image, index: number): Probe[] {
  return range(0, image.size)
    .filter((address) => image.code[address]?.changed === index)
    .map((address) => ({ address, test: ALWAYS }));
}

/** Probes for each `EXCH` among these addresses, which fire when it reaches one of the words. */
export function exchangesWith(
  image: Image,
  addresses: readonly number[],
  start: number,
  length: number,
): Probe[] {
  return addresses.flatMap((address) => {
    const instruction = image.code[address];
    return instruction?.kind === 'exchange'
      ? [{ address, test: isWithin(register(instruction.right), start, length) }]
      : [];
  });
}

export function registersUsed({ code }: Image): number[] {
  const used = new Set<number>();
  for (const each of code) if (each) used.add(each.changed).add(each.left).add(each.right);
  used.delete(NO_REGISTER);
  return [...used].sort((a, b) => a - b);
}
