import type { IdentityKey } from '@athanor/mapper/internal';

const PAGE_BITS = 4;
const PAGE_MASK = (1 << PAGE_BITS) - 1;
/** Up to this many keys, a scan is fastest. */
const FEW = 16;
// Pages are copies of it. V8 learns to put a `new Array` in its old generation, where a dead one keeps its values alive.
const EMPTY_PAGE: readonly undefined[] = Array.from({ length: 1 << PAGE_BITS });

type Page<Value> = (Value | undefined)[];

const isSmall = (key: IdentityKey): key is number => typeof key === 'number' && (key | 0) === key;

/** A map by identity key. Most sessions hold few objects, and most keys are counters: a `Map` is slow for both. */
export class KeyMap<Value extends object> {
  /** While there are few entries: each key, followed by its value. */
  #few: (IdentityKey | Value)[] = [];
  /** Then: neighbouring integer keys in pages, and the rest. */
  #many: { readonly pages: Map<number, Page<Value>>; readonly others: Map<IdentityKey, Value> } | undefined;

  #paged = 0;
  /** The page that was last asked for, since keys mostly come in order. */
  #lastNumber = -1;
  #lastPage: Page<Value> | undefined;

  get size(): number {
    return this.#few.length / 2 + this.#paged + (this.#many?.others.size ?? 0);
  }

  get(key: IdentityKey): Value | undefined {
    const many = this.#many;
    if (many) return isSmall(key) ? this.#pageOf(key)?.[key & PAGE_MASK] : many.others.get(key);
    const at = this.#few.indexOf(key);
    return at < 0 ? undefined : (this.#few[at + 1] as Value);
  }

  set(key: IdentityKey, value: Value): void {
    const many = this.#many;
    if (!many) this.#setAmongFew(key, value);
    else if (!isSmall(key)) many.others.set(key, value);
    else {
      let page = this.#pageOf(key);
      if (!page) {
        page = EMPTY_PAGE.slice();
        many.pages.set(key >> PAGE_BITS, page);
        this.#lastPage = page;
      }
      if (page[key & PAGE_MASK] === undefined) this.#paged++;
      page[key & PAGE_MASK] = value;
    }
  }

  delete(key: IdentityKey): void {
    const many = this.#many;
    if (!many) {
      const at = this.#few.indexOf(key);
      if (at >= 0) this.#few.splice(at, 2);
    } else if (!isSmall(key)) many.others.delete(key);
    else {
      const page = this.#pageOf(key);
      if (page?.[key & PAGE_MASK] === undefined) return;
      page[key & PAGE_MASK] = undefined;
      this.#paged--;
      if (page.some(Boolean)) return;
      many.pages.delete(key >> PAGE_BITS);
      this.#lastPage = undefined;
    }
  }

  /** `visit` must not add or delete. */
  forEach(visit: (value: Value) => void): void {
    for (let at = 1; at < this.#few.length; at += 2) visit(this.#few[at] as Value);
    this.#many?.others.forEach((value) => void visit(value));
    this.#many?.pages.forEach((page) => {
      for (let index = 0; index < page.length; index++) if (page[index]) visit(page[index]!);
    });
  }

  #pageOf(key: number): Page<Value> | undefined {
    if (key >> PAGE_BITS !== this.#lastNumber) {
      this.#lastNumber = key >> PAGE_BITS;
      this.#lastPage = this.#many!.pages.get(this.#lastNumber);
    }
    return this.#lastPage;
  }

  #setAmongFew(key: IdentityKey, value: Value): void {
    const few = this.#few;
    const at = few.indexOf(key);
    if (at >= 0) few[at + 1] = value;
    else if (few.push(key, value) > 2 * FEW) {
      this.#few = [];
      this.#many = { pages: new Map(), others: new Map() };
      for (let from = 0; from < few.length; from += 2) this.set(few[from] as IdentityKey, few[from + 1] as Value);
    }
  }
}
