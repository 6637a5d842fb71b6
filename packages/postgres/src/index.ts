export { describeField, parameterText } from './codecs.js';
export { bit, citext, inet, interval, tsvector, vector } from './column-types.js';
export { postgresDialect } from './dialect.js';
export {
  containedBy,
  contains,
  distance,
  matches,
  matchRank,
  overlaps,
  type SearchOptions,
  toTsvector,
} from './operators.js';
export type { PgHandle } from './pg/handles.js';
export type { PostgresOptions } from './pg/settings.js';
export { postgres, postgresPlugin } from './postgres.js';
export { CONNECTION_SETUP } from './syntax.js';
