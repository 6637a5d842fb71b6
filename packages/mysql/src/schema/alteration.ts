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
  sqlText,
  type TableDescription,
  type TablePlace,
} from '@athanor/core';
import { exactCollation, type Server } from '../server.js';
import { literal } from '../syntax.js';
import { describeTable, reflection } from './reflection.js';
import { typeOf } from './types.js';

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
    const options = table.options ?? `engine = InnoDB character set utf8mb4 collate ${exactCollation(this.#server)}`;
    return super.createTable({ ...table, options }, head);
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

/** A column that is an `enum(…)` stays one, and needs no check. */
function keepEnumColumns(declared: TableDescription, live: TableDescription | undefined): TableDescription {
  let { columns, checks } = declared;
  for (const check of declared.checks) {
    const found = sqlText.enumOfCheck(check.sql, reflection.lexicon);
    if (!found || !live?.columns.some(({ name, type }) => name === found.column && type.family === 'enum')) continue;
    const sqlType = `enum(${found.values.map(literal).join(',')})`;
    columns = columns.map((column) =>
      column.name === found.column ? { ...column, sqlType, type: typeOf(sqlType) } : column,
    );
    checks = checks.filter((other) => other !== check);
  }
  return { ...declared, columns, checks };
}

// Locks are the whole server's, and their names are short.
const lockName = (name: string): ReturnType<typeof sql> => sql`sha1(concat(coalesce(database(), ''), '.', ${name}))`;

export function alterationFor(server: Server): Alteration {
  return {
    foreignKeysUseIndexes: true,
    steps: (change, ddl) => new MysqlWriter(ddl, server).steps(change),
    conform(declared, live): TableDescription {
      const table = keepEnumColumns(declared, live);
      const columns = table.columns.map((column) =>
        column.computed && server.kind === 'mariadb' ? { ...column, nullable: true } : column,
      );
      // The two actions are one here, and a server reports only that which is not its own default.
      const foreignKeys = table.foreignKeys.map((key) => {
        const old = live?.foreignKeys.find((other) => other.columns.join() === key.columns.join());
        const action = (event: 'onDelete' | 'onUpdate'): typeof key.onDelete =>
          old && [old[event], key[event]].every((name) => name === 'restrict' || name === 'no action')
            ? old[event]
            : key[event];
        return { ...key, onDelete: action('onDelete'), onUpdate: action('onUpdate') };
      });
      return {
        ...table,
        columns,
        foreignKeys,
        primaryKey: table.primaryKey && { ...table.primaryKey, name: undefined },
      };
    },
    async respell(connection: Executor, table, ddl): Promise<TableDescription> {
      const place = { schema: undefined, name: 'athanor_respelt' };
      const indexes = table.indexes.filter(({ terms }) => terms.some((term) => 'sql' in term));
      const columns = table.columns.map((column) => ({ ...column, autoIncrement: false }));
      const copy = { ...table, ...place, columns, ...groupConstraints([...table.checks, ...indexes]), triggers: [] };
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
        Number((await connection.run(sql`select get_lock(${lockName(name)}, 0)`)).rows[0]?.[0]) === 1,
      release: async (connection, name) => void (await connection.run(sql`select release_lock(${lockName(name)})`)),
    },
  };
}
