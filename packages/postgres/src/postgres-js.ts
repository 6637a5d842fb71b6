import {
  ConfigurationError,
  checkHandle,
  checkOptions,
  type Dialect,
  type Driver,
  type DriverConnection,
  type DriverQuery,
  type DriverResult,
  type DriverTimeouts,
} from '@athanor/core';
import { CONNECTION_SETUP, describeField, parameterText, postgresDialect } from './index.js';

interface Rows extends Array<(Buffer | null)[]> {
  readonly count: number | null;
  readonly state?: { readonly pid?: number } | null;
  readonly columns?: readonly { readonly name: string; readonly type: number }[] | null;
}

interface Pending extends Promise<Rows> {
  raw(): Pending;
  cancel(): unknown;
  /** From version 4 on. */
  transform?(on: false): Pending;
}

interface Reserved {
  unsafe(text: string, values?: unknown[], options?: object): Pending;
  typed(value: unknown, oid: number): unknown;
  release(): void;
}

/** The part of the `sql` of postgres.js that is used. */
export interface PostgresJsSql {
  readonly options: {
    readonly host: readonly string[];
    readonly port: readonly number[];
    readonly database: string;
    readonly transform: object;
  };
  reserve(): Promise<unknown>;
}

/** A parameter of this type gets the one that the server infers, and no serializer of the library. */
const UNKNOWN = 705;

/** The library's error holds the parameters, which would end up in logs. One with no `severity` is a lost connection. */
function withoutValues(cause: Record<string, unknown>): Error & { readonly severity?: unknown } {
  const { message, code, severity, routine, detail, constraint_name: constraint } = cause;
  return Object.assign(new Error(String(message)), { code, severity, routine, detail, constraint });
}

/**
 * Whether statements may travel together. Version 3 would leave those behind a lost one unanswered. A pooler, which makes
 * up the process id that it tells its clients, may take its server back between two.
 */
async function canPipeline(reserved: Reserved): Promise<boolean> {
  const pending = reserved.unsafe('select pg_backend_pid()').raw();
  const rows = await pending.transform?.(false);
  return rows !== undefined && Number(rows[0]?.[0]?.toString()) === rows.state?.pid;
}

/** One loan. Nothing tells which of the pool's connections it has, so the set-up travels ahead of its first statement. */
function connectionOn(reserved: Reserved, pipelines: boolean | undefined): DriverConnection {
  let running: Pending | undefined;
  let setUp: Promise<Rows> | undefined;
  let lost: unknown;
  const query = async ({ sql, params, describe }: DriverQuery): Promise<DriverResult> => {
    setUp ??= reserved.unsafe(CONNECTION_SETUP).then((rows) => rows);
    const values = params.map((value) => reserved.typed(parameterText(value), UNKNOWN));
    // A named statement would keep its parameters' types after DDL.
    const pending = reserved.unsafe(sql, values, { simple: false, prepare: false }).raw();
    running = pending.transform?.(false) ?? pending;
    try {
      const [, result] = await Promise.all([setUp, running]);
      const rows = Array.from(result, (row) => row.map((value) => value?.toString() ?? null));
      const fields = describe
        ? result.columns?.map(({ name, type }) => describeField({ name, dataTypeID: type }))
        : undefined;
      return { rows, rowCount: result.count ?? rows.length, fields };
    } catch (cause) {
      const error = withoutValues(cause as Record<string, unknown>);
      if (error.severity === undefined || error.severity === 'FATAL') lost = error;
      throw error;
    }
  };
  return {
    query,
    pipelines,
    get lost() {
      return lost;
    },
    cancel: async () => void (await running?.cancel()),
    transactionAfter: () => 'aborted',
    release(broken): void {
      // The library has taken a lost connection back by itself, and offers no way to close another.
      if (lost) return;
      if (broken)
        reserved.unsafe('rollback').then(
          () => reserved.release(),
          () => {},
        );
      else reserved.release();
    },
  };
}

/** PostgreSQL, on the `sql` of postgres.js, which it leaves open. */
export function postgresJs(sql: PostgresJsSql, options: DriverTimeouts = {}): Dialect {
  checkHandle(sql, 'postgres', 'reserve');
  checkOptions('postgresJs()', options, ['acquireTimeout', 'statementTimeout']);
  const { host, port, database, transform } = sql.options;
  if ((transform as { row?: { from?: unknown } }).row?.from)
    throw new ConfigurationError('This sql would change rows. Create it without transform.row.');
  let pipelines: boolean | undefined;
  const driver: Driver = {
    ...options,
    async acquire(): Promise<DriverConnection> {
      const reserved = (await sql.reserve()) as Reserved;
      // The loan's own statement reports a connection that is lost.
      pipelines ??= await canPipeline(reserved).catch(() => undefined);
      return connectionOn(reserved, pipelines);
    },
    target: () => ({ system: 'postgresql', host: host[0], port: port[0], database }),
    close(): void {},
  };
  const dialect = postgresDialect(driver);
  return { ...dialect, limits: { ...dialect.limits, parameters: 65_533 } };
}
