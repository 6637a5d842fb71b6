import type { Engine } from '@athanor/core';
import { Dispatcher } from '@athanor/events';
import type { ColumnAttribute, Mapper, RelationshipAttribute } from '@athanor/mapper';
import {
  catchUpPositions,
  type IdentityKey,
  type InstanceState,
  type Link,
  type Members,
  noticeEdits,
  type Tracker,
} from '@athanor/mapper/internal';
import type { Origin } from '../base/origin.js';
import type { Criterion } from '../contracts/criteria.js';
import { SESSION_EVENTS, type SessionEvents } from '../contracts/events.js';
import type { Session } from '../contracts/session.js';
import { Changes } from '../state/changes.js';
import { ConnectionLease } from '../state/connection-lease.js';
import { Freshness } from '../state/freshness.js';
import { Gate } from '../state/gate.js';
import { Holders } from '../state/holders.js';
import { IdentityMap } from '../state/identity-map.js';
import { OpenStreams } from '../state/open-streams.js';
import type { UnitSettings } from '../state/settings.js';
import { UndoLog } from '../state/undo-log.js';
import { WatchList } from '../state/watch-list.js';
import { attach, checkAdmits } from './attach.js';
import type { Catalog } from './catalog.js';
import type { LoadContext, Related } from './load-context.js';

/** What all the sessions of a database share. */
export interface DatabaseContext {
  readonly engine: Engine;
  readonly catalog: Catalog;
  readonly events: Dispatcher<SessionEvents>;
  readonly criteria: Set<Criterion>;
  /** The sessions that hold a connection. */
  readonly holders: Set<UnitOfWork>;
}

/**
 * The parts of a session, each of which owns its state, and the face that they show to its objects.
 * `WiredUnit` adds the reads, which belong to the layers above.
 */
export abstract class UnitOfWork implements Tracker {
  readonly session: Session;
  readonly db: DatabaseContext;
  readonly settings: UnitSettings;
  readonly identity = new IdentityMap();
  readonly changes = new Changes();
  readonly watched = new WatchList(this);
  readonly freshness = new Freshness();
  readonly undo = new UndoLog(this.freshness);
  readonly streams = new OpenStreams();
  readonly holders = new Holders(this.identity);
  readonly lease: ConnectionLease;
  readonly gate: Gate;
  /** Whether it has ever loaded a derived attribute. */
  holdsDerived = false;
  #ownEvents: Dispatcher<SessionEvents> | undefined;
  #ownCriteria: Set<Criterion> | undefined;

  constructor(session: Session, db: DatabaseContext, settings: UnitSettings, origin: Origin | undefined) {
    this.session = session;
    this.db = db;
    this.settings = settings;
    this.lease = new ConnectionLease(this, origin);
    this.gate = new Gate(settings.managed);
  }

  get tenant(): string | undefined {
    return this.settings.tenant;
  }

  get hasWritten(): boolean {
    return this.undo.hasWritten;
  }

  /** The database's, until somebody listens to this session. */
  get events(): Dispatcher<SessionEvents> {
    return this.#ownEvents ?? this.db.events;
  }

  ownEvents(): Dispatcher<SessionEvents> {
    this.#ownEvents ??= new Dispatcher<SessionEvents>(this.db.events).only(SESSION_EVENTS);
    return this.#ownEvents;
  }

  /** Those that it has besides the database's. */
  get criteria(): ReadonlySet<Criterion> | undefined {
    return this.#ownCriteria;
  }

  ownCriteria(): Set<Criterion> {
    this.#ownCriteria ??= new Set();
    return this.#ownCriteria;
  }

  /** Looks for edits in place: in all that the program holds, or in what it got since the last flush. */
  noticeEdits(among: 'all' | 'handedOut'): void {
    catchUpPositions();
    this.watched.forEach(among, noticeEdits);
    if (among === 'all' && this.watched.hasDropped) for (const state of this.identity.states()) noticeEdits(state);
  }

  willChange(state: InstanceState, values?: readonly unknown[]): void {
    this.undo.remember(state, values);
    this.changes.note();
    if (state.hasRow && !state.modified) this.changes.unflushed.dirty.add(state);
  }

  remember(state: InstanceState): void {
    this.undo.remember(state);
  }

  rememberMembers(members: Members): void {
    this.undo.rememberMembers(members);
  }

  tick(): number {
    return this.freshness.tick();
  }

  isConfirmed(members: Members): boolean {
    return this.freshness.isConfirmed(members);
  }

  watch(state: InstanceState): void {
    this.watched.add(state);
  }

  find(mapper: Mapper, key: IdentityKey): InstanceState | undefined {
    const state = this.identity.get(mapper, key);
    return !state || state.doomed ? (this.changes.findPending(mapper, key) ?? state) : state;
  }

  twinOf(state: InstanceState): InstanceState | undefined {
    if (!state.hasRow || state.doomed || state.tenant !== this.settings.tenant) return undefined;
    return this.identity.get(state.mapper, state.key!);
  }

  noteOrphan(): void {
    this.changes.unflushed.hasOrphans = true;
  }

  noteStray(child: InstanceState, link: Link): void {
    if (link.views.length > 0) this.changes.unflushed.strays.add(child, link);
  }

  straysOf(parent: InstanceState, link: Link): readonly InstanceState[] {
    return this.changes.unflushed.strays.of(parent, link);
  }

  noteForeignKey(child: InstanceState): void {
    this.identity.spaceOf(child.mapper).refile(child);
  }

  childrenOf(parent: InstanceState, link: Link): InstanceState[] {
    return this.identity.childrenOf(parent, link);
  }

  noteLoaded(state: InstanceState): void {
    this.undo.noteLoaded(state);
  }

  noteHeld(members: Members, member: InstanceState): void {
    this.holders.note(members, member);
  }

  holdersOf(member: InstanceState, view: RelationshipAttribute): Members[] {
    return this.holders.of(member, view).filter(({ state }) => state.tracker === this);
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
  /** Reads all the loaded columns of some objects again, and some more. Hydration needs this too. */
  abstract reread(
    states: readonly InstanceState[],
    columns: readonly ColumnAttribute[],
    advance: boolean,
    excluded: LoadContext['excluded'],
  ): Promise<unknown>;
}
