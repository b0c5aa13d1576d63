/**
 * Which leaps are worth translating. Two branches that name each other are a conditional or a loop, depending
 * only on which is taken first, so following both would give every conditional the cost of a loop.
 */
import { instructionAt, type Image } from '../../image.js';
import type { Instruction } from '../../instructions.js';
import { events } from '../../interpreter/profile.js';
import type { Place } from '../../place.js';
import type { Guesses } from './guesses.js';

const isUnconditional = (instruction: Instruction | undefined): boolean =>
  instruction?.kind === 'branch' && !instruction.operation;

/** For a pair with a condition that has never been taken, from the way in which compilers write them. */
function looksLikeLoop(image: Image, from: number, to: number): boolean {
  const [first, second] = [image.code[from]!, image.code[to]!];
  // The two arms of a conditional are divided by two such branches.
  if (!second.operation) return !isUnconditional(image.code[to + Math.sign(from - to)]);
  return (
    first.operation === '!=' &&
    second.operation === '!=' &&
    first.left === second.left &&
    first.right !== second.right
  );
}

/** Whether to follow a branch that is reached with `BR` = 0 and taken. */
export function mayLeap(image: Image, guesses: Guesses, { pc, dir }: Place): boolean {
  const { label, operation } = image.code[pc]!;
  const partner = instructionAt(image, label);
  const isBackward = (label - pc) * dir < 0;
  const [event, opposite] = isBackward ? [events.looped, events.skipped] : [events.skipped, events.looped];
  if (partner?.kind !== 'branch' || partner.label !== pc) return !operation || !guesses.rulesOut(pc, event);
  if (guesses.hasSeen(label, event)) return true;
  const isLikely =
    !guesses.hasSeen(pc, opposite) &&
    !guesses.hasSeen(label, opposite) &&
    (!operation || looksLikeLoop(image, pc, label) === isBackward);
  return isLikely || !guesses.rulesOut(pc, event);
}
