import {
  type Catalog,
  type ColumnType,
  DdlCompiler,
  type ForeignKey,
  sql,
  type Table,
  type TableColumn,
} from '@athanor/core';
import { isWideDecimal } from './codecs.js';

/** SQLite's DDL. A type's name also sets its affinity, which is why two of them hold the word `text`. */
export class SqliteDdl extends DdlCompiler {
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
    return column.autoIncrement ? 'integer' : super.columnType(column);
  }

  protected autoIncrement(column: TableColumn): string {
    // Without the keyword, the key of a deleted last row would be given out again.
    if (column.primaryKey && column.table.primaryKey.length === 1) return ' primary key autoincrement';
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
