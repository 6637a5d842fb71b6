import type { Dialect } from '../dialect/dialect.js';
import type { CancelOptions } from '../dialect/executor.js';
import type { DriverQuery, DriverResult, MaybePromise } from '../driver/driver.js';
import { UnsupportedFeatureError } from '../errors.js';
import type { StatementNode } from '../model/nodes.js';
import { command, type Link } from './link.js';

/** An open result, by SQL or by the driver. */
export interface Cursor {
  read(count: number): MaybePromise<DriverResult>;
  close(): Promise<void>;
  readonly detached: boolean;
}

export async function openCursor(
  link: Link,
  dialect: Dialect,
  query: DriverQuery,
  limits: CancelOptions,
  node: StatementNode,
): Promise<Cursor> {
  const { cursors } = dialect;
  if (!cursors) {
    const cursor = await link.openCursor(query, limits, node);
    return {
      read: (count) => link.read(cursor, count, query.sql, limits),
      close: () => link.closeCursors(cursor),
      detached: cursor.detached === true,
    };
  }
  if (!link.inTransaction)
    throw new UnsupportedFeatureError(dialect.name, 'streams on a reserved connection', 'Stream in its transaction().');
  const name = `athanor_cursor_${++link.serial}`;
  await link.send({ ...query, sql: cursors.declare(name, query.sql), reusable: false }, limits, node);
  return {
    read: (count) => link.send({ ...query, sql: cursors.fetch(name, count), params: [], reusable: false }, limits),
    async close(): Promise<void> {
      if (!link.failure) await link.send(command(cursors.close(name)));
    },
    detached: false,
  };
}
