/** A cache of at most `capacity` entries. When full it drops the oldest that has not been read of late. */
export class BoundedMap<K, V> {
  readonly #entries = new Map<K, { readonly value: V; read: boolean }>();
  readonly #capacity: number;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  get(key: K): V | undefined {
    const entry = this.#entries.get(key);
    if (!entry) return undefined;
    entry.read = true;
    return entry.value;
  }

  /** Stores a value, and returns it. */
  set(key: K, value: V): V {
    for (const [oldest, entry] of this.#entries) {
      if (this.#entries.size < this.#capacity) break;
      this.#entries.delete(oldest);
      if (entry.read) this.#entries.set(oldest, { value: entry.value, read: false });
    }
    this.#entries.set(key, { value, read: false });
    return value;
  }
}
