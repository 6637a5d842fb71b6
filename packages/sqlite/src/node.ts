import { ConfigurationError, checkHandle, type Dialect, type DriverTimeouts } from '@athanor/core';
import { type NodeDatabase, nodeHandle } from './handle/node-handle.js';
import { handleDriver, sqliteDialect } from './index.js';

export type { NodeDatabase };

/** SQLite, on a `DatabaseSync` of `node:sqlite`, which it leaves open. */
export function nodeSqlite(database: NodeDatabase, options: Pick<DriverTimeouts, 'acquireTimeout'> = {}): Dialect {
  checkHandle(database, 'node:sqlite', 'prepare');
  if (!database.aggregate || !database.location)
    throw new ConfigurationError('nodeSqlite() needs the node:sqlite of Node 22.16 or later.', 'MISSING_DRIVER');
  const Database = database.constructor as new (path: string) => NodeDatabase;
  const openEmpty = (): Dialect => nodeSqlite(new Database(':memory:'));
  return sqliteDialect(handleDriver(nodeHandle(database), options), { functions: true, openEmpty });
}
