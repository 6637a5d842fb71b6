export { type SqliteDialectOptions, sqliteDialect } from './dialect.js';
export { type SqliteAggregate, sqliteFunctions } from './functions.js';
export { handleDriver } from './handle/driver.js';
export type { SqliteHandle, SqliteStatement } from './handle/handle.js';
export type { SqliteOptions } from './handle/open.js';
export { sqlite, sqlitePlugin } from './sqlite.js';
