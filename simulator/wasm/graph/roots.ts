import { keyOf, moved, type Place } from '../../place.js';
import { explore, type Root } from './explore.js';
import type { Block, TranslationJob } from './graph.js';
import { outermostLoops } from './loops.js';

/** The whole of a loop that lies around an address, entered at its top. */
function loopRoot(blocks: readonly Block[], { pc }: Place): Root | undefined {
  const addresses = blocks.flatMap(({ steps }) =>
    steps.flatMap((step) => (step.kind === 'execute' ? [step.at.pc] : [])),
  );
  const starts = blocks.map(({ at }) => at);
  const [top] = starts.filter((at) => at.br === 0).sort((a, b) => a.pc * a.dir - b.pc * b.dir);
  if (!top || !addresses.includes(pc)) return undefined;
  const inside = new Set(starts.map(keyOf));
  return { at: top, isRoutine: false, endsAtJoin: (place) => !inside.has(keyOf(place)) };
}

export interface RootSearch {
  /** The largest comes first: the routine, the outermost loop, and a piece that starts at the place itself. */
  readonly roots: readonly Root[];
  /** The instructions that were looked at. */
  readonly size: number;
}

/** The functions that would take in a place. `isEntry` tells where others start. */
export function rootsAround(
  job: TranslationJob,
  place: Place,
  isEntry: (place: Place) => boolean,
): RootSearch {
  const { entry, returns, isCutOff, size } = explore(job, { at: place, isRoutine: false });
  const roots: Root[] = [];
  const routine = returns[0] && { at: moved(returns[0].pc, 0, returns[0].dir), isRoutine: true };
  if (routine && !isCutOff) roots.push(routine);
  for (const loop of outermostLoops(entry)) {
    const root = loopRoot(loop, place);
    if (root) roots.push(root);
  }
  // Otherwise the code runs straight to its end, and only once.
  if (roots.length > 0 || isCutOff)
    roots.push({ at: place, isRoutine: false, endsAt: isCutOff ? isEntry : undefined });
  return { roots, size };
}
