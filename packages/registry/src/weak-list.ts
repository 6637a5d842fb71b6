/** A set that can be iterated but keeps none of its members alive. */
export class WeakList<Member extends object> implements Iterable<Member> {
  readonly #references = new Set<WeakRef<Member>>();
  #sweepAt = 64;

  add(member: Member): void {
    if (this.#references.size >= this.#sweepAt) this.#sweepAt = 64 + 2 * [...this].length;
    this.#references.add(new WeakRef(member));
  }

  *[Symbol.iterator](): Iterator<Member> {
    for (const reference of this.#references) {
      const member = reference.deref();
      if (member) yield member;
      else this.#references.delete(reference);
    }
  }
}
