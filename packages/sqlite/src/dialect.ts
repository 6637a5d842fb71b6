import { type Capabilities, checkOptions, type Dialect, type Driver, type Syntax } from '@athanor/core';
import { codec } from './codecs.js';
import { catalog, SqliteDdl } from './ddl.js';
import { describeError } from './errors.js';
import { assignedWithoutFunctions, rulesWithoutFunctions } from './no-functions/rules.js';
import { quote } from './quote.js';
import { assigned, rules } from './rules.js';
import { alterationFor } from './schema/alteration.js';
import { reflection } from './schema/reflection.js';
import { changesData } from './statement-text.js';

const capabilities: Capabilities = {
  insertReturning: true,
  updateReturning: true,
  deleteReturning: true,
  fullJoin: true,
  defaultInValues: false,
  onConflict: true,
  upsertOnAnyKey: true,
  simultaneousAssignment: true,
  updateFromValues: true,
  rowLocks: false,
  cancellation: false,
  schemas: false,
  arrays: false,
  nativeEnums: false,
  partialIndexes: true,
  expressionIndexes: true,
  alterForeignKeys: false,
  transactionalDdl: true,
};

const syntax: Syntax = {
  quote,
  parameter: () => '?',
  // With a bare parameter as its limit, SQLite compiles the statement again on every run.
  rowCount: (node, compiler) => `cast(${compiler.bind(node)} as integer)`,
  unlimited: '-1',
  literal(value): string {
    if (value instanceof Uint8Array) return `x'${Buffer.from(value).toString('hex')}'`;
    return typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : String(value);
  },
  assigned,
  changesData,
  // A deferred transaction that reads and then writes fails at once if another has written meanwhile.
  begin: ({ readOnly }) => [readOnly ? 'begin' : 'begin immediate'],
};

/** Options of `sqliteDialect()`. */
export interface SqliteDialectOptions {
  /** Whether the driver gives each connection `sqliteFunctions`. Without them, what SQLite cannot do exactly is refused. */
  readonly functions?: boolean | undefined;
  /** Opens an empty database in memory, on which a migration's rebuilds are played to show their SQL. */
  readonly openEmpty?: (() => Dialect) | undefined;
}

/**
 * SQLite's dialect over any driver. The driver switches foreign keys on, binds whole numbers as integers, and returns
 * an integer beyond 2^53 as a bigint. `handleDriver` makes such a driver of a synchronous library.
 */
export function sqliteDialect(driver: Driver, options: SqliteDialectOptions = {}): Dialect {
  checkOptions('sqliteDialect()', options, ['functions', 'openEmpty']);
  const { functions = false, openEmpty } = options;
  return {
    name: 'sqlite',
    capabilities: { ...capabilities, sqlFunctions: functions },
    limits: { parameters: 32_766, batchRows: 100 },
    syntax: functions ? syntax : { ...syntax, assigned: assignedWithoutFunctions },
    rules: functions ? rules : rulesWithoutFunctions,
    codec,
    ddl: (compiler) => new SqliteDdl(compiler),
    catalog,
    reflection,
    alteration: alterationFor(openEmpty),
    describeError,
    integerListAggregate: 'json_group_array',
    driver,
  };
}
