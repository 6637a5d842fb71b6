import type { Dispatcher } from '@athanor/events';
import type { EntityEvents, Status } from '../contracts/events.js';
import type { StateHandle } from '../contracts/manager.js';
import type { ColumnAttribute, RelationshipAttribute } from '../model/attributes.js';
import type { IdentityKey } from '../model/identity-key.js';
import type { Link } from '../model/joins.js';
import type { Mapper } from '../model/mapper.js';
import { atBaseline, atBaselines, baselineOf } from './baselines.js';
import type { Members } from './members.js';
import { notify } from './notifications.js';
import { filledSlots, type Slots, slotAt, withSlot } from './slots.js';
import type { Tracker } from './tracker.js';

/** The bits of `InstanceState.flags`. */
export const Flag = {
  /** Its row exists, or is being inserted. */
  hasRow: 1,
  /** It has changed since the last flush. */
  modified: 2,
  /** `session.delete` was called on it, or a flush is deleting it. */
  doomed: 4,
  wasDeleted: 8,
  /** It was first loaded after a write that has been undone, so its values may never have been committed. */
  suspect: 16,
  /** Its class's constructor is running for a load, and what that assigns is thrown away. */
  constructing: 32,
  /** It is among its session's watched objects. */
  watched: 64,
  /** A value that can be edited in place was handed out since the last flush. */
  handedOut: 128,
  /** Class fields that shadow its attributes have been taken in. */
  adopted: 256,
  /** Something else holds its array of values, which is therefore copied before it is changed. */
  sharesArray: 512,
  /** Something else may hold those of its values that have no baseline, so the program is handed a copy of each. */
  sharesValues: 1024,
  /** The program itself has added it since it last became pending, and not only a cascade. */
  placed: 2048,
  /** It is new, and its base constructor is running. */
  initializing: 4096,
} as const;

/** A member added to or removed from a relationship since the last flush. */
export interface PairChange {
  readonly present: boolean;
  /** Whether the database has the pair. For a link row, it may be unknown until a flush looks. */
  readonly stored: boolean | undefined;
  /** It joined an ordered list that was not loaded whole, and has yet to get its position. */
  readonly queued?: boolean;
}

/** The changes to one side of a join, by the other object. */
export type Ledger = Map<InstanceState, PairChange>;

/** What few objects need, kept apart so that the others do not pay for it. */
export interface Extras {
  /** Attributes to write even if they look unchanged. */
  forced?: ReadonlySet<ColumnAttribute> | undefined;
  /** Attributes that hold a default which the program never chose. */
  defaulted?: readonly ColumnAttribute[] | undefined;
  /** The `deleteOrphan` relationships that it was taken out of. */
  orphanOf?: readonly RelationshipAttribute[] | undefined;
  /** Collections that file it by its attributes. */
  observers?: Set<Members>;
  /** Loaders that a query chose for when its relationships are awaited. */
  loaders?: Map<RelationshipAttribute, string>;
  events?: Dispatcher<EntityEvents<object>>;
  /** The session that last took it up when it was detached. */
  takenBy?: WeakRef<Tracker>;
}

/** What an object's values are until its constructor has run for a load. */
export const NO_VALUES: readonly unknown[] = [];

/** All that Athanor knows about one object. */
export class InstanceState implements StateHandle {
  declare readonly mapper: Mapper;
  declare entity: object;
  /** By slot. `undefined` is a column that is unset, or not loaded. */
  declare values: readonly unknown[];
  /** The values as the database has them, once any has been changed. Never edited: snapshots share it. */
  declare stored: readonly unknown[] | undefined;
  declare status: Status;
  declare flags: number;
  declare tracker: Tracker | undefined;
  /** Its key in the identity map. */
  declare key: IdentityKey | undefined;
  /** By link. */
  declare parents: Slots<InstanceState | null>;
  declare collections: Slots<Members>;
  declare ledgers: (Ledger | undefined)[] | undefined;
  /** One for each value that the program holds and can edit in place. */
  declare baselines: Slots<unknown>;
  /** The objects of the result that it came in, which load their relationships together. */
  declare siblings: readonly InstanceState[] | undefined;
  /** When it was first loaded, and when last, on its session's clock. */
  declare loadedAt: number;
  declare freshAt: number;
  /** The transaction or savepoint that already has its snapshot. */
  declare savedIn: number;
  /** Where it was last put in a list of new or changed objects. */
  declare listedAt: number;
  /** The tenant whose row it is, once it has left its session. */
  declare tenant: string | undefined;
  declare extras: Extras | undefined;

  // Plain assignments, since class fields are slower and this runs for every row.
  constructor(mapper: Mapper, flags: number) {
    this.mapper = mapper;
    this.entity = NO_VALUES;
    this.values = NO_VALUES;
    this.stored = undefined;
    this.status = 'transient';
    this.flags = flags;
    this.tracker = undefined;
    this.key = undefined;
    this.parents = undefined;
    this.collections = undefined;
    this.ledgers = undefined;
    this.baselines = undefined;
    this.siblings = undefined;
    this.loadedAt = 0;
    this.freshAt = 0;
    this.savedIn = 0;
    this.listedAt = 0;
    this.tenant = undefined;
    this.extras = undefined;
  }

  get hasRow(): boolean {
    return (this.flags & Flag.hasRow) !== 0;
  }

  /** Whether it is deleted, or will be by the next flush. */
  get doomed(): boolean {
    return (this.flags & (Flag.doomed | Flag.wasDeleted)) !== 0;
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

  needExtras(): Extras {
    this.extras ??= {};
    return this.extras;
  }

  storedValue(attribute: ColumnAttribute): unknown {
    return (this.stored ?? this.values)[attribute.slot];
  }

  /** Whether a flush would write the attribute. */
  isChanged(attribute: ColumnAttribute): boolean {
    if (!this.stored) return false;
    const { slot } = attribute;
    return !attribute.type.equals(this.values[slot], this.stored[slot]) || this.extras?.forced?.has(attribute) === true;
  }

  /** Call before any change that a flush must look at. */
  touch(values?: readonly unknown[]): void {
    this.tracker?.willChange(this, values);
    this.flags |= Flag.modified;
  }

  /** The values as they are now, in an array that stays so. Those that the program holds may yet be edited in place. */
  shareValues(): readonly unknown[] {
    const { values, mapper } = this;
    if (mapper.manager.storage)
      return mapper.columns.map((column) => column.type.copy(atBaseline(column, values[column.slot], this.baselines)));
    // A custom type's copy may be good only for comparing, so its baseline is the copy and the program gets the original.
    for (const attribute of mapper.customColumns) this.needBaseline(attribute, values[attribute.slot]);
    this.flags |= Flag.sharesArray | Flag.sharesValues;
    return values;
  }

  /** The values, safe from all later changes, and without edits in place that are not yet noticed. */
  frozenValues(): readonly unknown[] {
    return atBaselines(this.mapper.mutableColumns, this.shareValues(), this.baselines);
  }

  /** Records a change to a checked value, which the program may have `held` on to. It fires no event and keeps no backref. */
  write(attribute: ColumnAttribute, value: unknown, held = false): void {
    const frozen = this.flags & Flag.hasRow && !this.stored ? this.frozenValues() : undefined;
    this.touch(frozen);
    this.stored ??= frozen;
    this.place(attribute, value, held);
  }

  /** Has the attribute written even if it equals what is stored. */
  force(attribute: ColumnAttribute): void {
    if (!this.hasRow) return;
    this.write(attribute, this.values[attribute.slot]);
    const extras = this.needExtras();
    extras.forced = new Set(extras.forced).add(attribute);
  }

  /** Takes in what the database now holds. A change that is not yet flushed stays in front of it. */
  settle(attribute: ColumnAttribute, value: unknown): void {
    const changed = this.isChanged(attribute);
    if (this.stored) this.stored = this.stored.with(attribute.slot, attribute.type.copy(value));
    if (!changed && !attribute.type.equals(this.values[attribute.slot], value)) this.place(attribute, value);
  }

  /** Puts a value in its slot, and records no change. */
  place(attribute: ColumnAttribute, value: unknown, held = false): void {
    const mutable = attribute.mutableSlot >= 0;
    if (mutable && this.baselines !== undefined && value !== this.values[attribute.slot])
      this.setBaseline(attribute, undefined);
    this.ownValues()[attribute.slot] = value;
    if (mutable && held) this.hold(attribute, value);
    notify(this, attribute.key);
  }

  /** The array of values, ready to be changed. */
  ownValues(): unknown[] {
    if (this.flags & Flag.sharesArray) {
      this.values = this.values.slice();
      this.flags &= ~Flag.sharesArray;
    }
    return this.values as unknown[];
  }

  /** Notes that the program holds a value that it can edit in place. */
  hold(attribute: ColumnAttribute, value: unknown): void {
    if (this.needBaseline(attribute, value)) this.tracker?.watch(this);
  }

  /** Returns false for a value that cannot be edited, and so needs none. */
  needBaseline(attribute: ColumnAttribute, value: unknown): boolean {
    if (typeof value !== 'object' || value === null) return false;
    if (slotAt(this.baselines, attribute.mutableSlot) === undefined)
      this.setBaseline(attribute, baselineOf(attribute, value));
    return true;
  }

  setBaseline({ mutableSlot }: ColumnAttribute, baseline: unknown): void {
    this.baselines = withSlot(this.baselines, mutableSlot, baseline, this.mapper.mutableColumns.length);
  }

  /** The parent that it holds: null for none, and undefined for one that is known only by the foreign key. */
  parentIn(link: Link): InstanceState | null | undefined {
    return slotAt(this.parents, link.parentSlot);
  }

  setParent(link: Link, parent: InstanceState | null | undefined): void {
    this.parents = withSlot(this.parents, link.parentSlot, parent, this.mapper.root.slotCounts.parents);
  }

  /** A collection, if it has been loaded or made. */
  collectionOf(view: RelationshipAttribute): Members | undefined {
    return slotAt(this.collections, view.slot);
  }

  setCollection(view: RelationshipAttribute, members: Members | undefined): void {
    this.collections = withSlot(this.collections, view.slot, members, this.mapper.root.slotCounts.collections);
  }

  allCollections(): readonly Members[] {
    return filledSlots(this.collections);
  }

  needLedger(slot: number): Ledger {
    this.ledgers ??= new Array(this.mapper.root.slotCounts.ledgers);
    this.ledgers[slot] ??= new Map();
    return this.ledgers[slot];
  }
}
