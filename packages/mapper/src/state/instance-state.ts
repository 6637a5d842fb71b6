import { Dispatcher } from '@athanor/events';
import { ENTITY_EVENTS, type EntityEvents, type Status } from '../contracts/events.js';
import type { StateHandle } from '../contracts/manager.js';
import type { ColumnAttribute, RelationshipAttribute } from '../model/attributes.js';
import type { IdentityKey } from '../model/identity-key.js';
import type { JunctionSide, Link } from '../model/joins.js';
import type { Mapper } from '../model/mapper.js';
import { ColumnState, type Editable, extrasOf } from './column-state.js';
import type { CopyOf, Extras, Ledger, PairChange, Repointed } from './extras.js';
import { Flag, PLACE_RANGE, PLACE_SHIFT } from './flags.js';
import type { Members } from './members.js';
import { recorder } from './recorder.js';
import { filledSlots, type Slots, slotAt, withSlot } from './slots.js';
import type { Tracker } from './tracker.js';

type Self = Editable<InstanceState>;

/** Whether a session looks for its edits in place, and whether it has handed out a value since the last flush. */
export type Watching = 'no' | 'settled' | 'handedOut';

/** All that Athanor knows about one object. It changes only through the transitions here and in `ColumnState`. */
export class InstanceState extends ColumnState implements StateHandle {
  declare readonly status: Status;
  declare readonly tracker: Tracker | undefined;
  /** Its key in the identity map. */
  declare readonly key: IdentityKey | undefined;
  /** By link. */
  declare readonly parents: Slots<InstanceState | null>;
  declare readonly collections: Slots<Members>;
  declare readonly ledgers: readonly (Ledger | undefined)[] | undefined;
  /** The objects of the result that it came in, which load their relationships together. One that has left is a hole. */
  declare readonly siblings: readonly (InstanceState | undefined)[] | undefined;
  /** When it was first loaded, and when last, on its session's clock. */
  declare readonly loadedAt: number;
  declare readonly freshAt: number;
  /** When its row was last locked, by a read or an update. */
  declare readonly lockedAt: number;
  /** The transaction or savepoint that already has its snapshot. */
  declare readonly savedIn: number;
  /** Where it was last put in a list of new or changed objects. */
  declare readonly listedAt: number;

  constructor(mapper: Mapper, madeBy: 'load' | 'program') {
    super(mapper, madeBy === 'load' ? Flag.constructing : 0);
    this.status = 'transient';
    this.tracker = undefined;
    this.key = undefined;
    this.parents = undefined;
    this.collections = undefined;
    this.ledgers = undefined;
    this.siblings = undefined;
    this.loadedAt = 0;
    this.freshAt = 0;
    this.lockedAt = 0;
    this.savedIn = 0;
    this.listedAt = 0;
  }

  // It keeps Vue from wrapping it in a proxy.
  get [Symbol.toStringTag](): string {
    return 'InstanceState';
  }

  /** Whether it is deleted, or will be by the next flush. */
  get doomed(): boolean {
    return (this.flags & (Flag.doomed | Flag.wasDeleted)) !== 0;
  }

  get modified(): boolean {
    return (this.flags & Flag.modified) !== 0;
  }

  get wasDeleted(): boolean {
    return (this.flags & Flag.wasDeleted) !== 0;
  }

  get suspect(): boolean {
    return (this.flags & Flag.suspect) !== 0;
  }

  get fromReplica(): boolean {
    return (this.flags & Flag.fromReplica) !== 0;
  }

  get expired(): boolean {
    return (this.flags & Flag.expired) !== 0;
  }

  get constructing(): boolean {
    return (this.flags & Flag.constructing) !== 0;
  }

  get initializing(): boolean {
    return (this.flags & Flag.initializing) !== 0;
  }

  get adopted(): boolean {
    return (this.flags & Flag.adopted) !== 0;
  }

  get placed(): boolean {
    return (this.flags & Flag.placed) !== 0;
  }

  get watching(): Watching {
    return this.flags & Flag.handedOut ? 'handedOut' : this.flags & Flag.watched ? 'settled' : 'no';
  }

  /** The tenant whose row it stands for. */
  get tenant(): string | undefined {
    return this.tracker ? this.tracker.tenant : this.extras?.tenant;
  }

  /** Its listeners, which include its class's. */
  get events(): Dispatcher<EntityEvents<object>> {
    return this.extras?.events ?? this.mapper.events;
  }

  /** Its class and key, for messages: `Album 1`, or `new Album`. */
  get label(): string {
    const key = this.mapper.primaryKey.map((attribute) => this.storedValue(attribute));
    if (!this.hasRow || key.includes(undefined)) return `new ${this.mapper.name}`;
    const parts = key.map((part) => (part instanceof Date ? part.toISOString() : String(part)));
    return `${this.mapper.name} ${parts.length === 1 ? parts[0] : `(${parts.join(', ')})`}`;
  }

  // Construction

  belongTo(this: Self, entity: object): void {
    this.entity = entity;
  }

  /** Its constructor has run for a load, and what that did is thrown away. */
  finishConstruction(this: Self, hasRow: boolean): void {
    if (this.collections) for (const members of this.allCollections()) members.retire('invalid');
    this.baselines = undefined;
    this.flags = hasRow ? Flag.adopted | Flag.hasRow : Flag.adopted;
  }

  setInitializing(initializing: boolean): void {
    setFlag(this, Flag.initializing, initializing);
  }

  setAdopted(adopted: boolean): void {
    setFlag(this, Flag.adopted, adopted);
  }

  /** Listeners of its own, besides its class's. */
  ownEvents(): Dispatcher<EntityEvents<object>> {
    const extras = extrasOf(this);
    this.mapper.heardSingly = true;
    extras.events ??= new Dispatcher<EntityEvents<object>>(this.mapper.events).only(ENTITY_EVENTS);
    return extras.events;
  }

  // Its place in a session

  /** A session has just made it from a row. */
  enterAsLoaded(this: Self, tracker: Tracker, time: number): void {
    this.tracker = tracker;
    this.status = 'persistent';
    this.loadedAt = time;
  }

  /** The program has added it to a session. */
  enter(this: Self, tracker: Tracker): void {
    this.tracker = tracker;
    if (!this.hasRow) return;
    extrasOf(this).takenBy = new WeakRef(tracker);
    // Another session's clock means nothing here, and all that was loaded there is stale.
    this.loadedAt = this.freshAt = this.lockedAt = 0;
    for (const members of this.allCollections()) members.forgetTimes();
    if (this.extras?.versionGivenAt === 0) this.expectVersion();
  }

  /** A rollback has given it back to its session. */
  reenter(this: Self, tracker: Tracker): void {
    this.tracker = tracker;
  }

  leave(this: Self, tenant: string | undefined): void {
    this.tracker = undefined;
    this.leaveSiblings();
    if (tenant !== this.extras?.tenant) extrasOf(this).tenant = tenant;
    this.setWatching('no');
  }

  setStatus(this: Self, status: Status): void {
    this.status = status;
  }

  fileUnder(this: Self, key: IdentityKey): void {
    this.key = key;
  }

  /** Puts it at the end of a result, and takes it out of the one that it came in before. */
  joinSiblings(this: Self, siblings: (InstanceState | undefined)[]): void {
    this.leaveSiblings();
    this.siblings = siblings;
    const place = (siblings.push(this as InstanceState) - 1) & (PLACE_RANGE - 1);
    this.flags = (this.flags & ((1 << PLACE_SHIFT) - 1)) | (place << PLACE_SHIFT);
  }

  /** Otherwise any one object of a result would keep all the others alive. */
  leaveSiblings(this: Self): void {
    if (this.siblings) (this.siblings as (InstanceState | undefined)[])[this.placeAmongSiblings] = undefined;
    this.siblings = undefined;
  }

  /** Its index in `siblings`, which it must have. */
  get placeAmongSiblings(): number {
    const siblings = this.siblings!;
    let place = this.flags >> PLACE_SHIFT;
    while (place < siblings.length && siblings[place] !== this) place += PLACE_RANGE;
    return place;
  }

  listAt(this: Self, index: number): void {
    this.listedAt = index;
  }

  setPlaced(placed: boolean): void {
    setFlag(this, Flag.placed, placed);
  }

  markSavedIn(this: Self, level: number): void {
    this.savedIn = level;
  }

  setWatching(watching: Watching): void {
    setFlag(this, Flag.watched, watching !== 'no');
    setFlag(this, Flag.handedOut, watching === 'handedOut');
  }

  noteForeignKey(): void {
    if (this.key !== undefined) this.tracker?.noteForeignKey(this);
  }

  watch(): void {
    this.tracker?.watch(this);
  }

  chooseLoader(relationship: RelationshipAttribute, name: string): void {
    extrasOf(this).loaders = new Map(this.extras?.loaders).set(relationship, name);
  }

  // Its row

  /** Its values are those of a read at that time. */
  markRead(this: Self, time: number, fromReplica = this.fromReplica): void {
    this.freshAt = time;
    setFlag(this, Flag.fromReplica, fromReplica);
    setFlag(this, Flag.expired, false);
  }

  markExpired(): void {
    setFlag(this, Flag.expired, true);
  }

  /** The program has said which version it expects the row to have. */
  expectVersion(): void {
    extrasOf(this).versionGivenAt = this.tracker?.tick() ?? 0;
  }

  markLocked(this: Self, time: number): void {
    this.lockedAt = time;
  }

  setSuspect(suspect: boolean): void {
    setFlag(this, Flag.suspect, suspect);
  }

  touch(values?: readonly unknown[]): void {
    this.tracker?.willChange(this, values);
    recorder?.noteState(this);
    setFlag(this, Flag.modified, true);
  }

  /** A flush is inserting its row. */
  markInserted(this: Self, time: number): void {
    this.flags |= Flag.hasRow;
    this.freshAt = time;
    if (this.collections) for (const members of this.allCollections()) members.markRead(time);
  }

  /** A flush has taken its changes. It stays modified if some must wait, and `stored` is then what its row will hold. */
  markFlushed(this: Self, staysModified: boolean, stored: readonly unknown[] | undefined): void {
    this.forgetColumnChanges();
    this.stored = stored;
    if (this.extras)
      Object.assign(this.extras, {
        defaulted: undefined,
        orphanOf: undefined,
        repointed: undefined,
        copyOf: undefined,
      });
    setFlag(this, Flag.modified, staysModified);
  }

  /** Asks for its delete, or takes back one that is not yet flushed. */
  setDoomed(doomed: boolean): void {
    setFlag(this, Flag.doomed, doomed);
  }

  markDeleted(): void {
    setFlag(this, Flag.doomed | Flag.wasDeleted, true);
  }

  /** It can be saved again. */
  forgetDelete(): void {
    setFlag(this, Flag.doomed | Flag.wasDeleted, false);
  }

  /** Cuts it off from its row. What pointed at the row no longer points at the object. */
  forgetRow(this: Self): void {
    const unloaded = this.mapper.columns.filter(
      ({ slot, column }) => this.values[slot] === undefined && !column.definition.computed,
    );
    const key = this.mapper.primaryKey.map((attribute) => this.storedValue(attribute));
    const session = this.tracker && !this.wasDeleted ? new WeakRef(this.tracker) : undefined;
    if (unloaded.length > 0) this.markCopyOf({ key, unloaded, session });
    for (const members of this.allCollections()) members.retire('invalid');
    this.flags &= ~(Flag.hasRow | Flag.doomed | Flag.suspect | Flag.fromReplica);
    this.ledgers = this.key = undefined;
    this.forgetColumnChanges();
    this.forgetOrphaning();
  }

  markCopyOf(original: CopyOf): void {
    extrasOf(this).copyOf = original;
  }

  /** Whether a flush has read it, and no load of the program's has yet. */
  get concealed(): Extras['concealed'] {
    return this.extras?.concealed;
  }

  setConcealed(concealed: Extras['concealed']): void {
    if (concealed !== this.concealed) extrasOf(this).concealed = concealed;
  }

  // Its relationships

  markRepointed(key: Repointed): void {
    const known = this.extras?.repointed ?? [];
    const isSame = ({ attributes, shared }: Repointed): boolean =>
      shared === key.shared && attributes.every((attribute) => key.attributes.includes(attribute));
    if (!known.some(isSame)) extrasOf(this).repointed = [...known, key];
  }

  /** The program has now said what some foreign keys are to be. */
  forgetRepointed(isSettled: (attributes: readonly ColumnAttribute[]) => boolean): void {
    const known = this.extras?.repointed;
    if (known) extrasOf(this).repointed = known.filter(({ attributes }) => !isSettled(attributes));
  }

  /** The parent that it holds: null for none, and undefined for one that is known only by the foreign key. */
  parentIn(link: Link): InstanceState | null | undefined {
    return slotAt(this.parents, link.parentSlot);
  }

  setParent(this: Self, link: Link, parent: InstanceState | null | undefined): void {
    this.parents = withSlot(this.parents, link.parentSlot, parent, this.mapper.root.slotCounts.parents);
  }

  /** A collection, if it has been loaded or made. */
  collectionOf(view: RelationshipAttribute): Members | undefined {
    return slotAt(this.collections, view.slot);
  }

  setCollection(this: Self, view: RelationshipAttribute, members: Members | undefined): void {
    this.collections = withSlot(this.collections, view.slot, members, this.mapper.root.slotCounts.collections);
  }

  allCollections(): readonly Members[] {
    return filledSlots(this.collections);
  }

  /** Who has joined or left its side of a join since the last flush. */
  ledgerOf(join: Link | JunctionSide): ReadonlyMap<InstanceState, PairChange> | undefined {
    return this.ledgers?.[join.ledgerSlot];
  }

  /** Writes an entry in a ledger, or strikes one out. */
  record(this: Self, join: Link | JunctionSide, other: InstanceState, change: PairChange | undefined): void {
    if (!change) {
      this.ledgers?.[join.ledgerSlot]?.delete(other);
      return;
    }
    const ledgers = (this.ledgers ?? new Array(this.mapper.root.slotCounts.ledgers)) as (Ledger | undefined)[];
    this.ledgers = ledgers;
    ledgers[join.ledgerSlot] ??= new Map();
    ledgers[join.ledgerSlot]!.set(other, change);
  }

  dropLedgers(this: Self): void {
    this.ledgers = undefined;
  }

  markOrphanOf(view: RelationshipAttribute): void {
    extrasOf(this).orphanOf = [...(this.extras?.orphanOf ?? []), view];
  }

  /** It is no orphan of the relationships over a link, or of any. */
  forgetOrphaning(link?: Link): void {
    const orphanOf = this.extras?.orphanOf;
    if (orphanOf) extrasOf(this).orphanOf = link && orphanOf.filter(({ join }) => join !== link);
  }

  /** A collection files it by its attributes, and must hear of their changes. */
  addObserver(members: Members): void {
    const extras = extrasOf(this);
    extras.observers ??= new Set();
    extras.observers.add(members);
  }
}

function setFlag(state: Self, flag: number, on: boolean): void {
  state.flags = on ? state.flags | flag : state.flags & ~flag;
}
