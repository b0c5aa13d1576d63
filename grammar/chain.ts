/** A sequence being parsed, last item first. Nearley's own `:*` copies an array at each item, which is quadratic. */
export type Chain<T> = { readonly before: Chain<T>; readonly last: T } | null;

export const empty = (): null => null;

export const extend = <T>([before, last]: unknown[]): Chain<T> => ({
  before: before as Chain<T>,
  last: last as T,
});

export function items<T>(chain: Chain<T>): T[] {
  let length = 0;
  for (let link = chain; link; link = link.before) length++;
  const found = new Array<T>(length);
  for (let link = chain; link; link = link.before) found[--length] = link.last;
  return found;
}
