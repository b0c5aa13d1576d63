import type { Build } from '../compiler/build.js';
import type { CodeRange } from '../model/debug-info.js';
import { instructionAt } from '../../simulator/image.js';

/**
 * The counts with the cycles of library routines moved to the calls that led to them. Counts do not say
 * which call a cycle was for, so a routine's cycles are split by how often each call ran. The sum is kept.
 */
export function chargeLibraryToCallers({ debug, image, sites }: Build, counts: Float64Array): Float64Array {
  const charged = counts.slice();
  const library = debug.code.filter(({ routine }) => routine.span.source.isLibrary);
  const rangeAt = (address: number) => library.find(({ start, end }) => start <= address && address < end);
  const callers = new Map<CodeRange, number[]>(library.map((range) => [range, []]));
  for (const address of sites.calls.keys()) {
    const callee = counts[address]! > 0 ? rangeAt(instructionAt(image, address)!.label) : undefined;
    if (callee && callee !== rangeAt(address)) callers.get(callee)!.push(address);
  }

  function passOn(range: CodeRange): void {
    const calls = callers.get(range)!;
    if (calls.length === 0) return;
    let cycles = charged.subarray(range.start, range.end).reduce((sum, count) => sum + count, 0);
    let callsLeft = calls.reduce((sum, address) => sum + counts[address]!, 0);
    charged.fill(0, range.start, range.end);
    for (const address of calls) {
      const share = Math.round((cycles * counts[address]!) / callsLeft);
      charged[address]! += share;
      cycles -= share;
      callsLeft -= counts[address]!;
    }
    // No two library routines call each other, so this ends.
    for (const caller of new Set(calls.map(rangeAt))) if (caller) passOn(caller);
  }

  library.forEach(passOn);
  return charged;
}
