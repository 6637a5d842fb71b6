import type { IdentityKey } from '@athanor/mapper/internal';

const PAGE_BITS = 4;
const PAGE_MASK = (1 << PAGE_BITS) - 1;
/** Up to this many keys are not worth pages. */
const FEW = 32;
// Pages are copies of it. V8 learns to put a `new Array` in its old generation, where a dead one keeps its values alive.
const EMPTY_PAGE: readonly undefined[] = Array.from({ length: 1 << PAGE_BITS });

const isSmall = (key: IdentityKey): key is number => typeof key === 'number' && (key | 0) === key;

/** A map that keeps neighbouring integer keys in pages. Most keys are counters, and a `Map` entry each costs far more. */
export class KeyMap<Value extends object> {
  /** All entries while there are few, and then those whose keys are not integers. */
  readonly #plain = new Map<IdentityKey, Value>();
  #pages: Map<number, (Value | undefined)[]> | undefined;

  get(key: IdentityKey): Value | undefined {
    return this.#pages && isSmall(key) ? this.#pages.get(key >> PAGE_BITS)?.[key & PAGE_MASK] : this.#plain.get(key);
  }

  set(key: IdentityKey, value: Value): void {
    if (!this.#pages && this.#plain.size >= FEW) this.#beginPages();
    if (!this.#pages || !isSmall(key)) {
      this.#plain.set(key, value);
      return;
    }
    let page = this.#pages.get(key >> PAGE_BITS);
    if (!page) {
      page = EMPTY_PAGE.slice();
      this.#pages.set(key >> PAGE_BITS, page);
    }
    page[key & PAGE_MASK] = value;
  }

  delete(key: IdentityKey): void {
    if (!this.#pages || !isSmall(key)) {
      this.#plain.delete(key);
      return;
    }
    const page = this.#pages.get(key >> PAGE_BITS);
    if (!page) return;
    page[key & PAGE_MASK] = undefined;
    if (!page.some(Boolean)) this.#pages.delete(key >> PAGE_BITS);
  }

  forEach(visit: (value: Value) => void): void {
    this.#plain.forEach((value) => void visit(value));
    this.#pages?.forEach((page) => {
      for (let index = 0; index < page.length; index++) if (page[index]) visit(page[index]!);
    });
  }

  #beginPages(): void {
    const entries = [...this.#plain];
    this.#plain.clear();
    this.#pages = new Map();
    for (const [key, value] of entries) this.set(key, value);
  }
}
