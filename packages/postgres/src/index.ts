export { describeField } from './codecs.js';
export { postgresDialect } from './dialect.js';
export type { PgHandle } from './pg/handles.js';
export type { PostgresOptions } from './pg/settings.js';
export { postgres, postgresPlugin } from './postgres.js';
export { CONNECTION_SETUP } from './syntax.js';
