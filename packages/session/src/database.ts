import {
  type CancelOptions,
  ConfigurationError,
  checkCount,
  checkOptions,
  createEngine,
  type Engine,
  type EngineOptions,
  type Executable,
  type ExecuteOptions,
  type MaybePromise,
  type ReflectedTable,
  type ReflectTableOptions,
  type Rows,
  SqlObject,
  type Table,
  type TableLike,
  TransactionError,
  type TransactionMode,
} from '@athanor/core';
import {
  checkNestedMode,
  ENGINE_EVENTS,
  ENGINE_OPTIONS,
  engineClosedError,
  isRetryable,
  withRetries,
} from '@athanor/core/internal';
import { type Dispatcher, dispatcher } from '@athanor/events';
import { markAsOurs } from '@athanor/events/internal';
import type { ClassOf } from '@athanor/mapper';
import { bindClass } from '@athanor/mapper/internal';
import { defineExtensionPoint, type ExtensionPoint, type Registry } from '@athanor/registry';
import { OriginBudget, originOf } from './base/origin.js';
import { type TenantResolver, translationFor } from './base/tenants.js';
import type { CriterionInput, CriterionOptions } from './contracts/criteria.js';
import { type DatabaseEvents, SESSION_EVENTS } from './contracts/events.js';
import type { Session } from './contracts/session.js';
import { EntitySession, unitOf } from './entity-session.js';
import { EXECUTE_OPTIONS, needsTransaction } from './query/execute.js';
import { addCriterion } from './sql/criteria.js';
import { findScope, type Gate } from './state/gate.js';
import type { UnitSettings } from './state/settings.js';
import { close, finishCommit, prepareCommit } from './transaction/boundaries.js';
import { closeIdleSessions, quietBy } from './transaction/shutdown.js';
import { Catalog } from './unit/catalog.js';
import { refuseCopy } from './unit/late-classes.js';
import { inheritFilters, inRequestScope, limitsOf, requestScopeOf } from './unit/request-scope.js';
import type { DatabaseContext, UnitOfWork } from './unit/unit-of-work.js';
import { noteWrite } from './unit/writing.js';

/** What `connect` takes: a `dialect`, or a `url` that one of the plugins can open. */
export interface ConnectOptions extends EngineOptions {
  /** The mapped classes. Those that they lead to are found by themselves. */
  readonly entities?: Iterable<ClassOf> | undefined;
  /** Unmapped tables for `createAll` and `dropAll`, besides link tables. */
  readonly tables?: readonly TableLike[] | undefined;
  /** Views, functions, triggers and the like from `sqlObject`, for `createAll`, `dropAll` and migrations. */
  readonly objects?: readonly SqlObject[] | undefined;
  /** Where a tenant's tables are. By default they are in a schema with the tenant's name. */
  readonly tenants?: TenantResolver | undefined;
  /** Records where every session is opened. By default that is done for the first 100 in each second. */
  readonly traceSessions?: boolean | undefined;
}

/** Chooses a tenant's tables. */
export interface TenantOption {
  readonly tenant?: string;
}

/** The options of `db.session`. The limits apply to each of its statements. */
export interface SessionOptions extends TransactionMode, TenantOption, CancelOptions {
  /** Whether queries and loads flush first. The default is true. */
  readonly autoflush?: boolean | undefined;
  /** Unloads all collections at each commit, so that awaiting one reads it again. It suits a session that lives long. */
  readonly expireOnCommit?: boolean | undefined;
  /** What to call it when it keeps others waiting for a connection. */
  readonly name?: string | undefined;
  /** Reads from the primary from the start, as suits a session that must see what another has just committed. */
  readonly primary?: boolean | undefined;
}

/** The options of `db.transaction`. */
export interface SessionTransactionOptions extends SessionOptions {
  /** How many more times to run the callback, each with a new session, after a deadlock or a serialization failure. */
  readonly retries?: number | undefined;
}

/** Is called with each new database, to add listeners or criteria. It may return a function to call when that closes. */
export type ConnectHook = (db: Database) => unknown;

/** How a plugin gets at the databases that it is installed for. */
export const connectHooks: ExtensionPoint<ConnectHook> = defineExtensionPoint('connectHooks');

const OWN_OPTIONS = ['entities', 'tables', 'objects', 'tenants', 'traceSessions'];
const SESSION_OPTIONS = [
  'tenant',
  'isolation',
  'readOnly',
  'signal',
  'timeout',
  'autoflush',
  'expireOnCommit',
  'name',
  'primary',
];

const DEFAULTS: UnitSettings = {
  tenant: undefined,
  mode: {},
  execute: {},
  autoflush: true,
  expireOnCommit: false,
  name: undefined,
  managed: false,
  primary: false,
  late: false,
};

/** A session inside another's callback has that one's tenant, mode and limits, unless it names others. */
function inheriting<Options extends SessionOptions>(outer: UnitOfWork | undefined, options: Options): Options {
  return outer ? { ...limitsOf(outer), ...outer.settings.mode, primary: outer.settings.primary, ...options } : options;
}

/** Refuses options that a call cannot have, since it shares the session of the transaction around it. */
function checkJoins(outer: UnitOfWork, options: SessionOptions): void {
  const { transaction } = outer.lease;
  if (transaction) checkNestedMode(transaction, options);
  if (!('tenant' in options) || options.tenant === outer.settings.tenant) return;
  throw new TransactionError(
    'NESTED_TRANSACTION_MODE',
    'A call inside a transaction shares its session, so it cannot be for another tenant.',
  );
}

/** A database and its mapped classes. It connects on first use. */
export class Database {
  static {
    markAsOurs(Database.prototype);
  }

  /** The query builder's engine, with the dialect and the connections. */
  readonly engine: Engine;
  /** The SQL objects that `createAll` makes. */
  readonly objects: readonly SqlObject[];
  readonly [dispatcher]: Dispatcher<DatabaseEvents>;
  readonly #context: DatabaseContext;
  readonly #tenants: TenantResolver | undefined;
  readonly #cleanUps: unknown[];
  /** Undefined when every session is traced. */
  readonly #origins: OriginBudget | undefined;
  /** How many `transaction` calls are under way. Between retries, and after the commit, one holds no connection. */
  #transactions = 0;
  /** The sessions of those calls, by the gate that their scope names. */
  readonly #managed = new WeakMap<Gate, UnitOfWork>();
  #closing: Promise<void> | undefined;

  /** @internal */
  constructor(engine: Engine, { entities = [], tables = [], objects = [], tenants, traceSessions }: ConnectOptions) {
    // One dispatcher serves both, so that the engine's events are the database's own.
    const events = (engine[dispatcher] as unknown as Dispatcher<DatabaseEvents>).only([
      ...ENGINE_EVENTS,
      ...SESSION_EVENTS,
    ]);
    const given = Array.from(entities, (entityClass) => bindClass(entityClass, 'The entities option'));
    const catalog = new Catalog(engine, given, tables);
    if (!Array.isArray(objects) || !objects.every((object) => object instanceof SqlObject))
      throw new ConfigurationError('The objects option takes an array of what sqlObject() returns.');
    this.engine = engine;
    this.objects = objects;
    this[dispatcher] = events;
    this.#tenants = tenants;
    this.#origins = traceSessions ? undefined : new OriginBudget();
    this.#context = { engine, catalog, events: events as never, criteria: new Set(), holders: new Set() };
    for (const mapper of catalog.mappers()) catalog.eagerRelationships(mapper);
    this.#cleanUps = engine.registry.settle(connectHooks).map((hook) => hook(this));
  }

  /** Its plugins, and the process's. */
  get registry(): Registry {
    return this.engine.registry;
  }

  /** Its mapped classes, those that were found through others included. */
  get entities(): ClassOf[] {
    return this.#context.catalog.mappers().map((mapper) => mapper.class);
  }

  /** The tables that `createAll` makes. */
  get tables(): Table[] {
    return this.#context.catalog.tables();
  }

  /** Opens a session. It holds a connection only from its first write or lock to its commit or rollback. */
  session(options?: SessionOptions): Session {
    const settings = options ? this.#settings(options, false, 'db.session()') : DEFAULTS;
    const origin = this.#origins?.take() === false ? undefined : originOf(Database.prototype.session, 1);
    return new EntitySession(this.#context, this.#isLate() ? { ...settings, late: true } : settings, origin);
  }

  /**
   * Runs `callback` with a new session, which is the `currentSession()` inside it and is closed when it ends. It
   * begins no transaction and commits nothing, as suits a request. A `transaction` or `withSession` inside has a session
   * of its own, with this one's tenant, limits and criteria. Inside a `transaction` it gets that one's session.
   */
  async withSession<Result>(
    callback: (session: Session) => MaybePromise<Result>,
    options: SessionOptions = {},
  ): Promise<Result> {
    if (typeof callback !== 'function') throw new ConfigurationError('db.withSession() takes a function.');
    const transaction = this.#current();
    const outer = transaction ?? this.#request();
    const settings = { ...this.#settings(inheriting(outer, options), false, 'db.withSession()'), late: this.#isLate() };
    if (transaction && !transaction.gate.closed) {
      checkJoins(transaction, options);
      return callback(transaction.session);
    }
    const origin = this.#origins?.take() === false ? undefined : originOf(Database.prototype.withSession, 1);
    const session = new EntitySession(this.#context, settings, origin);
    const unit = unitOf(session);
    if (outer) inheritFilters(unit, outer);

    try {
      return await this.engine.withoutTransaction(() =>
        inRequestScope({ unit, hidden: this.#innermostTransaction() }, () => callback(session)),
      );
    } catch (error) {
      // What a failed request leaves is meant to be dropped, and needs no warning.
      await unit.gate.inAnyTurn(() => close(unit, error));
      throw error;
    } finally {
      await session.close();
    }
  }

  /** The session of the innermost `transaction` or `withSession` callback that the caller is in, if it is in one. */
  currentSession(): Session | undefined {
    const unit = this.#current();
    // A request's stays current once it is closed, so that a handler whose client has left is told why it cannot go on.
    if (!unit) return this.#request()?.session;
    return unit.gate.closed ? undefined : unit.session;
  }

  /** Runs `callback` with a session, which commits when it returns and rolls back when it throws. Inside another, it is a savepoint. */
  async transaction<Result>(
    callback: (session: Session) => MaybePromise<Result>,
    options: SessionTransactionOptions = {},
  ): Promise<Result> {
    const outer = this.#current();
    if (outer) {
      checkOptions('db.transaction()', options, [...SESSION_OPTIONS, 'retries']);
      checkJoins(outer, options);
      return outer.session.savepoint(callback);
    }
    if (this.#closing) throw engineClosedError();
    const request = this.#request();
    const settings = this.#settings(inheriting(request, options), true, 'db.transaction()');
    const origin = originOf(Database.prototype.transaction, 1);
    let committed = false;
    const attempt = async (): Promise<Result> => {
      const session = new EntitySession(this.#context, settings, origin);
      const unit = unitOf(session);
      this.#managed.set(unit.gate, unit);
      if (request) inheritFilters(unit, request);
      let cause: unknown;
      try {
        const transaction = await unit.lease.pin();
        const within = <T>(work: () => MaybePromise<T>): MaybePromise<T> =>
          transaction.asAmbient(() => unit.gate.inScope('transaction', work));
        const result = await within(() => callback(session));
        // The listeners of the last flush are inside the transaction too.
        await within(() => unit.gate.inTurn(() => prepareCommit(unit)));
        const onCommitted = (): void => {
          committed = true;
        };
        await unit.gate.inTurn(() => finishCommit(unit, onCommitted));
        return result;
      } catch (error) {
        cause = error;
        throw error;
      } finally {
        await unit.gate.inAnyTurn(() => close(unit, cause));
      }
    };
    this.#transactions++;
    try {
      return await withRetries(options.retries, attempt, (error) => !committed && isRetryable(error));
    } finally {
      this.#transactions--;
    }
  }

  /**
   * For tests: every session and transaction inside `callback` joins one transaction, may commit, and leaves nothing
   * behind. Those that write take turns.
   */
  rolledBack<Result>(callback: () => MaybePromise<Result>): Promise<Result> {
    return this.engine.rolledBack(callback);
  }

  /** Runs a statement. Inside a `transaction` callback it joins that transaction, without flushing its session. */
  async execute<Row>(statement: Executable<Row>, options: ExecuteOptions & TenantOption = {}): Promise<Rows<Row>> {
    if (this.#isLate()) throw engineClosedError();
    checkOptions('db.execute()', options, [...EXECUTE_OPTIONS, 'tenant', 'translate']);
    const unit = this.#current();
    if (unit && statement?.node && needsTransaction(statement.node)) noteWrite(unit, 'any');
    return this.engine.execute(statement, this.#executeOptions(options));
  }

  /** Adds a condition to every statement of any session that reads a class. Returns the function that removes it. */
  addCriterion(entityClass: ClassOf, condition: CriterionInput, options: CriterionOptions = {}): () => void {
    return addCriterion(this.#context.catalog, this.#context.criteria, entityClass, condition, options);
  }

  /** For a plugin that takes a list of classes: throws if one was not given to `connect`, and another on its table was. */
  refuseCopies(entities: readonly ClassOf[]): void {
    for (const entityClass of entities)
      refuseCopy(this.#context.catalog, bindClass(entityClass, 'A plugin').configured());
  }

  /** Creates the tables and SQL objects that do not exist, link tables included. A tenant has no SQL objects. */
  async createAll(options: TenantOption = {}): Promise<void> {
    checkOptions('db.createAll()', options, ['tenant']);
    const execute = this.#executeOptions(options);
    await this.engine.createAll(execute.translate ? this.tables : [...this.tables, ...this.objects], execute);
  }

  /** Drops the tables and SQL objects that exist. For a tenant it drops only that tenant's own tables. */
  async dropAll(options: TenantOption = {}): Promise<void> {
    checkOptions('db.dropAll()', options, ['tenant']);
    const execute = this.#executeOptions(options);
    const { translate } = execute;
    await this.engine.dropAll(
      translate ? this.tables.filter((table) => translate.resolve(table)) : [...this.tables, ...this.objects],
      execute,
    );
  }

  /** Reads a table or a view from the database, to query or to map. Its foreign keys point at the declared tables. */
  reflect(name: string, options: ReflectTableOptions = {}): Promise<ReflectedTable> {
    return this.engine.reflect(name, { ...options, known: [...this.tables, ...(options.known ?? [])] });
  }

  /** Refuses new work, rolls back the idle sessions, waits up to `timeout` milliseconds for running work, and disconnects. */
  async close(options: { readonly timeout?: number | undefined } = {}): Promise<void> {
    checkOptions('db.close()', options, ['timeout']);
    const { timeout = 5000 } = options;
    checkCount('timeout', timeout, 0);
    this.#closing ??= this.#shutDown(performance.now() + timeout);
    return this.#closing;
  }

  /** Closes it. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #shutDown(deadline: number): Promise<void> {
    // Not awaited yet: a server that has stopped answering must not hold up the deadline.
    const rollingBack = closeIdleSessions(this.#context);
    await quietBy(deadline, () => {
      const { inUse, waiting } = this.engine.connections;
      return inUse + waiting + this.#transactions > 0;
    });
    await this.engine.close({ timeout: 0 });
    await rollingBack;
    for (const cleanUp of this.#cleanUps.splice(0).reverse()) if (typeof cleanUp === 'function') await cleanUp();
  }

  /** Whether the database is closing, and the caller is not part of the work that it is waiting for. */
  #isLate(): boolean {
    return this.#closing !== undefined && !this.#current();
  }

  #innermostTransaction(): UnitOfWork | undefined {
    const scope = findScope(({ kind, gate }) => kind === 'transaction' && this.#managed.has(gate));
    return scope && this.#managed.get(scope.gate);
  }

  /** The session of the `transaction` callback that the caller's work joins. */
  #current(): UnitOfWork | undefined {
    const unit = this.#innermostTransaction();
    return unit === requestScopeOf(this.#context)?.hidden ? undefined : unit;
  }

  /** The session of the `withSession` callback that the caller is in. */
  #request(): UnitOfWork | undefined {
    return requestScopeOf(this.#context)?.unit;
  }

  #executeOptions(options: ExecuteOptions & TenantOption): ExecuteOptions {
    const current = this.#current();
    const wanted = current ? options : { ...limitsOf(this.#request()), ...options };
    const translate = translationFor(wanted, this.#tenants);
    const { tenant: _, ...rest } = wanted;
    return { ...current?.settings.execute, ...rest, ...(translate && { translate }) };
  }

  #settings(options: SessionOptions, managed: boolean, subject: string): UnitSettings {
    checkOptions(subject, options, managed ? [...SESSION_OPTIONS, 'retries'] : SESSION_OPTIONS);
    const { tenant, isolation, readOnly, signal, timeout, autoflush = true, name, primary = false } = options;
    const execute = { signal, timeout, translate: translationFor(options, this.#tenants) };
    const { expireOnCommit = false } = options;
    if (typeof expireOnCommit !== 'boolean')
      throw new ConfigurationError('The option expireOnCommit is true or false.');
    return {
      tenant,
      mode: { isolation, readOnly },
      execute,
      autoflush,
      expireOnCommit,
      name,
      managed,
      primary,
      late: false,
    };
  }
}

/** Makes a database for some classes, and checks their mappings. It connects on first use. */
export function connect(options: ConnectOptions): Database {
  if (typeof options !== 'object' || options === null)
    throw new ConfigurationError('connect() takes an object, as in { dialect, entities }.');
  checkOptions('connect()', options, [...ENGINE_OPTIONS, ...OWN_OPTIONS]);
  const engine = createEngine(
    Object.fromEntries(Object.entries(options).filter(([name]) => !OWN_OPTIONS.includes(name))),
  );
  try {
    return new Database(engine, options);
  } catch (error) {
    engine.close().catch(() => {});
    throw error;
  }
}
