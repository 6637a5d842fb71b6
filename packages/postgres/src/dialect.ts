import { type Capabilities, type Dialect, type Driver, decoderOf, encoderOf } from '@athanor/core';
import { codec } from './codecs.js';
import { columnar } from './columnar.js';
import { advanceCounter, catalog, PostgresDdl } from './ddl/ddl.js';
import { describeError } from './errors.js';
import { rules } from './rules.js';
import { alteration } from './schema/alteration.js';
import { reflection } from './schema/reflection.js';
import { syntax } from './syntax.js';

const capabilities: Capabilities = {
  insertReturning: true,
  updateReturning: true,
  deleteReturning: true,
  fullJoin: true,
  lateralJoins: true,
  distinctOn: true,
  defaultInValues: true,
  onConflict: true,
  upsertOnAnyKey: false,
  simultaneousAssignment: true,
  updateFromValues: true,
  rowLocks: true,
  cancellation: true,
  schemas: true,
  arrays: true,
  nativeEnums: true,
  unboundedDecimals: true,
  partialIndexes: true,
  expressionIndexes: true,
  alterForeignKeys: true,
  transactionalDdl: true,
};

/**
 * PostgreSQL's dialect over any driver. The driver runs `CONNECTION_SETUP` on each connection, sends strings as they
 * are, and returns every value as the server's text. `lacks` names what it cannot do.
 */
export function postgresDialect(driver: Driver, lacks: Partial<Capabilities> = {}): Dialect {
  const dialect: Dialect = {
    name: 'postgres',
    capabilities: { ...capabilities, ...lacks },
    limits: { parameters: 65_535, identifierBytes: 63, batchRows: 100 },
    syntax,
    rules,
    codec: (type) =>
      codec(type, (element) => ({ encode: encoderOf(dialect, element), decode: decoderOf(dialect, element) })),
    ddl: (compiler) => new PostgresDdl(compiler),
    catalog,
    reflection,
    alteration,
    describeError,
    cursors: {
      declare: (name, sql) => `declare ${name} no scroll cursor for ${sql}`,
      fetch: (name, count) => `fetch ${count} from ${name}`,
      close: (name) => `close ${name}`,
    },
    columnar,
    integerListAggregate: 'json_agg',
    advanceCounter,
    driver,
  };
  return dialect;
}
