import { Dispatcher, dispatcher } from '@athanor/events';
import { refuseOtherCopy } from '@athanor/events/internal';
import { createRegistry, type Plugin, type Registry } from '@athanor/registry';
import { checkOptions } from '../check-options.js';
import { ruleChain } from '../compiler/compiled-statement.js';
import { statementNode } from '../compiler/prepared.js';
import { StatementCache } from '../compiler/statement-cache.js';
import { createAll, dropAll } from '../ddl/create-and-drop.js';
import { type ReflectedTable, type ReflectTableOptions, reflectTable } from '../ddl/reflect-table.js';
import { Compiler } from '../dialect/compiler.js';
import type { DdlCompiler } from '../dialect/ddl-compiler.js';
import type { Dialect, TransactionMode } from '../dialect/dialect.js';
import type {
  ArrayResult,
  CancelOptions,
  Executable,
  ExecuteOptions,
  Executor,
  Rows,
  StreamOptions,
} from '../dialect/executor.js';
import { compileRules, dialectFor, pluginRules } from '../dialect/extension-points.js';
import { reconnectVariant } from '../dialect/learnt-facts.js';
import { type ReflectOptions, reflectionOf } from '../dialect/schema-contract.js';
import { checkCount } from '../driver/configuration.js';
import { TransactionError } from '../driver/database-errors.js';
import type { AcquireRequest, Holder, MaybePromise } from '../driver/driver.js';
import { ConfigurationError } from '../errors.js';
import { SqlObject } from '../model/sql-object.js';
import { type TableLike, tableOf } from '../model/table-like.js';
import type { TableTranslation } from '../model/translation.js';
import type { SchemaDescription } from '../reflection/description.js';
import { findFrame, leaveFrames } from './ambient.js';
import type { EngineEvents } from './events.js';
import { Lender, TRUST } from './lender.js';
import type { Link } from './link.js';
import { EXECUTE_OPTIONS, LinkExecutor, type Purpose } from './link-executor.js';
import { replicaReaders } from './replicas.js';
import { ReservedConnection } from './reserved-connection.js';
import { withRetries } from './retry.js';
import { SharedTransaction, share } from './shared-transaction.js';
import { onlyReads } from './statement-kinds.js';
import { type LogOptions, logStatements } from './statement-log.js';
import { checkMode, Transaction } from './transaction.js';

export const ENGINE_OPTIONS = ['dialect', 'url', 'plugins', 'replicas', 'log'];
const BEGIN_OPTIONS = ['isolation', 'readOnly', 'holder', 'signal', 'loan', 'eager'];

/** What `createEngine` takes: a `dialect`, or a `url` that one of the plugins can open. */
export interface EngineOptions {
  readonly dialect?: Dialect | undefined;
  readonly url?: string | undefined;
  readonly plugins?: readonly Plugin[] | undefined;
  /** Read-only copies of the database, each a dialect or a URL. */
  readonly replicas?: readonly (Dialect | string)[] | undefined;
  /** Logs every statement, or the slow ones. */
  readonly log?: boolean | LogOptions | undefined;
}

/** Options of `begin`. */
export interface BeginOptions extends TransactionMode, Pick<CancelOptions, 'loan'> {
  /** What to call the transaction when it keeps others waiting for a connection. */
  readonly holder?: Holder | undefined;
  /** Ends the wait for a connection. */
  readonly signal?: AbortSignal | undefined;
  /**
   * Does not wait for the answer to BEGIN, where a first read can travel with it.
   * @hidden
   */
  readonly eager?: boolean | undefined;
}

/** Options of `transaction`. */
export interface TransactionOptions extends BeginOptions {
  /** How many more times to run the callback after a deadlock or a serialization failure. */
  readonly retries?: number | undefined;
}

const REQUESTS = {
  query: { purpose: 'read', holder: 'a query' },
  read: { purpose: 'read', holder: 'a query' },
  write: { purpose: 'write', holder: 'a statement' },
} as const satisfies Record<string, AcquireRequest>;

const BATCH_WRITE: AcquireRequest = { purpose: 'write', holder: 'a batch write' };

/**
 * A database: it borrows a connection for each statement. `execute`, `stream`, `transaction`, `createAll` and
 * `dropAll` join the ambient transaction. The lower-level methods, such as `run`, never do.
 */
export class Engine extends LinkExecutor {
  readonly registry: Registry;
  /** The dialects of its read replicas. */
  readonly replicas: readonly Dialect[];
  readonly [dispatcher]: Dispatcher<EngineEvents>;
  readonly #lender: Lender;
  /** Its own, and those of its replicas. */
  readonly #lenders: readonly Lender[];
  readonly #readers: readonly Executor[];
  #turn = 0;

  /** @internal */
  constructor(
    dialect: Dialect,
    registry: Registry,
    replicas: readonly Dialect[],
    events: Dispatcher<EngineEvents>,
    position?: number,
  ) {
    super(
      new StatementCache(
        reconnectVariant(dialect),
        ruleChain(dialect, pluginRules(registry.settle(compileRules), dialect)),
      ),
    );
    // A dialect is plain data, so its copy shows only in the classes that it extends.
    if (typeof dialect.ddl === 'function') refuseOtherCopy(this.ddl(), `The ${dialect.name} dialect`);
    this.registry = registry;
    this.replicas = replicas;
    this[dispatcher] = events;
    this.#lender = new Lender(dialect, events, position);
    const engines = replicas.map((replica, index) => new Engine(replica, registry, [], events, index));
    this.#lenders = [this.#lender, ...engines.map((engine) => engine.#lender)];
    this.#readers = replicaReaders(this, engines);
  }

  /** How many connections are borrowed, and how many calls are waiting for one. Those of replicas count too. */
  get connections(): { readonly inUse: number; readonly waiting: number } {
    const total = (key: 'inUse' | 'waiting'): number => this.#lenders.reduce((sum, lender) => sum + lender[key], 0);
    return { inUse: total('inUse'), waiting: total('waiting') };
  }

  /**
   * Whether a pipeline is worth forming, as far as the connections so far have shown.
   * @hidden
   */
  get pipelines(): boolean {
    return this.#lenders.some(({ pipelines }) => pipelines);
  }

  /** The same for one database: the replica at a position in `replicas`, or else the primary. */
  connectionsTo(replica?: number): { readonly inUse: number; readonly waiting: number } {
    const { inUse = 0, waiting = 0 } = this.#lenders[(replica ?? -1) + 1] ?? {};
    return { inUse, waiting };
  }

  /**
   * Reads from the replica whose turn it is, or from the next if that is dead, or else from the primary.
   * Writes, locks, raw statements and all within a transaction go to the primary.
   */
  replica(): Executor {
    if (this.#readers.length === 0) return this;
    return this.#readers[this.#turn++ % this.#readers.length] as Executor;
  }

  /** The transaction or savepoint whose callback the caller is in. It may have ended since. */
  get currentTransaction(): Transaction | undefined {
    return findFrame(({ transaction, ambient }) => ambient && transaction.cache === this.cache)?.transaction;
  }

  withLink<T>(purpose: Purpose, limits: CancelOptions, work: (link: Link) => MaybePromise<T>): MaybePromise<T> {
    const { signal, loan } = limits;
    if (purpose !== 'atomic' && !loan) return this.#lender.borrow(REQUESTS[purpose], signal, work, purpose === 'query');
    const request = purpose === 'atomic' ? BATCH_WRITE : REQUESTS[purpose];
    const begun = this.begin({ holder: request.holder, readOnly: request.purpose === 'read', signal, loan });
    return begun.then((own) => own.commitAfter(() => own.withLink(purpose, limits, work)));
  }

  override execute<Row>(statement: Executable<Row>, options?: ExecuteOptions): Promise<Rows<Row>> {
    return this.currentTransaction?.execute(statement, options) ?? super.execute(statement, options);
  }

  override stream<Row>(statement: Executable<Row>, options?: StreamOptions): AsyncGenerator<Row, void, undefined> {
    return this.currentTransaction?.stream(statement, options) ?? super.stream(statement, options);
  }

  override async *batches(
    statement: Executable,
    options: StreamOptions = {},
  ): AsyncGenerator<ArrayResult, void, undefined> {
    const { signal, loan } = options;
    const holder = 'a stream that is still open';
    if (this.dialect.cursors || loan) {
      const transaction = await this.begin({ holder, signal, loan });
      try {
        yield* transaction.batches(statement, options);
        await transaction.commit();
      } finally {
        await transaction.rollback();
      }
      return;
    }
    const purpose = onlyReads(statementNode(statement)) ? 'snapshot' : 'write';
    const connection = new ReservedConnection(
      this.cache,
      await this.#lender.acquire({ purpose, holder }, signal, TRUST.unrepeatable),
      true,
    );
    try {
      yield* connection.batches(statement, options);
    } finally {
      await connection.release();
    }
  }

  /** Begins a transaction that the caller must commit or roll back. It is not ambient, and joins no other. */
  async begin(options: BeginOptions = {}): Promise<Transaction> {
    checkOptions('begin()', options, BEGIN_OPTIONS);
    checkMode(options);
    const request: AcquireRequest = {
      purpose: options.readOnly ? 'snapshot' : 'write',
      holder: options.holder ?? 'an open transaction',
    };
    const acquire = (trust: number): MaybePromise<Link> => this.#lender.acquire(request, options.signal, trust);
    const owner = { takeBack: (link: Link): void => link.release(), replace: () => acquire(TRUST.none) };
    return Transaction.begin(this.cache, await acquire(TRUST.repeatable), owner, options);
  }

  /** Runs `callback` in a transaction, which commits when it returns and rolls back when it throws. Inside another, it is a savepoint. */
  async transaction<T>(
    callback: (transaction: Transaction) => MaybePromise<T>,
    options: TransactionOptions = {},
  ): Promise<T> {
    checkOptions('transaction()', options, [...BEGIN_OPTIONS, 'retries']);
    const { retries: _, ...mode } = options;
    const outer = this.currentTransaction;
    if (outer) {
      checkNestedMode(outer, options);
      return outer.savepoint(callback);
    }
    return withRetries(options.retries, async () => {
      const transaction = await this.begin({ ...mode, holder: options.holder ?? 'a transaction() callback' });
      return transaction.commitAfter(() => transaction.asAmbient(() => callback(transaction)));
    });
  }

  /**
   * For tests: all that `callback` does with this database happens in one transaction, which is then rolled back.
   * Transactions inside it may commit, and take turns.
   */
  async rolledBack<T>(callback: () => MaybePromise<T>): Promise<T> {
    if (typeof callback !== 'function') throw new ConfigurationError('rolledBack() takes a function.');
    if (this.currentTransaction) {
      throw new TransactionError(
        'INSIDE_TRANSACTION',
        'rolledBack() cannot begin inside a transaction, which would keep its work. Call it outside.',
      );
    }
    const transaction = await this.begin({ holder: 'rolledBack(), inside which transactions take turns' });
    const connection = await transaction.withLink('write', {}, (link) => link.connection);
    const shared = new SharedTransaction(this.dialect, connection);
    try {
      return await share(this[dispatcher], shared, callback);
    } finally {
      await shared.end();
      await transaction.rollback();
    }
  }

  /** Calls `callback` outside of any ambient transaction, as suits background work that is started from within one. */
  withoutTransaction<T>(callback: () => T): T {
    return leaveFrames(callback);
  }

  /** Keeps one connection for the length of `callback`, outside of any transaction. Undo any setting that you change on it. */
  async withConnection<T>(
    callback: (connection: ReservedConnection) => MaybePromise<T>,
    options: Pick<BeginOptions, 'holder' | 'signal'> = {},
  ): Promise<T> {
    checkOptions('withConnection()', options, ['holder', 'signal']);
    const link = await this.#lender.acquire(
      { purpose: 'write', holder: options.holder ?? 'a reserved connection' },
      options.signal,
      TRUST.unrepeatable,
    );
    const connection = new ReservedConnection(this.cache, link, false);
    try {
      return await callback(connection);
    } finally {
      await connection.release();
    }
  }

  /** Connects once. This checks the URL, and lets the dialect learn which server it is speaking to. */
  async ready(): Promise<void> {
    if (!this.currentTransaction) await this.withLink('read', {}, () => {});
  }

  /** Writes DDL for this database, piece by piece. */
  ddl(translate?: TableTranslation): DdlCompiler {
    return this.dialect.ddl(new Compiler(this.dialect, this.cache.rules, translate));
  }

  /** Creates those of the tables and SQL objects that do not exist, with their schemas, types and indexes. Any order will do. */
  async createAll(tables: Iterable<TableLike | SqlObject>, options: ExecuteOptions = {}): Promise<void> {
    checkOptions('createAll()', options, EXECUTE_OPTIONS);
    return this.#changeSchema(createAll, tables, options);
  }

  /** Drops those of the tables and SQL objects that exist. It refuses if a table that is not among them refers to one. */
  async dropAll(tables: Iterable<TableLike | SqlObject>, options: ExecuteOptions = {}): Promise<void> {
    checkOptions('dropAll()', options, EXECUTE_OPTIONS);
    return this.#changeSchema(dropAll, tables, options);
  }

  /** Reads a table or a view from the database, to query or to map. */
  async reflect(name: string, options: ReflectTableOptions = {}): Promise<ReflectedTable> {
    checkOptions('reflect()', options, ['schema', 'primaryKey', 'known']);
    return reflectTable(this.currentTransaction ?? this, name, options);
  }

  /** Describes the tables, views and enums of a schema. */
  async reflectSchema(options: ReflectOptions = {}): Promise<SchemaDescription> {
    checkOptions('reflectSchema()', options, ['schema', 'name', 'objects']);
    return reflectionOf(this.dialect).read(this.currentTransaction ?? this, options);
  }

  /** Refuses new work, waits up to `timeout` milliseconds for that under way, rolls back the rest, and disconnects. */
  async close(options: { readonly timeout?: number | undefined } = {}): Promise<void> {
    checkOptions('close()', options, ['timeout']);
    const { timeout = 5000 } = options;
    checkCount('timeout', timeout, 0);
    await Promise.all(this.#lenders.map((lender) => lender.close(timeout)));
    this.registry.close();
  }

  /** Closes it. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #changeSchema(
    change: typeof createAll,
    sources: Iterable<TableLike | SqlObject>,
    options: ExecuteOptions,
  ): Promise<void> {
    const given = [...sources];
    const declarations = {
      tables: [...new Set(given.flatMap((source) => (source instanceof SqlObject ? [] : [tableOf(source)])))],
      objects: given.filter((source) => source instanceof SqlObject),
    };
    const work = (executor: Executor): Promise<void> =>
      change(executor, this.ddl(options.translate), declarations, options);
    const outer = this.currentTransaction;
    const { signal } = options;
    if (!this.dialect.capabilities.transactionalDdl) return outer ? work(outer) : this.withConnection(work, { signal });
    if (outer) return outer.savepoint(work);
    const transaction = await this.begin({ holder: 'a change of schema', signal });
    return transaction.commitAfter(() => work(transaction));
  }
}

/** Throws if a savepoint asks for an isolation level or a read-only mode that its transaction does not have. */
export function checkNestedMode({ mode }: Transaction, { isolation, readOnly }: TransactionMode): void {
  if ((isolation === undefined || isolation === mode.isolation) && (!readOnly || mode.readOnly)) return;
  throw new TransactionError(
    'NESTED_TRANSACTION_MODE',
    'A nested transaction is a savepoint, and cannot change isolation or readOnly. Set them on the outermost one.',
  );
}

function replicasOf(primary: Dialect, given: EngineOptions['replicas'] = [], registry: Registry): Dialect[] {
  const all = Array.isArray(given)
    ? given.map((replica) => (typeof replica === 'string' ? dialectFor(replica, registry) : replica))
    : undefined;
  if (all?.every((replica) => replica?.driver && replica.name === primary.name && replica !== primary)) return all;
  throw new ConfigurationError(
    `The option replicas is an array of URLs, or of ${primary.name} dialects other than the primary. Is an environment variable unset?`,
  );
}

/** Makes an engine. It connects on first use. */
export function createEngine(options: EngineOptions): Engine {
  checkOptions('createEngine()', options, ENGINE_OPTIONS);
  const { dialect, url, plugins, replicas, log } = options;
  if ((dialect === undefined) === (url === undefined) || (dialect !== undefined && !dialect?.driver)) {
    throw new ConfigurationError(
      'Pass either a dialect, made by calling its function, or a url. Is an environment variable unset?',
    );
  }
  const registry = createRegistry(plugins);
  try {
    const primary = dialect ?? dialectFor(url as string, registry);
    const events = new Dispatcher<EngineEvents>();
    if (log) logStatements(events, log);
    return new Engine(primary, registry, replicasOf(primary, replicas, registry), events);
  } catch (error) {
    registry.close();
    throw error;
  }
}
