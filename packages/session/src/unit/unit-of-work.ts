import {
  type Engine,
  type ExecuteOptions,
  type Executor,
  Mutex,
  type Transaction,
  type TransactionMode,
} from '@athanor/core';
import type { Dispatcher } from '@athanor/events';
import type { Mapper, RelationshipAttribute } from '@athanor/mapper';
import {
  type IdentityKey,
  type InstanceState,
  type Link,
  type Members,
  MembersSnapshot,
  noticeEdits,
  StateSnapshot,
  type Tracker,
} from '@athanor/mapper/internal';
import { keep } from '../base/grouping.js';
import type { Origin } from '../base/origin.js';
import type { Criterion } from '../contracts/criteria.js';
import type { SessionEvents } from '../contracts/events.js';
import type { Session } from '../contracts/session.js';
import type { Participants } from '../persist/participants.js';
import { ChangeSet } from '../state/change-set.js';
import { IdentityMap } from '../state/identity-map.js';
import { UndoLevel } from '../state/undo-level.js';
import { WatchList } from '../state/watch-list.js';
import { attach, checkAdmits } from './attach.js';
import type { Catalog } from './catalog.js';
import type { LoadContext, Related } from './load-context.js';
import { chooseReader } from './reader.js';

/** What all the sessions of a database share. */
export interface DatabaseContext {
  readonly engine: Engine;
  readonly catalog: Catalog;
  readonly events: Dispatcher<SessionEvents>;
  readonly criteria: Set<Criterion>;
  /** The sessions that hold a connection. */
  readonly holders: Set<UnitOfWork>;
}

/** How one session differs from another. */
export interface UnitSettings {
  readonly tenant: string | undefined;
  readonly mode: TransactionMode;
  readonly execute: ExecuteOptions;
  readonly autoflush: boolean;
  readonly name: string | undefined;
  /** It belongs to a `db.transaction` callback, which alone ends it. */
  readonly managed: boolean;
  /** It never reads from a replica. */
  readonly primary: boolean;
  /** It was opened after the database began to close, and gets no connection. */
  readonly late: boolean;
}

/** The state behind a session. Most parts are made on first use, since many sessions only read one row. */
export abstract class UnitOfWork implements Tracker {
  readonly session: Session;
  readonly db: DatabaseContext;
  readonly settings: UnitSettings;
  readonly identity = new IdentityMap();
  readonly turns = new Mutex();
  /** The database's, until somebody listens to this session. */
  events: Dispatcher<SessionEvents>;
  criteria: Set<Criterion> | undefined;
  #changes: ChangeSet | undefined;
  /** Advances with every change. A flush is needed while it differs from `flushedVersion`. */
  version = 0;
  flushedVersion = 0;
  flushing = false;
  watched: WatchList | undefined;
  /** Objects whose rows this transaction has deleted. Some may have been restored or let go of since. */
  deleted: InstanceState[] | undefined;
  /** Advances with every load. Whatever was last read at or before `staleAt` is stale. */
  clock = 0;
  staleAt = 0;
  undo = new UndoLevel(undefined, 0);
  transaction: Transaction | undefined;
  /** Where it reads outside a transaction: one replica, until it is moved to the primary for good. */
  reader: Executor | undefined;
  /** Where it was opened, if that was recorded. */
  origin: Origin | undefined;
  /** Whether the transaction has written or locked, and so must last until commit or rollback. */
  pinned = false;
  participants: Participants | undefined;
  /** The error of a failed flush, until the rollback that it demands. */
  failure: { readonly error: unknown } | undefined;
  /** How many streams are using the transaction, and whether there has been one: its objects are not among `watched`. */
  streams = 0;
  streamed = false;
  closed = false;
  /** Whether a savepoint or an asynchronous listener has ever run, so that calls must look for their scope. */
  scoped = false;

  constructor(session: Session, db: DatabaseContext, settings: UnitSettings) {
    this.session = session;
    this.db = db;
    this.settings = settings;
    this.events = db.events;
  }

  get changes(): ChangeSet {
    this.#changes ??= new ChangeSet();
    return this.#changes;
  }

  /** Hands over what has changed so far, and begins a new record. */
  takeChanges(): ChangeSet | undefined {
    const changes = this.#changes;
    this.#changes = undefined;
    this.flushedVersion = this.version;
    return changes;
  }

  get tenant(): string | undefined {
    return this.settings.tenant;
  }

  get executor(): Executor {
    return this.transaction ?? this.reader ?? chooseReader(this);
  }

  isStale(state: InstanceState): boolean {
    return state.freshAt <= this.staleAt || state.suspect;
  }

  /** Looks for edits in place: in all that the program holds, or in what it got since the last flush. */
  noticeEdits(among: 'all' | 'handedOut'): void {
    this.watched?.forEach(among, (state) => {
      if (state.tracker === this) noticeEdits(state);
    });
    if (among === 'all' && this.streamed) for (const state of this.identity.states()) noticeEdits(state);
  }

  willChange(state: InstanceState, values?: readonly unknown[]): void {
    this.remember(state, values);
    this.version++;
    if (state.hasRow && !state.modified) this.changes.dirty.add(state);
  }

  remember(state: InstanceState, values?: readonly unknown[]): void {
    if (state.savedIn === this.undo.id) return;
    state.markSavedIn(this.undo.id);
    this.undo.states.push(new StateSnapshot(state, values));
  }

  rememberMembers(members: Members): void {
    if (members.savedIn === this.undo.id) return;
    members.markSavedIn(this.undo.id);
    this.undo.collections.push(new MembersSnapshot(members));
  }

  /** Hands over the objects that are still deleted, and still its own. */
  takeDeleted(): readonly InstanceState[] {
    const states = keep(this.deleted ?? [], ({ tracker, wasDeleted }) => tracker === this && wasDeleted);
    this.deleted = undefined;
    return states;
  }

  tick(): number {
    return ++this.clock;
  }

  watch(state: InstanceState): void {
    this.watched ??= new WatchList();
    this.watched.add(state);
  }

  find(mapper: Mapper, key: IdentityKey): InstanceState | undefined {
    const state = this.identity.get(mapper, key);
    return !state || state.doomed ? (this.#changes?.findPending(mapper, key) ?? state) : state;
  }

  twinOf(state: InstanceState): InstanceState | undefined {
    if (!state.hasRow || state.doomed || state.tenant !== this.settings.tenant) return undefined;
    return this.identity.get(state.mapper, state.key!);
  }

  noteOrphan(): void {
    this.changes.hasOrphans = true;
  }

  noteStray(child: InstanceState, link: Link): void {
    if (link.views.length > 0) this.changes.strays.add(child, link);
  }

  straysOf(parent: InstanceState, link: Link): readonly InstanceState[] {
    return this.changes.strays.of(parent, link);
  }

  statesOf(mapper: Mapper): InstanceState[] {
    return this.identity.states(mapper);
  }

  checkAdmits(state: InstanceState): void {
    checkAdmits(this, state);
  }

  cascade(state: InstanceState): void {
    attach(this, state);
  }

  abstract load(state: InstanceState, relationship: RelationshipAttribute): Promise<void>;
  abstract query(state: InstanceState, relationship: RelationshipAttribute): unknown;
  /** Loads the targets of rows that are not objects yet. Hydration needs it, and it needs hydration. */
  abstract fetchTargets(
    relationship: RelationshipAttribute,
    owners: readonly (readonly unknown[])[],
    context: LoadContext,
  ): Promise<Related>;
  /** Reads all the loaded columns of some objects again. Hydration needs this too. */
  abstract reread(states: readonly InstanceState[], advance: boolean): Promise<unknown>;
}
