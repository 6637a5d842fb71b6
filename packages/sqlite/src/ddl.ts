import {
  type Catalog,
  type ColumnType,
  DdlCompiler,
  type ForeignKey,
  type SchemaFeature,
  sql,
  type Table,
  type TableColumn,
} from '@athanor/core';
import { joinClauses } from '@athanor/core/internal';
import { isWideDecimal } from './codecs.js';

const STORAGE_CLASSES = { integer: /int|bool/i, real: /double/i, text: /char|text|date|time|uuid/i };

/** A STRICT table takes only the names of the storage classes. A decimal that is kept as a number has none. */
export function inTable(sqlType: string, options = ''): string {
  if (!/\bstrict\b/i.test(options) || /^int$/i.test(sqlType)) return sqlType;
  return Object.entries(STORAGE_CLASSES).find(([, pattern]) => pattern.test(sqlType))?.[0] ?? sqlType;
}

/** SQLite's DDL. A type's name also sets its affinity, which is why two of them hold the word `text`. */
export class SqliteDdl extends DdlCompiler {
  protected override readonly features: readonly SchemaFeature[] = [
    'a collation in an index',
    'options on the columns of a key',
    'deferrable foreign keys',
  ];

  protected builtInTypeName(type: ColumnType): string {
    const { length, precision, scale, storage } = type.details;
    switch (type.family) {
      case 'varchar':
        return `varchar(${length})`;
      case 'decimal':
        return `decimal${isWideDecimal(type) ? ' text' : ''}(${precision},${scale})`;
      case 'timestamp':
        return storage?.startsWith('epoch') ? 'integer' : 'datetime';
      case 'json':
        return 'json text';
      case 'enum':
        return 'text';
      default:
        return type.family;
    }
  }

  override columnType(column: TableColumn): string {
    return column.autoIncrement ? 'integer' : inTable(super.columnType(column), column.table.sqlOptions.sqlite);
  }

  override defaultValue(column: TableColumn): string | undefined {
    const { spelling } = column.type.details;
    if (!spelling || column.default?.source !== 'value') return super.defaultValue(column);
    const value = column.default.get();
    return this.compiler.dialect.syntax.literal(value === null ? null : spelling[value ? 0 : 1]);
  }

  protected autoIncrement(column: TableColumn): string {
    // Without the keyword, the key of a deleted last row would be given out again.
    const { columns, sqlOptions } = column.table.primaryKeyConstraint;
    if (column.primaryKey && columns.length === 1)
      return ` ${joinClauses('primary key', sqlOptions?.sqlite, 'autoincrement')}`;
    return this.compiler.refuse(
      `numbering ${column.label}, which is not the whole primary key`,
      'Give it a default function.',
    );
  }

  protected override computed(column: TableColumn): string {
    if (!isWideDecimal(column.type)) return super.computed(column);
    return this.compiler.refuse(
      `computing ${column.label}, a decimal of over 15 digits`,
      'Give it a precision of 15 or less.',
    );
  }

  override primaryKey(table: Table): string | undefined {
    return table.primaryKey.some((column) => column.autoIncrement) ? undefined : super.primaryKey(table);
  }

  protected override referencedTable({ table, targetTable }: ForeignKey): string {
    const [own, target] = [this.compiler.locate(table), this.compiler.locate(targetTable)];
    if ((own.schema ?? 'main') === (target.schema ?? 'main')) return this.compiler.identifier(target.name);
    return this.compiler.refuse(
      `a foreign key from ${own.name} to ${target.name} in another schema`,
      'Keep both tables in one.',
    );
  }

  protected override indexTarget(table: Table, name: string): string {
    const place = this.compiler.locate(table);
    return `${this.compiler.qualified({ schema: place.schema, name })} on ${this.compiler.identifier(place.name)}`;
  }

  override beforeDrop(): string[] {
    // Dropping a table deletes its rows first, which rows in a cycle would refuse. The setting ends with the transaction.
    return ['pragma defer_foreign_keys = on'];
  }
}

export const catalog: Catalog = {
  tableExists: ({ schema = 'main', name }) =>
    sql`select 1 from ${sql.identifier(schema)}.sqlite_schema where type = 'table' and name = ${name} collate nocase`,
  foreignKeysTo: ({ schema = 'main', name }) =>
    sql`select distinct ${schema}, ${schema === 'main'}, t.name, k.id
      from ${sql.identifier(schema)}.sqlite_schema t, pragma_foreign_key_list(t.name, ${schema}) k
      where t.type = 'table' and k."table" = ${name} collate nocase`,
};
