import type { ChangeCause, CollectionLink } from './adapter.js';
import { ListAdapter } from './list.js';

type Member = Record<string, unknown>;

export class OrderedListAdapter extends ListAdapter<Member> {
  readonly #position: string;
  readonly #start: number;

  constructor(link: CollectionLink<Member>, position: string, start: number) {
    super(link);
    this.#position = position;
    this.#start = start;
  }

  override insert(member: Member, cause: ChangeCause): void {
    // Following the last position leaves the other rows alone, even where the stored positions have gaps.
    const last = this.at(this.size - 1)?.[this.#position];
    if (this.#numbers(cause)) member[this.#position] = typeof last === 'number' ? last + 1 : this.#start;
    super.insert(member, cause);
  }

  override delete(member: Member, cause: ChangeCause): void {
    const wasLast = this.at(this.size - 1) === member;
    super.delete(member, cause);
    if (!wasLast && this.#numbers(cause)) this.#renumber();
  }

  override reset(members: Member[], cause: ChangeCause): void {
    super.reset(members, cause);
    if (this.#numbers(cause)) this.#renumber();
  }

  #numbers(cause: ChangeCause): boolean {
    return cause === 'change' && this.state === 'linked';
  }

  #renumber(): void {
    this.members().forEach((member, index) => {
      member[this.#position] = this.#start + index;
    });
  }
}
