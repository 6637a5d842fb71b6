import {
  type AcquireRequest,
  type CompileRules,
  ConfigurationError,
  checkHandle,
  checkOptions,
  DatabaseError,
  type DeleteNode,
  type Dialect,
  type DriverConnection,
  type DriverCursor,
  type DriverQuery,
  type DriverResult,
  type DriverTimeouts,
  decoders,
  type ExpressionNode,
  type InsertNode,
  Mutex,
  storedType,
  type UpdateNode,
} from '@athanor/core';
import { sqliteDialect } from './index.js';

interface LibsqlResult {
  readonly columns: readonly string[];
  readonly rows: readonly ArrayLike<unknown>[];
  readonly rowsAffected: number;
}

interface Executes {
  execute(statement: never): Promise<LibsqlResult>;
}

interface LibsqlTransaction extends Executes {
  readonly closed: boolean;
  commit(): Promise<void>;
  rollback(): Promise<void>;
  close(): void;
}

/** The part of a client of `@libsql/client` that is used. */
export interface LibsqlClient extends Executes {
  readonly protocol: string;
  transaction(mode: 'write' | 'read'): Promise<LibsqlTransaction>;
}

/** The client binds every number as a double, which a text column would store as `42.0`. */
const argumentOf = (value: unknown): unknown => (Number.isSafeInteger(value) ? BigInt(value as number) : value);

function fromClient(raw: unknown): unknown {
  if (typeof raw === 'bigint') return decoders.wholeNumber(raw);
  return raw instanceof ArrayBuffer ? new Uint8Array(raw) : raw;
}

async function run(target: Executes, sql: string, params: readonly unknown[] = []): Promise<DriverResult> {
  const { columns, rows, rowsAffected } = await target.execute({ sql, args: params.map(argumentOf) } as never);
  return {
    rows: rows.map((row) => Array.from(row, fromClient)),
    rowCount: columns.length > 0 ? rows.length : rowsAffected,
    fields: columns.map((name) => ({ name })),
  };
}

/** With its default `intMode` the client cannot give an integer beyond 2^53, so the query is run again for them as text. */
async function runForLargeIntegers(target: Executes, { sql, params }: DriverQuery): Promise<DriverResult> {
  if (!/^\s*(?:select|with)\b/i.test(sql))
    throw new DatabaseError(
      "The statement ran, but returned an integer beyond 2^53. Create the client with intMode: 'bigint'.",
    );
  const query = `(${sql.replace(/;\s*$/, '')}\n)`;
  const { fields = [] } = await run(target, `select * from ${query} limit 0`, params);
  const names = fields.map((_, i) => `c${i}`);
  const isInteger = names.map((name) => `typeof(${name}) = 'integer'`);
  const values = names.map((name, i) => `iif(${isInteger[i]}, cast(${name} as text), ${name})`);
  const again = `with found (${names}) as materialized ${query} select ${values}, ${isInteger} from found`;
  const rows = (await run(target, again, params)).rows.map((row) =>
    names.map((_, i) => (row[names.length + i] ? fromClient(BigInt(row[i] as string)) : row[i])),
  );
  return { rows, rowCount: rows.length, fields };
}

/** A write cannot be run again, so it returns its bigints as text from the start. */
function returningText<N extends InsertNode | UpdateNode | DeleteNode>(node: N): N {
  const asText = (column: ExpressionNode): ExpressionNode =>
    storedType(column.type).family === 'bigint'
      ? { kind: 'raw', type: column.type, parts: ['cast(', column, ' as text)'] }
      : column;
  return node.returning
    ? { ...node, returning: { ...node.returning, columns: node.returning.columns.map(asText) } }
    : node;
}

/** One loan. The client lends a connection of its own only as a transaction, so the engine's commands go to that. */
function connectionOn(client: LibsqlClient, onRelease: () => void): DriverConnection {
  let transaction: LibsqlTransaction | undefined;
  const isOpen = (): boolean => transaction?.closed === false;
  const query = async (statement: DriverQuery): Promise<DriverResult> => {
    const { sql, params } = statement;
    if (sql === 'begin' || sql === 'begin immediate')
      transaction = await client.transaction(sql === 'begin' ? 'read' : 'write');
    else if (sql === 'commit') await transaction?.commit();
    else if (sql === 'rollback') await (isOpen() ? transaction?.rollback() : transaction?.close());
    else {
      const target = transaction ?? client;
      return run(target, sql, params).catch((error) =>
        error instanceof RangeError && /integer/.test(error.message)
          ? runForLargeIntegers(target, statement)
          : Promise.reject(error),
      );
    }
    if (!isOpen()) transaction = undefined;
    return { rows: [], rowCount: 0 };
  };
  return {
    query,
    async openCursor(statement): Promise<DriverCursor> {
      const { rows, fields } = await query(statement);
      let taken = 0;
      const read = (count: number): DriverResult => {
        const batch = rows.slice(taken, taken + count);
        taken += batch.length;
        return { rows: batch, rowCount: batch.length, fields };
      };
      return { read, close(): void {}, detached: true };
    },
    transactionAfter: () => (isOpen() ? 'usable' : 'ended'),
    release(): void {
      transaction?.close();
      onRelease();
    },
  };
}

async function checkIntMode(client: LibsqlClient): Promise<void> {
  if ((await run(client, 'select 1')).rows[0]?.[0] !== 1)
    throw new ConfigurationError(
      "This client would give integers as text. Create it with intMode: 'bigint', or with none.",
    );
}

const turnsOf = new WeakMap<LibsqlClient, Mutex>();

/** SQLite, on a client of `@libsql/client`, which it leaves open. It cannot add SQL functions, and reads a stream at once. */
export function libsql(client: LibsqlClient, options: Pick<DriverTimeouts, 'acquireTimeout'> = {}): Dialect {
  checkHandle(client, '@libsql/client', 'transaction');
  checkOptions('libsql()', options, ['acquireTimeout']);
  const turns = turnsOf.get(client) ?? new Mutex();
  turnsOf.set(client, turns);
  let checked = false;
  const acquire = async ({ purpose }: AcquireRequest): Promise<DriverConnection> => {
    // A server lets readers in beside its one writer. A file would block the event loop, or fail at once.
    const takesTurn = purpose === 'write' || client.protocol === 'file';
    if (takesTurn) await turns.acquire();
    const connection = connectionOn(client, () => takesTurn && turns.release());
    try {
      if (!checked) await checkIntMode(client);
    } catch (error) {
      connection.release(true);
      throw error;
    }
    checked = true;
    return connection;
  };
  const dialect = sqliteDialect({ ...options, acquire, target: () => ({ system: 'sqlite' }), close(): void {} });
  const { insert, update, delete: remove } = dialect.rules as Required<CompileRules>;
  const rules: CompileRules = {
    ...dialect.rules,
    insert: (node, c, next) => insert(node, c, (other = node) => next(returningText(other))),
    update: (node, c, next) => update(node, c, (other = node) => next(returningText(other))),
    delete: (node, c, next) => remove(node, c, (other = node) => next(returningText(other))),
  };
  return { ...dialect, rules };
}
