/** A sequence being parsed, last item first. Nearley's own `:*` copies an array at each item, which is quadratic. */
export type Chain<T> = readonly [before: Chain<T>, last: T] | null;

export function items<T>(chain: Chain<T>): T[] {
  const found: T[] = [];
  for (let link = chain; link; link = link[0]) found.push(link[1]);
  return found.reverse();
}
