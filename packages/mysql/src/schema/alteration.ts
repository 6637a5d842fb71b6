import { createHash } from 'node:crypto';
import {
  type Alteration,
  type ColumnDescription,
  type ConstraintDescription,
  type DdlCompiler,
  type Executor,
  groupConstraints,
  isNumeric,
  type SchemaChange,
  type SchemaStep,
  SchemaWriter,
  sql,
  type TableDescription,
  type TablePlace,
} from '@athanor/core';
import { isUnbounded } from '../ddl.js';
import type { Server } from '../server.js';
import { literal } from '../syntax.js';
import { formatOptions, optionKey, parseOptions } from '../table-options.js';
import { textRows } from './catalog-text.js';
import { conform } from './conform.js';
import { describeTable } from './describe-table.js';

class MysqlWriter extends SchemaWriter {
  protected readonly numbering = 'auto_increment';
  readonly #server: Server;

  constructor(ddl: DdlCompiler, server: Server) {
    super(ddl);
    this.#server = server;
  }

  override steps(change: SchemaChange): SchemaStep[] {
    if (change.kind === 'renameTable')
      return [`rename table ${this.place(change.table)} to ${this.place({ ...change.table, name: change.to })}`];
    if (change.kind !== 'addColumn') return super.steps(change);
    const { table, column } = change;
    // A numbered column must have a key from the start.
    if (column.autoIncrement)
      return [this.alter(table, `add column ${this.column(column)}, add key ${this.list([column.name])}`)];
    return super.steps(change);
  }

  override createTable(table: TableDescription, head?: string): string[] {
    const numbered = table.columns.find(({ autoIncrement }) => autoIncrement);
    const isKeyed = [table.primaryKey, ...table.uniques].some((key) => key?.columns[0] === numbered?.name);
    if (!numbered || isKeyed) return super.createTable(table, head);
    // Its index is made only after the table.
    const columns = table.columns.map((column) => ({ ...column, autoIncrement: false }));
    return [
      ...super.createTable({ ...table, columns }, head),
      this.alter(table, `modify column ${this.column(numbered)}`),
    ];
  }

  protected override alterTable({ table, from, to }: Extract<SchemaChange, { kind: 'alterTable' }>): SchemaStep[] {
    const [old, next] = [parseOptions(from.options), parseOptions(to.options)];
    const settings = new Map(
      [...next.settings].filter(([name, value]) => optionKey(value) !== optionKey(old.settings.get(name))),
    );
    for (const name of old.settings.keys()) {
      if (next.settings.has(name) || name === 'charset' || name === 'collate') continue;
      settings.set(
        name,
        /^(row_format|stats_\w+|pack_keys)$/.test(name)
          ? 'default'
          : /^(compression|connection)$/.test(name)
            ? "''"
            : '0',
      );
    }
    if (from.comment !== to.comment) settings.set('comment', literal(to.comment ?? ''));
    const actions = [
      formatOptions({ settings, rest: '' }),
      optionKey(old.rest) !== optionKey(next.rest) && (next.rest || 'remove partitioning'),
    ];
    return actions.flatMap((action) => (action ? [this.alter(table, action)] : []));
  }

  protected override column(column: ColumnDescription): string {
    // A default that a column had as a varchar must be an expression once it is text.
    const needsParentheses =
      isUnbounded(column.sqlType) && column.default?.startsWith("'") && this.#server.kind === 'mysql';
    return super.column(needsParentheses ? { ...column, default: `(${column.default})` } : column);
  }

  protected alterColumn(table: TablePlace, from: ColumnDescription, to: ColumnDescription): SchemaStep[] {
    const name = this.quote(to.name);
    const isVirtual = ({ computed }: ColumnDescription): boolean => computed?.stored === false;
    if (to.computed && isVirtual(from) !== isVirtual(to))
      return [this.alter(table, `drop column ${name}, add column ${this.column(to)}`)];
    // Between a number and a member of a list, the server converts by position and not by value. Through text it does not.
    const isList = ({ sqlType }: ColumnDescription): boolean => /^(enum|set)\(/i.test(sqlType);
    const isNumber = ({ type }: ColumnDescription): boolean => isNumeric(type) || type.family === 'boolean';
    const byPosition = (isList(from) && isNumber(to)) || (isNumber(from) && isList(to));
    const forms = byPosition ? [{ ...from, sqlType: 'varchar(255)', autoIncrement: false }, to] : [to];
    return forms.map((form) => this.alter(table, `modify column ${this.column(form)}`));
  }

  protected override dropConstraint(table: TableDescription, item: ConstraintDescription): SchemaStep[] {
    if (item.kind === 'check') return super.dropConstraint(table, item);
    if (item.kind !== 'primaryKey')
      return [
        this.alter(
          table,
          `drop ${item.kind === 'foreignKey' ? 'foreign key' : 'index'} ${this.quote(item.name ?? '')}`,
        ),
      ];
    const numbered = table.columns.find(({ autoIncrement }) => autoIncrement);
    return [this.alter(table, `drop primary key${numbered ? `, add key ${this.list([numbered.name])}` : ''}`)];
  }
}

/** Locks are the whole server's, and their names are short. MySQL 9 has no `sha1()` of its own. */
async function lockName(connection: Executor, name: string): Promise<string> {
  const [[database] = []] = await textRows(connection, 'select database()');
  return createHash('sha1').update(`${database}.${name}`).digest('hex');
}

export function alterationFor(server: Server): Alteration {
  return {
    foreignKeysUseIndexes: true,
    get expressionsBlockRenames(): boolean {
      return server.kind === 'mysql';
    },
    steps: (change, ddl) => new MysqlWriter(ddl, server).steps(change),
    conform: (declared, live, ddl) => conform(declared, live, ddl, server),
    async respell(connection: Executor, table, ddl): Promise<TableDescription> {
      const place = { schema: undefined, name: 'athanor_respelt' };
      const indexes = table.indexes.filter(({ terms }) => terms.some((term) => 'sql' in term));
      const columns = table.columns.map((column) => ({ ...column, autoIncrement: false }));
      // A temporary table can have few of the options, and only the collation bears on an expression.
      const options = table.collationName && `collate ${table.collationName}`;
      const constraints = groupConstraints([...table.checks, ...indexes]);
      const copy = { ...table, ...place, columns, ...constraints, triggers: [], options };
      try {
        for (const statement of new MysqlWriter(ddl, server).createTable(copy, 'create temporary table'))
          await connection.run(sql.raw(statement));
        return await describeTable(connection, place, '');
      } finally {
        await connection.run(sql`drop temporary table if exists ${sql.identifier(place.name)}`);
      }
    },
    lock: {
      tryAcquire: async (connection, name) =>
        Number((await connection.run(sql`select get_lock(${await lockName(connection, name)}, 0)`)).rows[0]?.[0]) === 1,
      release: async (connection, name) =>
        void (await connection.run(sql`select release_lock(${await lockName(connection, name)})`)),
    },
  };
}
