import type { Engine, Executor, Holder, Transaction } from '@athanor/core';
import { engineClosedError, type LoanHook } from '@athanor/core/internal';
import type { Dispatcher } from '@athanor/events';
import { type Origin, originOf, placeOf } from '../base/origin.js';
import type { SessionEvents } from '../contracts/events.js';
import type { Session } from '../contracts/session.js';
import { Participants } from '../persist/participants.js';
import type { Freshness, Source } from './freshness.js';
import type { UnitSettings } from './settings.js';

/** Enough to get past the session's own frames. */
const DEEP_STACK = 20;

/** What a lease needs of its session. */
export interface Leaseholder {
  readonly db: { readonly engine: Engine; readonly holders: Set<Leaseholder> };
  readonly settings: UnitSettings;
  readonly freshness: Freshness;
  readonly session: Session;
  readonly events: Pick<Dispatcher<SessionEvents>, 'has' | 'emitAsync'>;
}

/** What a session reads with. */
export type Reader = Pick<Executor, 'dialect' | 'run' | 'batches'>;

function withLoan(reader: Reader, loan: LoanHook): Reader {
  return {
    dialect: reader.dialect,
    run: (statement, options) => reader.run(statement, { ...options, loan }),
    batches: (statement, options) => reader.batches(statement, { ...options, loan }),
  };
}

/** A session's way to the database: a reader while it is idle, and a transaction while it streams or is pinned. */
export class ConnectionLease {
  readonly #holder: Leaseholder;
  /** Where the session was opened, if that was recorded. */
  readonly #origin: Origin | undefined;
  #transaction: Transaction | undefined;
  /** Whether the transaction has written or locked, and so must last until commit or rollback. */
  #pinned = false;
  #streams = 0;
  #participants: Participants | undefined;
  /** Where it reads outside a transaction: one replica, until it is moved to the primary for good. */
  #reader: Executor | undefined;
  #detour: ((reader: Reader) => Reader) | undefined;

  constructor(holder: Leaseholder, origin: Origin | undefined) {
    this.#holder = holder;
    this.#origin = origin;
  }

  get transaction(): Transaction | undefined {
    return this.#transaction;
  }

  /** The persisters that have joined the transaction, if any have. */
  get participants(): Participants | undefined {
    return this.#participants;
  }

  get streaming(): boolean {
    return this.#streams > 0;
  }

  /** Where the next read goes. */
  get executor(): Reader {
    const reader = this.#transaction ?? this.#idleReader();
    return this.#detour ? this.#detour(reader) : reader;
  }

  /** Whether statements that are started together can share one wait for the server. */
  get pipelines(): boolean {
    const { db, settings } = this.#holder;
    return db.engine.pipelines && (settings.execute.signal ?? settings.execute.timeout) === undefined;
  }

  /** Puts `detour` in the way of the reads that `start` sends before it returns. */
  through<T>(detour: (reader: Reader) => Reader, start: () => T): T {
    this.#detour = detour;
    try {
      return start();
    } finally {
      this.#detour = undefined;
    }
  }

  /** How new the rows of the next read are, unless it locks them. */
  get source(): Source {
    const { db, settings } = this.#holder;
    if (!this.#transaction) return this.#reader && this.#reader !== db.engine ? 'replica' : 'primary';
    // Elsewhere all of a transaction's reads agree, so it does not matter whether they come from a snapshot.
    const mayLagBehindLocks = db.engine.dialect.locksPassSnapshot && !settings.mode.isolation?.startsWith('read ');
    return mayLagBehindLocks ? 'snapshot' : 'primary';
  }

  /** The transaction, held from now to commit or rollback. */
  async pin(): Promise<Transaction> {
    const transaction = await this.#open();
    this.#pinned = true;
    this.stayOnPrimary();
    return transaction;
  }

  needParticipants(): Participants {
    this.#participants ??= new Participants();
    return this.#participants;
  }

  /** From now on the session reads from the primary. Whatever reads in order to write calls this first. */
  stayOnPrimary(): void {
    const { db, settings, freshness } = this.#holder;
    if (this.#reader === db.engine || settings.late) return;
    if (this.#reader) freshness.leaveReplica();
    this.#reader = db.engine;
  }

  /** Where a stream is to run. Each call needs one of `closeStream`. */
  async openStream(): Promise<Reader> {
    const { engine } = this.#holder.db;
    // Without cursors, any other statement on the stream's connection would first have to read all the rest into memory.
    const cursorless = !engine.dialect.cursors && engine.dialect.capabilities.rowLocks;
    const apart = cursorless || (this.#transaction ?? this.#reader ?? this.#chooseReader()) !== engine;
    const executor = apart ? this.executor : await this.#open();
    this.#streams++;
    return executor;
  }

  /** Ends a stream with `close`, and then a transaction that only streams had needed. */
  async closeStream(close: () => Promise<unknown>): Promise<void> {
    const transaction = this.#transaction;
    const unneeded = --this.#streams === 0 && !this.#pinned;
    await close();
    if (!unneeded || !transaction) return;
    this.drop();
    await transaction.rollback();
  }

  /** Lets go of the transaction, which the caller ends. */
  drop(): void {
    this.#transaction = undefined;
    this.#participants = undefined;
    this.#pinned = false;
    this.#holder.db.holders.delete(this.#holder);
  }

  #idleReader(): Reader {
    const [reader, loan] = [this.#reader ?? this.#chooseReader(), this.#loanHook()];
    return loan ? withLoan(reader, loan) : reader;
  }

  /** A session keeps to one replica, so that it does not see a parent on one and miss its children on another. */
  #chooseReader(): Executor {
    const { settings, db } = this.#holder;
    if (settings.late) throw engineClosedError();
    this.#reader = settings.primary ? db.engine : db.engine.replica();
    return this.#reader;
  }

  async #open(): Promise<Transaction> {
    if (this.#transaction) return this.#transaction;
    const { db, settings } = this.#holder;
    if (settings.late) throw engineClosedError();
    this.#transaction = await db.engine.begin({
      ...settings.mode,
      signal: settings.execute.signal,
      holder: this.#describe(),
      loan: this.#loanHook(),
      eager: true,
    });
    db.holders.add(this.#holder);
    return this.#transaction;
  }

  #loanHook(): LoanHook | undefined {
    const { events, session } = this.#holder;
    if (!events.has('connectionTaken') && !events.has('connectionReturn')) return undefined;
    return {
      taken: (connection, shared) => events.emitAsync('connectionTaken', { session, connection, shared }),
      returning: (connection, shared) => events.emitAsync('connectionReturn', { session, connection, shared }),
    };
  }

  #describe(): Holder {
    const { name, managed } = this.#holder.settings;
    const opened = this.#origin;
    const origin = opened ?? originOf(this.#open, DEEP_STACK);
    return {
      toString(): string {
        const what = managed
          ? 'a db.transaction() callback'
          : 'a session that has not committed, rolled back or closed';
        const place = placeOf(origin);
        const where = place ? `, ${opened ? 'opened' : 'which took its connection'} at ${place}` : '';
        return `${what}${name ? ` (${name})` : ''}${where}`;
      },
    };
  }
}
