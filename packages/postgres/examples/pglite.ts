// PostgreSQL's dialect over another driver: PGlite, which runs the server in this process.
import { type Dialect, type DriverConnection, type DriverQuery, type DriverResult, Mutex } from '@athanor/core';
import { CONNECTION_SETUP, describeField, postgresDialect } from '@athanor/postgres';
import type { PGlite } from '@electric-sql/pglite';

type Converters = Record<number, (value: string) => string>;

/** The dialect does all encoding and decoding, so each of PGlite's own converters is replaced by none. */
function passThrough(converters: object): Converters {
  return Object.fromEntries(Object.keys(converters).map((type) => [type, (value: string): string => value]));
}

function asText(value: unknown): string | null {
  if (value instanceof Uint8Array) return `\\x${Buffer.from(value).toString('hex')}`;
  return value === null ? null : String(value);
}

/** PGlite attaches the parameters to its errors, which end up in logs. */
function withoutParams(error: { params?: unknown }): never {
  error.params = undefined;
  throw error;
}

/** A dialect for a PGlite database, which it leaves open. */
export function pglite(database: PGlite): Dialect {
  // There is one connection, so borrowers take turns.
  const turns = new Mutex();
  let ready: Promise<{ parsers: Converters; serializers: Converters }> | undefined;

  const setUp = async (): NonNullable<typeof ready> => {
    await database.exec(CONNECTION_SETUP);
    return { parsers: passThrough(database.parsers), serializers: passThrough(database.serializers) };
  };

  const connection: DriverConnection = {
    async query({ sql, params }: DriverQuery): Promise<DriverResult> {
      ready ??= setUp();
      const options = { ...(await ready), rowMode: 'array' } as const;
      const result = await database.query<unknown[]>(sql, params.map(asText), options).catch(withoutParams);
      return {
        rows: result.rows,
        rowCount: result.affectedRows || result.rows.length,
        fields: result.fields.map(describeField),
      };
    },
    transactionAfter: () => 'aborted',
    release(broken): void {
      // It cannot be replaced, so a broken one is brought back to no transaction.
      const reset = broken ? database.exec('rollback') : Promise.resolve();
      reset.catch(() => {}).then(() => turns.release());
    },
  };

  return postgresDialect(
    { acquire: () => turns.acquire().then(() => connection), close: () => {} },
    { rowLocks: false, cancellation: false },
  );
}
