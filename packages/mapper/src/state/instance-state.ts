import type { Dispatcher } from '@athanor/events';
import type { EntityEvents, Status } from '../events.js';
import type { ColumnAttribute, RelationshipAttribute } from '../model/attributes.js';
import type { Mapper } from '../model/mapper.js';
import type { IdentityKey } from './identity-key.js';
import type { Members } from './members.js';
import { notify } from './notifications.js';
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
export const NO_VALUES: unknown[] = [];

/** All that Athanor knows about one object. A manager only keeps it and hands it back: none of its members is API. */
export class InstanceState {
  /** @hidden */
  declare readonly mapper: Mapper;
  /** @hidden */
  declare entity: object;
  /** By slot. `undefined` is a column that is unset, or not loaded. @hidden */
  declare values: unknown[];
  /** The values as the database has them, once any has been changed. Never edited: snapshots share it. @hidden */
  declare stored: readonly unknown[] | undefined;
  /** @hidden */
  declare status: Status;
  /** @hidden */
  declare flags: number;
  /** @hidden */
  declare tracker: Tracker | undefined;
  /** Its key in the identity map. @hidden */
  declare key: IdentityKey | undefined;
  /** By link. `undefined` is a parent that is known only by the foreign key. @hidden */
  declare parents: (InstanceState | null | undefined)[] | undefined;
  /** @hidden */
  declare collections: (Members | undefined)[] | undefined;
  /** @hidden */
  declare ledgers: (Ledger | undefined)[] | undefined;
  /** What each value that the program may edit in place was when it was last compared. @hidden */
  declare baselines: unknown[] | undefined;
  /** The objects of the result that it came in, which load their relationships together. @hidden */
  declare siblings: readonly InstanceState[] | undefined;
  /** When it was first loaded, and when last, on its session's clock. @hidden */
  declare loadedAt: number;
  /** @hidden */
  declare freshAt: number;
  /** The transaction or savepoint that already has its snapshot. @hidden */
  declare savedIn: number;
  /** The tenant whose row it is, once it has left its session. @hidden */
  declare tenant: string | undefined;
  /** @hidden */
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
    this.tenant = undefined;
    this.extras = undefined;
  }

  /** @hidden */
  get hasRow(): boolean {
    return (this.flags & Flag.hasRow) !== 0;
  }

  /** Whether it is deleted, or will be by the next flush. @hidden */
  get doomed(): boolean {
    return (this.flags & (Flag.doomed | Flag.wasDeleted)) !== 0;
  }

  /** Its listeners, which include its class's. @hidden */
  get events(): Dispatcher<EntityEvents<object>> {
    return this.extras?.events ?? this.mapper.events;
  }

  /** Its class and key, for messages: `Album 1`, or `new Album`. @hidden */
  get label(): string {
    const key = this.mapper.primaryKey.map((attribute) => this.storedValue(attribute));
    if (!this.hasRow || key.includes(undefined)) return `new ${this.mapper.name}`;
    const parts = key.map((part) => (part instanceof Date ? part.toISOString() : String(part)));
    return `${this.mapper.name} ${parts.length === 1 ? parts[0] : `(${parts.join(', ')})`}`;
  }

  /** @hidden */
  needExtras(): Extras {
    this.extras ??= {};
    return this.extras;
  }

  /** @hidden */
  storedValue(attribute: ColumnAttribute): unknown {
    return (this.stored ?? this.values)[attribute.slot];
  }

  /** Whether a flush would write the attribute. @hidden */
  isChanged(attribute: ColumnAttribute): boolean {
    if (!this.stored) return false;
    const { slot } = attribute;
    return !attribute.type.equals(this.values[slot], this.stored[slot]) || this.extras?.forced?.has(attribute) === true;
  }

  /** Call before any change that a flush must look at. @hidden */
  touch(values?: readonly unknown[]): void {
    this.tracker?.willChange(this, values);
    this.flags |= Flag.modified;
  }

  /** A copy of the values that shares nothing with the program, and leaves out edits in place that are not yet noticed. @hidden */
  copyValues(): unknown[] {
    const copy = this.values.slice();
    for (const { slot, type, mutableSlot } of this.mapper.mutableColumns) {
      const baseline = this.baselines?.[mutableSlot];
      if (baseline === undefined) copy[slot] = type.copy(copy[slot]);
      else copy[slot] = type.family === 'timestamp' ? new Date(baseline as number) : baseline;
    }
    return copy;
  }

  /** Records a change to a checked value. It fires no event and keeps no backref. @hidden */
  write(attribute: ColumnAttribute, value: unknown): void {
    const copy = this.flags & Flag.hasRow && !this.stored ? this.copyValues() : undefined;
    this.touch(copy);
    this.stored ??= copy;
    this.place(attribute, value);
  }

  /** Has the attribute written even if it equals what is stored. @hidden */
  force(attribute: ColumnAttribute): void {
    if (!this.hasRow) return;
    this.write(attribute, this.values[attribute.slot]);
    const extras = this.needExtras();
    extras.forced = new Set(extras.forced).add(attribute);
  }

  /** Takes in what the database now holds. A change that is not yet flushed stays in front of it. @hidden */
  settle(attribute: ColumnAttribute, value: unknown): void {
    const changed = this.isChanged(attribute);
    if (this.stored) this.stored = this.stored.with(attribute.slot, attribute.type.copy(value));
    if (!changed && !attribute.type.equals(this.values[attribute.slot], value)) this.place(attribute, value);
  }

  /** Puts a value in its slot, and nothing more. @hidden */
  place(attribute: ColumnAttribute, value: unknown): void {
    if (this.baselines && attribute.mutableSlot >= 0 && value !== this.values[attribute.slot]) {
      this.baselines[attribute.mutableSlot] = undefined;
    }
    this.values[attribute.slot] = value;
    notify(this, attribute.key);
  }

  /** @hidden */
  setParent(slot: number, parent: InstanceState | null | undefined): void {
    // A sized array takes a fraction of the memory of one that has grown.
    this.parents ??= new Array(this.mapper.root.slotCounts.parents);
    this.parents[slot] = parent;
  }

  /** @hidden */
  needLedger(slot: number): Ledger {
    this.ledgers ??= new Array(this.mapper.root.slotCounts.ledgers);
    this.ledgers[slot] ??= new Map();
    return this.ledgers[slot];
  }
}
