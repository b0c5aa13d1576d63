/**
 * PAL has no debug information, so its routines are found by the calling convention: a call is a leap to a
 * `SWAPBR`, which puts the distance in a register, and `$1` is the stack pointer. Following a routine's
 * instructions tells where that distance is, and how far `$1` has moved, between any two of them.
 */
import { type Image, instructionAt } from '../../../simulator/image.js';
import { type Instruction, STACK_POINTER } from '../../../simulator/instructions.js';
import { branchTarget, isCall, routineEntries } from '../program/instruction-facts.js';

/** Holds the call's address minus the entry's, times `sign`. A slot is counted from `$1` on entry. */
export type Link = { readonly sign: number } & ({ readonly register: number } | { readonly slot: number });

export interface FrameLayout {
  readonly entry: number;
  /** How far `$1` has moved since the entry. NaN if that is not fixed. */
  readonly offset: number;
  /** A move by two `XOR`s has it in two places for a moment. Empty if it has been lost sight of. */
  readonly links: readonly Link[];
}

const isIn = (link: Link, register: number): boolean => 'register' in link && link.register === register;

function linksAfter(
  { mnemonic, kind, changed, right }: Instruction,
  { offset, links }: FrameLayout,
): readonly Link[] {
  if (kind === 'exchange' && right === STACK_POINTER) {
    return links.flatMap((link): Link[] => {
      if (isIn(link, changed)) return Number.isNaN(offset) ? [] : [{ slot: offset, sign: link.sign }];
      return 'slot' in link && link.slot === offset ? [{ register: changed, sign: link.sign }] : [link];
    });
  }
  if (kind === 'negate')
    return links.map((link) => (isIn(link, changed) ? { ...link, sign: -link.sign } : link));
  const others = links.filter((link) => !isIn(link, changed));
  const isCopy = (mnemonic === 'XOR' || mnemonic === 'ADD') && others.length === links.length;
  const source = isCopy ? links.find((link) => isIn(link, right)) : undefined;
  return source ? [...others, { register: changed, sign: source.sign }] : others;
}

function after(instruction: Instruction, layout: FrameLayout): FrameLayout {
  const { kind, update, changed, right, number, operation } = instruction;
  if (changed < 0 || kind === 'nothing') return layout;
  const links = linksAfter(instruction, layout);
  if (changed !== STACK_POINTER) return { ...layout, links };
  const isImmediate = kind === 'update' && right < 0 && !operation && (update === '+' || update === '-');
  return {
    ...layout,
    links,
    offset: isImmediate ? layout.offset + (update === '+' ? number : -number) : NaN,
  };
}

const isLeap = (image: Image, address: number): boolean =>
  branchTarget(image, address) !== undefined && !image.code[address]!.operation && !isCall(image, address);

/** The test that ends an `if`, or begins a loop, holds only when its partner has leapt to it. */
const onlyLands = (image: Image, address: number, target: number): boolean =>
  !isLeap(image, address) && isLeap(image, target) && (target < address || isLeap(image, target + 1));

/** A computed call in reverse takes only a few instructions. */
const LONGEST_TURN = 16;

export class PalRoutines {
  /** By the address of the instruction that follows it. */
  readonly #layouts = new Map<number, FrameLayout>();
  /** The entries of the routines that give back `$1` and their link as they took them. */
  readonly #conventional = new Set<number>();

  readonly #turned = new Set<number>();

  constructor(private readonly image: Image) {
    image.code.forEach((instruction, top) => {
      if (instruction?.kind !== 'reversing-branch' || isCall(image, top)) return;
      for (let address = top + 1; address <= Math.min(instruction.label, top + LONGEST_TURN); address++)
        this.#turned.add(address);
    });
    for (const entry of routineEntries(image)) this.#follow(entry, image.code[entry]!.changed);
  }

  /** Undefined outside any routine. */
  layoutBefore(address: number): FrameLayout | undefined {
    return this.#layouts.get(address);
  }

  /** A computed call is reversed by an `RBRA` to just past it, so `DIR` there is the opposite of its routine's. */
  isTurnedBefore(address: number): boolean {
    return this.#turned.has(address);
  }

  keepsConvention(entry: number): boolean {
    return this.#conventional.has(entry);
  }

  #follow(entry: number, register: number): void {
    const { image } = this;
    const waiting: [number, FrameLayout][] = [
      [entry + 1, { entry, offset: 0, links: [{ register, sign: -1 }] }],
    ];
    let isConventional = true;
    for (const [address, layout] of waiting) {
      const known = this.#layouts.get(address);
      if (known?.entry === entry && !Object.is(known.offset, layout.offset)) isConventional = false;
      const instruction = known ? undefined : instructionAt(image, address);
      if (!instruction) continue;
      this.#layouts.set(address, layout);
      if (routineEntries(image).has(address) || instruction.kind === 'start' || instruction.kind === 'finish')
        continue;
      const target = isCall(image, address) ? undefined : branchTarget(image, address);
      if (target !== undefined && !onlyLands(image, address, target)) waiting.push([target + 1, layout]);
      if (
        target === undefined ||
        instruction.operation ||
        (instruction.kind === 'reversing-branch' && this.#turned.has(address + 1))
      )
        waiting.push([address + 1, after(instruction, layout)]);
    }
    const end = this.#layouts.get(entry);
    if (isConventional && end?.offset === 0 && end.links.some((link) => isIn(link, register)))
      this.#conventional.add(entry);
  }
}
