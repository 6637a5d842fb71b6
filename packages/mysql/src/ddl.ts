import {
  type Catalog,
  type ColumnType,
  type Compiler,
  DdlCompiler,
  type ForeignKey,
  sql,
  storedType,
  type Table,
  type TableColumn,
} from '@athanor/core';
import { exactCollation, type Server } from './server.js';

const TYPE_NAMES: Readonly<Record<string, string>> = {
  integer: 'int',
  text: 'longtext',
  uuid: 'char(36)',
  timestamp: 'datetime(3)',
  blob: 'longblob',
};

/** The DDL of MySQL and MariaDB. */
export class MysqlDdl extends DdlCompiler {
  readonly #server: Server;

  constructor(compiler: Compiler, server: Server) {
    super(compiler);
    this.#server = server;
  }

  protected builtInTypeName({ family, details }: ColumnType): string {
    const { length, precision = 0, scale = 0, values } = details;
    if (family === 'varchar') return `varchar(${length})`;
    // Roomy, so that a new member changes only the check.
    if (values) return `varchar(${Math.max(255, ...values.map((value) => value.length))})`;
    if (family !== 'decimal') return TYPE_NAMES[family] ?? family;
    if (precision > 65 || scale > 30)
      this.compiler.refuse('decimals of over 65 digits or 30 places', 'Use a smaller one.');
    return `decimal(${precision},${scale})`;
  }

  protected autoIncrement(): string {
    return ' auto_increment';
  }

  override defaultValue(column: TableColumn): string | undefined {
    const value = super.defaultValue(column);
    // MySQL 8 takes a default for these types only as an expression.
    return value && column.default?.source === 'value' && this.#isUnbounded(column) ? `(${value})` : value;
  }

  protected override computed(column: TableColumn): string {
    const clause = super.computed(column);
    return this.#server.kind === 'mariadb' ? clause.replace(/ not null$/, '') : clause;
  }

  override foreignKey(key: ForeignKey): string {
    // InnoDB would take the clause, and then act as if it said restrict.
    if (key.onDelete === 'set default' || key.onUpdate === 'set default')
      this.compiler.refuse("the action 'set default'", "Use 'set null'.");
    return super.foreignKey(key);
  }

  override createTable(table: Table, foreignKeys?: readonly ForeignKey[]): string {
    const keyed = [...table.primaryKey, ...table.foreignKeys.flatMap(({ columns }) => columns)];
    const indexed = [...table.uniqueKeys.flat(), ...table.indexes.flatMap(({ columns }) => columns ?? [])];
    const unbounded = [...keyed, ...(this.#server.kind === 'mysql' ? indexed : [])].find((column) =>
      this.#isUnbounded(column),
    );
    if (unbounded) this.compiler.refuse(`a key on ${unbounded.label}, which has no length`, 'Make it a varchar(n).');
    return `${super.createTable(table, foreignKeys)} engine = InnoDB character set utf8mb4 collate ${exactCollation(this.#server)}`;
  }

  override dropForeignKey(table: Table, name: string): string {
    return `alter table ${this.tableName(table)} drop foreign key ${this.compiler.identifier(name)}`;
  }

  #isUnbounded({ type }: TableColumn): boolean {
    return /^(long|json)/.test(this.typeName(type)) && ['text', 'blob', 'json'].includes(storedType(type).family);
  }
}

// The second test of each name heeds case as the server does, which the catalog's own collation may not.
const sameName = (column: string, name: string): ReturnType<typeof sql> =>
  sql`${sql.raw(column)} = ${name} and (@@lower_case_table_names <> 0 or cast(${sql.raw(column)} as binary) = cast(${name} as binary))`;

const inSchema = (column: string, schema: string | undefined): ReturnType<typeof sql> =>
  schema === undefined ? sql`${sql.raw(column)} = database()` : sameName(column, schema);

const BUILT_IN_EFFECTS = ['get_lock', 'release_lock', 'release_all_locks', 'last_insert_id', 'nextval', 'setval'];

export const catalog: Catalog = {
  // What a stored function declares of its access to data is not enforced, so any of them counts.
  functionsWithEffects: (names) =>
    names.some((name) => BUILT_IN_EFFECTS.includes(name))
      ? sql`select 1`
      : sql`select 1 from information_schema.routines where routine_type = 'FUNCTION' and routine_name in (${sql.join(names)}) limit 1`,
  tableExists: ({ schema, name }) =>
    sql`select 1 from information_schema.tables where ${inSchema('table_schema', schema)} and ${sameName('table_name', name)}`,
  foreignKeysTo: ({ schema, name }) =>
    sql`select constraint_schema, constraint_schema = database(), table_name, constraint_name
      from information_schema.referential_constraints
      where ${inSchema('unique_constraint_schema', schema)} and ${sameName('referenced_table_name', name)}`,
};
