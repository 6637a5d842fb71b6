import type { RelationshipAttribute } from '@athanor/mapper';
import type { InstanceState, Members } from '@athanor/mapper/internal';
import type { IdentityMap } from './identity-map.js';

/** Which loaded many-to-many collections each object is in. A relationship is indexed from the first question about it. */
export class Holders {
  readonly #identity: IdentityMap;
  /** Weak throughout, and only added to: a reader checks each entry. */
  #byView: Map<RelationshipAttribute, WeakMap<InstanceState, Set<WeakRef<Members>>>> | undefined;
  #references: WeakMap<Members, WeakRef<Members>> | undefined;

  constructor(identity: IdentityMap) {
    this.#identity = identity;
  }

  note(members: Members, member: InstanceState): void {
    const byMember = this.#byView?.get(members.attribute);
    if (!byMember) return;
    this.#references ??= new WeakMap();
    const reference = this.#references.get(members) ?? new WeakRef(members);
    this.#references.set(members, reference);
    byMember.set(member, (byMember.get(member) ?? new Set()).add(reference));
  }

  /** Takes in the collections of an object that has entered the session. */
  noteAll(owner: InstanceState): void {
    for (const members of this.#byView ? owner.allCollections() : []) this.#noteEach(members);
  }

  of(member: InstanceState, view: RelationshipAttribute): Members[] {
    this.#byView ??= new Map();
    if (!this.#byView.has(view)) {
      this.#byView.set(view, new WeakMap());
      for (const owner of this.#identity.states(view.owner)) this.#noteEach(owner.collectionOf(view));
    }
    const noted = [...(this.#byView.get(view)!.get(member) ?? [])].flatMap((reference) => reference.deref() ?? []);
    return noted.filter((members) => members.current && members.has(member));
  }

  #noteEach(members: Members | undefined): void {
    if (members && this.#byView!.has(members.attribute))
      for (const member of members.states()) this.note(members, member);
  }
}
