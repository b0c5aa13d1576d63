/** Where line `line` of `before` is after the edit that made `after`. Lines count from 1. */
export function trackLine(before: string, after: string, line: number): number {
  const [old, edited] = [before, after].map((text) => text.split('\n').map((each) => each.trim())) as [
    string[],
    string[],
  ];
  const index = line - 1;
  const shortest = Math.min(old.length, edited.length);
  let head = 0;
  while (head < shortest && old[head] === edited[head]) head++;
  if (index < head) return line;

  // The nearest line at or above this one that survived the edit anchors it, best where its neighbours match too.
  for (let anchor = Math.min(index, old.length - 1); anchor >= head; anchor--) {
    const found = bestMatch(old, edited, anchor, head);
    const isMutual = found !== undefined && bestMatch(edited, old, found, head) === anchor;
    if (isMutual) return Math.min(edited.length, found + (index - anchor) + 1);
  }
  return Math.min(edited.length, line);
}

const CONTEXT = [-3, -2, -1, 1, 2, 3];

function bestMatch(old: string[], edited: string[], index: number, from: number): number | undefined {
  if (old[index] === '') return undefined;
  const shifted = index + edited.length - old.length;
  let best: { at: number; score: number } | undefined;
  for (let at = edited.indexOf(old[index]!, from); at >= 0; at = edited.indexOf(old[index]!, at + 1)) {
    const neighbours = CONTEXT.filter((offset) => old[index + offset] === edited[at + offset]).length;
    const score = neighbours - Math.abs(at - shifted) / (old.length + edited.length);
    if (!best || score > best.score) best = { at, score };
  }
  return best?.at;
}

/** As `trackLine`, but undefined unless the line is still there, or has been edited between two that are. */
export function survivingLine(before: string, after: string, line: number): number | undefined {
  const [old, edited] = [before, after].map((text) => text.split('\n')) as [string[], string[]];
  const found = trackLine(before, after, line);
  const isKept = (offset: number) => old[line - 1 + offset]?.trim() === edited[found - 1 + offset]?.trim();
  return isKept(0) || (isKept(-1) && isKept(1)) ? found : undefined;
}
