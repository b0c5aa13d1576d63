/** A list of what has happened on the way to a point of the code, newest first. Paths share their older parts. */
export type History<Item> =
  { readonly item: Item; readonly count: number; readonly older: History<Item> } | undefined;

export function followedBy<Item>(older: History<Item>, item: Item): History<Item> {
  return { item, count: older ? older.count + 1 : 1, older };
}

/** What two paths had before they parted. */
export function commonHistory<Item>(a: History<Item>, b: History<Item>): History<Item> {
  while (a && b && a !== b) {
    if (a.count > b.count) a = a.older;
    else b = b.older;
  }
  return a && b;
}

/** The items that came after an older state of the list, oldest first. */
export function itemsSince<Item>(history: History<Item>, past: History<Item>): Item[] {
  const items: Item[] = [];
  for (let node = history; node && node !== past; node = node.older) items.push(node.item);
  return items.reverse();
}
