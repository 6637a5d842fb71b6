export { describeField } from './codecs.js';
export { bit, setOf, year } from './column-types.js';
export { type MysqlDialectOptions, mysqlDialect } from './dialect.js';
export { mysql, mysqlPlugin } from './mysql.js';
export type { MysqlHandle } from './mysql2/handles.js';
export type { MysqlOptions } from './mysql2/settings.js';
