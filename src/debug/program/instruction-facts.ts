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

const isSwap = (image: Image, address: number): boolean =>
  instructionAt(image, address)?.kind === 'swap-branch';

/** The target of a `BRA`. */
function leapFrom(image: Image, address: number): number | undefined {
  const instruction = instructionAt(image, address);
  return instruction?.kind === 'branch' && !instruction.operation ? instruction.label : undefined;
}

/** A `SWAPBR` begins a routine if a branch goes to it, or if it is the first thing in a `top: BRA bottom` … `bottom: BRA top`. */
function findEntries(image: Image): Set<number> {
  const entries = new Set<number>();
  for (let address = 0, isAtTop = false; address < image.size; address++) {
    const [target, bottom = -1] = [branchTarget(image, address), leapFrom(image, address)];
    if (target !== undefined && isSwap(image, target)) entries.add(target);
    if (isAtTop && isSwap(image, address)) entries.add(address);
    if (target !== undefined || isSwap(image, address))
      isAtTop = bottom > address && leapFrom(image, bottom) === address;
  }
  return entries;
}

const knownEntries = new WeakMap<Image, ReadonlySet<number>>();

export function routineEntries(image: Image): ReadonlySet<number> {
  if (!knownEntries.has(image)) knownEntries.set(image, findEntries(image));
  return knownEntries.get(image)!;
}

/** The register of the `SWAPBR` that begins a routine at this address, if one does. */
export const returnRegisterAt = (image: Image, address: number): number | undefined =>
  routineEntries(image).has(address) ? image.code[address]!.changed : undefined;

/** Any other `SWAPBR` calls the routine whose distance is in its register, as for a method of an object. */
export const isComputedCall = (image: Image, address: number): boolean =>
  isSwap(image, address) && !routineEntries(image).has(address);

export const isCall = (image: Image, address: number): boolean =>
  isComputedCall(image, address) || routineEntries(image).has(branchTarget(image, address) ?? -1);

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
