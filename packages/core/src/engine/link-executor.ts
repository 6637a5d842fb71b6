import { markAsOurs } from '@athanor/events/internal';
import { deleteRows } from '../batch/delete-rows.js';
import { insertRows } from '../batch/insert-rows.js';
import { isTooLarge } from '../batch/parts.js';
import { isSimpleInsert, runInsert } from '../batch/split-insert.js';
import { updateRows } from '../batch/update-rows.js';
import type { Writer } from '../batch/writer.js';
import { checkOptions } from '../check-options.js';
import { type Prepared, prepare, statementNode } from '../compiler/prepared.js';
import type { StatementCache } from '../compiler/statement-cache.js';
import type { Dialect } from '../dialect/dialect.js';
import type {
  ArrayResult,
  CancelOptions,
  Executable,
  ExecuteOptions,
  Executor,
  Rows,
  StreamOptions,
} from '../dialect/executor.js';
import type { PlaceholderValues } from '../dialect/slots.js';
import { checkCount } from '../driver/configuration.js';
import type { MaybePromise } from '../driver/driver.js';
import { StatementError } from '../errors.js';
import type { StatementNode } from '../model/nodes.js';
import type { TableColumn } from '../model/table-column.js';
import { type TableLike, tableOf } from '../model/table-like.js';
import { physicalName } from '../model/translation.js';
import { hasLimit } from './cancellation.js';
import { type Cursor, openCursor } from './cursor.js';
import type { Link } from './link.js';
import type { Pipeline, Work } from './pipeline.js';
import { decodeResult, toRows } from './results.js';
import { callsUnknownFunction } from './side-effects.js';
import { changesRows, isPlainQuery, onlyReads } from './statement-kinds.js';

/** A `query` is a read that may be sent again. `atomic` work sends several statements, of which all or none must last. */
export type Purpose = 'query' | 'read' | 'write' | 'atomic';

type Values = readonly (readonly unknown[])[];

export const EXECUTE_OPTIONS = ['values', 'resultTypes', 'translate', 'signal', 'timeout', 'loan', 'pipeline'];
const NO_OPTIONS: ExecuteOptions = {};
const ignore = (): void => {};

/** What an engine, a transaction and a reserved connection share: all but how they come by a connection. */
export abstract class LinkExecutor implements Executor {
  static {
    markAsOurs(LinkExecutor.prototype);
  }

  readonly dialect: Dialect;
  /** @internal */
  readonly cache: StatementCache;

  constructor(cache: StatementCache) {
    this.dialect = cache.dialect;
    this.cache = cache;
  }

  /** Gives `work` a connection to itself. `only` is its statement, if it sends just one. For the engine's own use. */
  abstract withLink<T>(
    purpose: Purpose,
    limits: CancelOptions,
    work: (link: Link) => MaybePromise<T>,
    only?: StatementNode,
  ): MaybePromise<T>;

  async execute<Row>(statement: Executable<Row>, options?: ExecuteOptions): Promise<Rows<Row>> {
    const result = this.run(statement, options);
    return toRows(result instanceof Promise ? await result : result, statement.node);
  }

  async *stream<Row>(statement: Executable<Row>, options?: StreamOptions): AsyncGenerator<Row, void, undefined> {
    for await (const batch of this.batches(statement, options)) yield* toRows<Row>(batch, statement.node);
  }

  run(statement: Executable, options: ExecuteOptions = NO_OPTIONS): MaybePromise<ArrayResult> {
    if (options !== NO_OPTIONS) checkOptions('A statement', options, EXECUTE_OPTIONS);
    const node = statementNode(statement);
    if (node.kind === 'insert' && !isSimpleInsert(node, this.dialect)) {
      if (node.rows?.length === 0) return { rows: [], rowCount: 0, columns: node.returning?.keys };
      return this.#write(options, (writer) => runInsert(writer, node));
    }
    const prepared = prepare(statement);
    const send: Work<ArrayResult> = (link, sent) => {
      const answer = this.#send(link, prepared, options.values, options);
      sent?.();
      return answer;
    };
    const result = this.#borrow(this.#purposeOf(node, options), options, send, node);
    if (node.kind !== 'insert' || (node.rows?.length ?? 0) < 2 || !('statementBytes' in this.dialect.limits))
      return result;
    // Only a connection shows how many bytes the server takes.
    return Promise.resolve(result).catch((error: unknown) =>
      isTooLarge(error) ? this.#write(options, (writer) => runInsert(writer, node)) : Promise.reject(error),
    );
  }

  async *batches(
    statement: Executable,
    options: StreamOptions = NO_OPTIONS,
  ): AsyncGenerator<ArrayResult, void, undefined> {
    checkOptions('A stream', options, [...EXECUTE_OPTIONS, 'batchSize']);
    const prepared = prepare(statement);
    const { batchSize = 1000 } = options;
    checkCount('batchSize', batchSize, 1);
    const { kind } = prepared.node;
    if (kind === 'insert' || kind === 'update' || kind === 'delete')
      throw new StatementError(`Only a query can be streamed. Execute this ${kind}.`);
    const [cursor, compiled] = await this.withLink('read', options, async (link) => {
      const plan = prepared.compile(this.cache, options.translate);
      const query = plan.bind(prepared.shape.bound, options.values);
      return [await openCursor(link, this.dialect, query, options, prepared.node), plan] as const;
    });
    this.cursorOpened(cursor);
    try {
      for (;;) {
        const result = await this.withLink('read', options, () => cursor.read(batchSize));
        if (result.rows.length === 0) return;
        yield decodeResult(result, compiled, this.dialect, options.resultTypes);
      }
    } finally {
      try {
        await this.withLink('read', NO_OPTIONS, () => cursor.close());
      } catch {
        // The end of the transaction or connection has closed it, and what ended that is reported there.
      }
    }
  }

  /** @internal */
  protected cursorOpened(_cursor: Cursor): void {}

  async insertRows(
    table: TableLike,
    columns: readonly TableColumn[],
    rows: Values,
    returning: readonly TableColumn[] = [],
    options = NO_OPTIONS,
  ): Promise<unknown[][]> {
    checkOptions('insertRows()', options, EXECUTE_OPTIONS);
    if (rows.length === 0) return [];
    return this.#write(options, (writer) => insertRows(writer, tableOf(table), columns, rows, returning));
  }

  async updateRows(
    table: TableLike,
    set: readonly TableColumn[],
    keys: readonly TableColumn[],
    rows: Values,
    returning: readonly TableColumn[] = [],
    options = NO_OPTIONS,
  ): Promise<{ rowCount: number; rows: (unknown[] | undefined)[] }> {
    checkOptions('updateRows()', options, EXECUTE_OPTIONS);
    if (rows.length === 0) return { rowCount: 0, rows: [] };
    return this.#write(options, (writer) => updateRows(writer, tableOf(table), set, keys, rows, returning));
  }

  async deleteRows(
    table: TableLike,
    keys: readonly TableColumn[],
    rows: Values,
    options = NO_OPTIONS,
  ): Promise<number> {
    checkOptions('deleteRows()', options, EXECUTE_OPTIONS);
    if (rows.length === 0) return 0;
    return this.#write(options, (writer) => deleteRows(writer, tableOf(table), keys, rows));
  }

  /** A write that can be stopped runs in a transaction, since only a rollback makes sure that it was. */
  #purposeOf(node: StatementNode, limits: CancelOptions): Purpose {
    if (isPlainQuery(node)) return 'query';
    const { capabilities, driver } = this.dialect;
    const stoppable = capabilities.cancellation && hasLimit(limits, driver);
    if (onlyReads(node)) return stoppable && callsUnknownFunction(node) ? 'atomic' : 'read';
    return stoppable && changesRows(node) ? 'atomic' : 'write';
  }

  #borrow<T>(purpose: Purpose, options: ExecuteOptions, work: Work<T>, only?: StatementNode): MaybePromise<T> {
    const pipeline = options.pipeline as Pipeline | undefined;
    if (!pipeline) return this.withLink(purpose, options, work, only);
    return pipeline.add(this, (all) => this.withLink(purpose, options, all), options, work);
  }

  #write<T>(options: ExecuteOptions, work: (writer: Writer) => Promise<T>): MaybePromise<T> {
    return this.#borrow('atomic', options, (link, sentAll = ignore) =>
      work({
        sentAll,
        dialect: this.dialect,
        translation: options.translate,
        send: (statement, values = options.values) => this.#send(link, prepare(statement), values, options),
        insert: (statement, values) =>
          link.send(
            statement.compile(this.cache, options.translate).bind(statement.shape.bound, values),
            options,
            statement.node,
          ),
        countsKeys: ({ table, name }) => link.countsKeys(physicalName(table, options.translate), name, options),
      }),
    );
  }

  // Compiling waits for the connection, since the first one may show which server the dialect is speaking to.
  #send(
    link: Link,
    prepared: Prepared,
    values: PlaceholderValues | undefined,
    options: ExecuteOptions,
  ): MaybePromise<ArrayResult> {
    const compiled = prepared.compile(this.cache, options.translate);
    const query = compiled.bind(prepared.shape.bound, values);
    const result = link.send(query, options, prepared.node);
    if (!(result instanceof Promise)) return decodeResult(result, compiled, this.dialect, options.resultTypes);
    return result.then((answer) => decodeResult(answer, compiled, this.dialect, options.resultTypes));
  }
}
