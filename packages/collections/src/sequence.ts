/** Up to this many members, a scan is faster than a `Set`. */
export const SCAN_LIMIT = 16;

/** Distinct members in order. Removing any of them takes constant time, so emptying it one by one is linear. */
export class Sequence<Member> {
  #items: Member[];
  /** How many members at the front of `#items` have been removed. */
  #head = 0;
  /** Members further in that have been removed. They are swept out when an index is next needed. */
  #gaps: Set<Member> | undefined;
  #lookup: Set<Member> | undefined;

  constructor(members: Member[]) {
    this.#items = members;
  }

  get length(): number {
    return this.#items.length - this.#head - (this.#gaps?.size ?? 0);
  }

  at(index: number): Member | undefined {
    if (index === this.length - 1 && index >= 0) return this.#items.at(-1);
    if (this.#gaps && index > 0) this.#sweep();
    return this.#items[this.#head + index];
  }

  includes(member: Member): boolean {
    if (this.#lookup) return this.#lookup.has(member);
    if (this.#items.length <= SCAN_LIMIT) return this.#items.includes(member, this.#head) && !this.#gaps?.has(member);
    this.#lookup = new Set(this.slice());
    return this.#lookup.has(member);
  }

  push(member: Member): void {
    if (this.#gaps?.has(member) || this.#head > this.length) this.#sweep();
    this.#items.push(member);
    this.#lookup?.add(member);
  }

  delete(member: Member): void {
    this.#lookup?.delete(member);
    if (this.#items[this.#head] === member) this.#head++;
    else if (this.#items.at(-1) === member) this.#items.pop();
    else this.#gaps = (this.#gaps ?? new Set<Member>()).add(member);
    // Neither end is ever a gap, so both can be read with no sweep.
    while (this.#gaps?.delete(this.#items[this.#head]!)) this.#head++;
    while (this.#gaps?.delete(this.#items.at(-1)!)) this.#items.pop();
    if (this.#gaps?.size === 0) this.#gaps = undefined;
  }

  slice(): Member[] {
    const gaps = this.#gaps;
    const live = this.#items.slice(this.#head);
    return gaps ? live.filter((member) => !gaps.has(member)) : live;
  }

  #sweep(): void {
    this.#items = this.slice();
    this.#head = 0;
    this.#gaps = undefined;
  }
}
