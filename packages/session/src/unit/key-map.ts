import type { IdentityKey } from '@athanor/mapper/internal';

const PAGE_BITS = 4;
const PAGE_MASK = (1 << PAGE_BITS) - 1;

const isSmall = (key: IdentityKey): key is number => typeof key === 'number' && (key | 0) === key;

/** A map that keeps neighbouring integer keys in pages. Most keys are counters, and a `Map` entry each costs far more. */
export class KeyMap<Value extends object> {
  readonly #pages = new Map<number, (Value | undefined)[]>();
  #others: Map<IdentityKey, Value> | undefined;

  get(key: IdentityKey): Value | undefined {
    return isSmall(key) ? this.#pages.get(key >> PAGE_BITS)?.[key & PAGE_MASK] : this.#others?.get(key);
  }

  set(key: IdentityKey, value: Value): void {
    if (!isSmall(key)) {
      this.#others ??= new Map();
      this.#others.set(key, value);
      return;
    }
    let page = this.#pages.get(key >> PAGE_BITS);
    if (!page) {
      page = new Array(1 << PAGE_BITS);
      this.#pages.set(key >> PAGE_BITS, page);
    }
    page[key & PAGE_MASK] = value;
  }

  delete(key: IdentityKey): void {
    if (!isSmall(key)) {
      this.#others?.delete(key);
      return;
    }
    const page = this.#pages.get(key >> PAGE_BITS);
    if (!page) return;
    page[key & PAGE_MASK] = undefined;
    if (!page.some(Boolean)) this.#pages.delete(key >> PAGE_BITS);
  }

  forEach(visit: (value: Value) => void): void {
    this.#others?.forEach((value) => void visit(value));
    this.#pages.forEach((page) => {
      for (let index = 0; index < page.length; index++) if (page[index]) visit(page[index]!);
    });
  }
}
