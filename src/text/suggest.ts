const LONGEST_COMPARED = 64;

/** Keeps a hundred errors in a huge program quick. */
const MOST_COMPARISONS = 5000;

/** The fewest insertions, deletions, replacements and swaps of neighbours that turn one into the other. */
function editDistance(a: string, b: string): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      let best = Math.min(last[j]! + 1, row[j - 1]! + 1, last[j - 1]! + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        best = Math.min(best, beforeLast[j - 2]! + 1);
      }
      row.push(best);
    }
    [beforeLast, last] = [last, row];
  }
  return last[b.length]!;
}

/** The candidate that `word` is most likely a misspelling of, ignoring case, if any is close. */
export function suggest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > LONGEST_COMPARED) return undefined;
  const wanted = word.toLowerCase();
  let allowed = Math.min(3, Math.floor((wanted.length + 1) / 3));
  let closest: string | undefined;
  let comparisons = 0;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - wanted.length) > allowed) continue;
    if (++comparisons > MOST_COMPARISONS) break;
    const distance = editDistance(wanted, candidate.toLowerCase());
    if (distance <= allowed) [closest, allowed] = [candidate, distance - 1];
  }
  return closest;
}

/** The same, as the `suggestion` of a diagnostic. */
export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const closest = suggest(word, candidates);
  return closest === undefined ? undefined : `did you mean \`${closest}\`?`;
}

/** The same, with the replacement for an editor to make. The diagnostic's range must be the word. */
export function correction(word: string, candidates: Iterable<string>) {
  const closest = suggest(word, candidates);
  return closest === undefined ? {} : { suggestion: `did you mean \`${closest}\`?`, replacement: closest };
}
