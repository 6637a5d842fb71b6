import { foldedKeyIn, type IdentityKey, type InstanceState, type Link } from '@athanor/mapper/internal';

/**
 * The keys of one table's objects, by the parent that their foreign key may name. It holds no object alive, and is only
 * added to: a reader checks each entry, and the owner builds it anew once most are outdated.
 */
export class ChildIndex {
  readonly #link: Link;
  readonly #byParent = new Map<IdentityKey, Set<IdentityKey>>();
  #entries = 0;

  constructor(link: Link) {
    this.#link = link;
  }

  get entries(): number {
    return this.#entries;
  }

  file(child: InstanceState): void {
    const link = this.#link;
    const parentKey = child.mapper.links.includes(link) ? foldedKeyIn(link.childKeys, child.values) : undefined;
    if (parentKey === undefined) return;
    const keys = this.#byParent.get(parentKey) ?? new Set();
    if (keys.has(child.key!)) return;
    this.#byParent.set(parentKey, keys.add(child.key!));
    this.#entries++;
  }

  /** Those that have named a parent's key at some time. */
  keysUnder(parentKey: IdentityKey | undefined): Iterable<IdentityKey> {
    return (parentKey !== undefined && this.#byParent.get(parentKey)) || [];
  }
}
