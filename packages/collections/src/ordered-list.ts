import type { ChangeCause, CollectionLink } from './adapter.js';
import { ListAdapter } from './list.js';

type Member = Record<string, unknown>;

const SHORT_LIST = 32;

export class OrderedListAdapter extends ListAdapter<Member> {
  readonly #position: string;
  readonly #start: number;
  /** A member has been taken from the middle, and those after it have yet to move up. */
  #hasGaps = false;

  constructor(link: CollectionLink<Member>, position: string, start: number) {
    super(link);
    this.#position = position;
    this.#start = start;
  }

  override insert(member: Member, cause: ChangeCause): void {
    if (this.#numbers(cause)) member[this.#position] = this.#nextPosition();
    super.insert(member, cause);
  }

  override delete(member: Member, cause: ChangeCause): void {
    const wasLast = this.at(this.size - 1) === member;
    super.delete(member, cause);
    if (wasLast || !this.#numbers(cause) || this.#hasGaps) return;
    // Renumbering a long list after each of many removals would take quadratic time.
    if (this.size <= SHORT_LIST || !this.link.renumberSoon) this.#renumber();
    else {
      this.#hasGaps = true;
      this.link.renumberSoon(() => this.#closeGaps());
    }
  }

  override reset(members: Member[], cause: ChangeCause): void {
    if (!this.#numbers(cause)) this.#closeGaps();
    super.reset(members, cause);
    if (this.#numbers(cause)) this.#renumber();
  }

  #numbers(cause: ChangeCause): boolean {
    return cause === 'change' && this.state === 'linked';
  }

  #nextPosition(): number {
    if (this.#hasGaps) return this.#start + this.size;
    // Following the last position leaves the other rows alone, even where the stored positions have gaps.
    const last = this.at(this.size - 1)?.[this.#position];
    return typeof last === 'number' ? last + 1 : this.#start;
  }

  #closeGaps(): void {
    if (this.#hasGaps) this.#renumber();
  }

  #renumber(): void {
    this.#hasGaps = false;
    this.members().forEach((member, index) => {
      member[this.#position] = this.#start + index;
    });
  }
}
