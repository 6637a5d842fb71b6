export { describeDatabases } from './describe-databases.js';
export { type FaultProxy, startFaultProxy } from './fault-proxy.js';
export { startGalera } from './galera-cluster.js';
export { missingPackages } from './installed.js';
export { startMariadb, startMysql } from './mysql-servers.js';
export { startPgBouncer } from './pgbouncer-server.js';
export { plainSql } from './plain-sql.js';
export { findPostgresBinary, startPostgres, startPostgresReplica } from './postgres-server.js';
export { findRuntime } from './runtimes.js';
export {
  createScratchDatabase,
  type DatabaseKind,
  type DatabaseName,
  databasesOf,
  isAvailable,
  kindOf,
  type ScratchDatabase,
} from './scratch-database.js';
export type { ThrowAwayServer } from './server-process.js';
export { sharedData } from './shared-data.js';
