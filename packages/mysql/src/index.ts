export { mysql, mysqlPlugin } from './dialect.js';
export type { MysqlHandle } from './mysql2/handles.js';
export type { MysqlOptions } from './mysql2/settings.js';
