import type { Mapper } from '@athanor/mapper';

/** Adds an item to the group of its key. */
export function push<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

export function groupBy<Key, Item>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, readonly Item[]> {
  const groups = new Map<Key, Item[]>();
  if (items.length === 0) return groups;
  const first = keyOf(items[0]!);
  if (items.every((item) => keyOf(item) === first)) return new Map([[first, items]]);
  items.forEach((item) => void push(groups, keyOf(item), item));
  return groups;
}

/** Like `filter`, but with no copy in the usual case, where all pass. */
export function keep<Item>(items: readonly Item[], passes: (item: Item) => boolean): readonly Item[] {
  return items.every(passes) ? items : items.filter(passes);
}

/** The classes of some objects or rows, which come in long runs of one. */
export function mappersOf(items: readonly { readonly mapper: Mapper }[]): Set<Mapper> {
  const mappers = new Set<Mapper>();
  let last: Mapper | undefined;
  items.forEach(({ mapper }) => {
    if (mapper !== last) mappers.add(mapper);
    last = mapper;
  });
  return mappers;
}
