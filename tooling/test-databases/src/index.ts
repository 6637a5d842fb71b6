export { describeDatabases } from './describe-databases.js';
export { startMariadb } from './mariadb-server.js';
export { plainSql } from './plain-sql.js';
export { findPostgresBinary, startPostgres } from './postgres-server.js';
export { createScratchDatabase, type DatabaseKind, isAvailable, type ScratchDatabase } from './scratch-database.js';
export type { ThrowAwayServer } from './server-process.js';
export { sharedData } from './shared-data.js';
