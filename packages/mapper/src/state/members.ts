import type { ChangeCause, CollectionAdapter, CollectionLink, RelationshipInfo } from '@athanor/collections';
import type { RelationshipAttribute } from '../model/attributes.js';
import type { InstanceState } from './instance-state.js';
import { instrumentationOf } from './instrumentation.js';
import { notify } from './notifications.js';
import { recorder } from './recorder.js';
import { asList, catchUpPositions } from './renumbering.js';
import { peekState } from './state-of.js';

/**
 * How much of a relationship a collection holds: the `whole`; what global criteria leave `visible`; the `part` that
 * a query asked for; or what was `assigned` to a one-to-one that was not loaded.
 */
export type Extent = 'whole' | 'visible' | 'part' | 'assigned';

/** What a collection held at its first change in a transaction, and each member that has come or gone since. */
export interface Journal {
  readonly base: readonly InstanceState[];
  readonly steps: { readonly member: InstanceState; readonly present: boolean }[];
}

const entityOf = ({ entity }: InstanceState): object => entity;

/** One object's loaded collection. An inverse one-to-one is a collection of at most one. */
export abstract class Members implements CollectionLink<object> {
  declare readonly state: InstanceState;
  declare readonly attribute: RelationshipAttribute;
  declare readonly adapter: CollectionAdapter<object>;
  declare extent: Extent;
  /** When it was first loaded, and when last. Zero if it began empty, with its owner. */
  declare loadedAt: number;
  declare freshAt: number;
  /** It came in the same query as its owner, so the program has never seen it unloaded. */
  declare withOwner: boolean;
  declare savedIn: number;
  /** Whether the program has given all its members at once, and not only some through `add` or a backref. */
  declare assigned: boolean;
  /** Shared by its snapshots, so that a savepoint copies no members. */
  declare journal: Journal | undefined;
  /** The container as the manager adapted it. */
  declare adapted: unknown;

  constructor(state: InstanceState, attribute: RelationshipAttribute) {
    this.state = state;
    this.attribute = attribute;
    this.extent = 'whole';
    this.loadedAt = 0;
    this.freshAt = 0;
    this.withOwner = false;
    this.savedIn = 0;
    this.assigned = false;
    this.journal = undefined;
    this.adapted = undefined;
    this.adapter = attribute.collection.create(this);
  }

  abstract readonly relationship: RelationshipInfo;
  abstract add(member: object): void;
  abstract remove(member: object): boolean;
  abstract assign(members: readonly object[], operation: 'replace' | 'rearrange'): void;

  get owner(): object {
    return this.state.entity;
  }

  unwrapped(member: object): object {
    return peekState(member)?.entity ?? member;
  }

  /** Whether it is still what its owner's attribute reads as. */
  get current(): boolean {
    return this.state.collectionOf(this.attribute) === this;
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

  /** Call before a change that a rollback must undo. */
  willChange(): void {
    if (this.state.tracker) this.state.tracker.rememberMembers(this);
    else this.closeJournal();
    recorder?.noteMembers(this);
  }

  /** Puts a member in or takes it out, if need be. It fires no event and keeps no backref. */
  include(member: InstanceState, present: boolean, why: ChangeCause): void {
    if (this.has(member) === present) return;
    const cause = this.lacksPositions || this.attribute.options.viewOnly ? 'load' : why;
    this.willChange();
    if (present) {
      if (this.attribute.collection.position) asList(() => this.adapter.insert(member.entity, cause));
      else this.adapter.insert(member.entity, cause);
      observe(this, member);
    } else {
      if (this.attribute.collection.position) asList(() => this.adapter.delete(member.entity, cause));
      else this.adapter.delete(member.entity, cause);
      member.extras?.observers?.delete(this);
    }
    this.journal?.steps.push({ member, present });
    notify(this.state, this.attribute.key);
  }

  /** The caller has had it remembered, if a rollback should bring the old members back. */
  reset(members: readonly InstanceState[], cause: ChangeCause): void {
    this.closeJournal();
    const { collection, options } = this.attribute;
    if (!collection.position) this.adapter.reset(members.map(entityOf), cause);
    else asList(() => this.adapter.reset(members.map(entityOf), options.viewOnly ? 'load' : cause));
    if (this.adapter.memberChanged || this.attribute.join.kind === 'junction')
      for (const member of members) observe(this, member);
    notify(this.state, this.attribute.key);
  }

  markRead(time: number): void {
    this.freshAt = time;
  }

  forgetTimes(): void {
    this.loadedAt = this.freshAt = 0;
    this.closeJournal();
  }

  /** Its journal, begun now if it has none. A container that can change unseen begins one each time. */
  openJournal(): Journal {
    const journal = this.journal ?? { base: this.states(), steps: [] };
    if (!this.adapter.reconcile) this.journal = journal;
    return journal;
  }

  closeJournal(): void {
    this.journal = undefined;
  }

  /** Goes back to how it was after so many steps of a journal. */
  rewind(journal: Journal, length: number): void {
    const { adapter } = this;
    const later = journal === this.journal ? journal.steps.slice(length) : undefined;
    if (later?.every(({ present }) => present)) {
      for (const { member } of later.toReversed()) adapter.delete(member.entity, 'load');
      journal.steps.length = length;
      notify(this.state, this.attribute.key);
      return;
    }
    this.reset(journal.base, 'load');
    for (const { member, present } of journal.steps.slice(0, length)) {
      if (present) {
        adapter.insert(member.entity, 'load');
        observe(this, member);
      } else adapter.delete(member.entity, 'load');
    }
  }

  markSavedIn(level: number): void {
    this.savedIn = level;
  }

  /** Makes it its owner's collection, in place of any other. */
  install(): this {
    const { state, attribute } = this;
    if (!this.current) state.collectionOf(attribute)?.retire('invalid');
    state.setCollection(attribute, this);
    this.adapter.state = 'linked';
    return this;
  }

  retire(as: 'unlinked' | 'invalid'): void {
    catchUpPositions();
    if (this.current) this.state.setCollection(this.attribute, undefined);
    this.adapter.state = as;
    this.closeJournal();
    notify(this.state, this.attribute.key);
  }
}

function observe(members: Members, member: InstanceState): void {
  if (members.adapter.memberChanged) member.addObserver(members);
  if (members.attribute.join.kind === 'junction') members.state.tracker?.noteHeld(members, member);
}

/** An empty collection, which is not its owner's until it is installed. */
export function newMembers(state: InstanceState, attribute: RelationshipAttribute): Members {
  return instrumentationOf(state.mapper).createCollection(state, attribute);
}

/** An object's collection, if it is loaded. That of an object with no row always is. */
export function membersOf(state: InstanceState, attribute: RelationshipAttribute): Members | undefined {
  const members = state.collectionOf(attribute);
  if (members || state.hasRow || attribute.writeOnly) return members;
  return newMembers(state, attribute).install();
}

let checksLater: ((members: Members) => boolean) | undefined;

/** Runs a change on the way to whose end two members of a map may have one key. `spares` picks the maps that do not object. */
export function withKeysInFlux(spares: (members: Members) => boolean, change: () => void): void {
  const outer = checksLater;
  checksLater = (members) => spares(members) || outer?.(members) === true;
  try {
    change();
  } finally {
    checksLater = outer;
  }
}

/** Tells the collections that file an object by its attributes that one has changed. */
export function refile(state: InstanceState, cause: ChangeCause): void {
  const observers = state.extras?.observers;
  if (!observers) return;
  for (const members of observers) {
    if (!members.has(state)) observers.delete(members);
    else members.adapter.memberChanged?.(state.entity, members.current && !checksLater?.(members) ? cause : 'load');
  }
}
