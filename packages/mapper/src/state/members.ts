import type { ChangeCause, CollectionAdapter } from '@athanor/collections';
import type { RelationshipAttribute } from '../model/attributes.js';
import type { InstanceState } from './instance-state.js';
import { notify } from './notifications.js';
import { peekState } from './state-of.js';

/**
 * How much of a relationship a collection holds: the `whole`; what global criteria leave `visible`; the `part` that
 * a query asked for; or what was `assigned` to a one-to-one that was not loaded.
 */
export type Extent = 'whole' | 'visible' | 'part' | 'assigned';

/** One object's loaded collection. An inverse one-to-one is a collection of at most one. */
export class Members {
  readonly state: InstanceState;
  readonly attribute: RelationshipAttribute;
  readonly adapter: CollectionAdapter<object>;
  extent: Extent = 'whole';
  /** When it was first loaded, and when last. Zero if it began empty, with its owner. */
  loadedAt = 0;
  freshAt = 0;
  /** It came in the same query as its owner, so the program has never seen it unloaded. */
  withOwner = false;
  savedIn = 0;
  /** Whether the program has given all its members at once, and not only some through `add` or a backref. */
  assigned = false;
  /** The container as the manager adapted it. */
  adapted: unknown;

  constructor(state: InstanceState, attribute: RelationshipAttribute) {
    this.state = state;
    this.attribute = attribute;
    this.adapter = attribute.collection.create(state.mapper.instrumentation.linkCollection(state, attribute));
  }

  /** Whether it is still what its owner's attribute reads as. */
  get current(): boolean {
    return this.state.collections?.[this.attribute.slot] === this;
  }

  /** Whether it is a part of an ordered list, which cannot give positions until a flush has loaded the rest. */
  get lacksPositions(): boolean {
    return this.extent === 'part' && this.attribute.collection.position !== undefined;
  }

  states(): InstanceState[] {
    const members: unknown[] = this.adapter.members();
    for (let index = 0; index < members.length; index++) members[index] = peekState(members[index]);
    return members as InstanceState[];
  }

  has(member: InstanceState): boolean {
    return this.adapter.has(member.entity);
  }

  /** Puts a member in or takes it out, if need be. It fires no event and keeps no backref. */
  include(member: InstanceState, present: boolean, why: ChangeCause): void {
    if (this.has(member) === present) return;
    const cause = this.lacksPositions ? 'load' : why;
    this.state.tracker?.rememberMembers(this);
    if (present) {
      this.adapter.insert(member.entity, cause);
      this.#observe(member);
    } else {
      this.adapter.delete(member.entity, cause);
      member.extras?.observers?.delete(this);
    }
    notify(this.state, this.attribute.key);
  }

  /** The caller has had it remembered, if a rollback should bring the old members back. */
  reset(members: readonly InstanceState[], cause: ChangeCause): void {
    this.adapter.reset(
      members.map((member) => member.entity),
      cause,
    );
    if (this.adapter.memberChanged) for (const member of members) this.#observe(member);
    notify(this.state, this.attribute.key);
  }

  /** Makes it its owner's collection, in place of any other. */
  install(): this {
    const { state, attribute } = this;
    if (!this.current) state.collections?.[attribute.slot]?.retire('invalid');
    state.collections ??= new Array(state.mapper.root.slotCounts.collections);
    state.collections[attribute.slot] = this;
    this.adapter.state = 'linked';
    return this;
  }

  retire(as: 'unlinked' | 'invalid'): void {
    if (this.current) this.state.collections![this.attribute.slot] = undefined;
    this.adapter.state = as;
    notify(this.state, this.attribute.key);
  }

  #observe(member: InstanceState): void {
    if (!this.adapter.memberChanged) return;
    const extras = member.needExtras();
    extras.observers ??= new Set();
    extras.observers.add(this);
  }
}

/** An object's collection, if it is loaded. That of an object with no row always is. */
export function membersOf(state: InstanceState, attribute: RelationshipAttribute): Members | undefined {
  const members = state.collections?.[attribute.slot];
  if (members || state.hasRow || attribute.writeOnly) return members;
  return new Members(state, attribute).install();
}

/** Tells the collections that file an object by its attributes that one has changed. */
export function refile(state: InstanceState, cause: ChangeCause): void {
  const observers = state.extras?.observers;
  if (!observers) return;
  for (const members of observers) {
    if (members.has(state)) members.adapter.memberChanged?.(state.entity, members.current ? cause : 'load');
    else observers.delete(members);
  }
}
