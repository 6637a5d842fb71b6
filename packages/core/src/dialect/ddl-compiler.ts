import { markAsOurs } from '@athanor/events/internal';
import { SchemaError } from '../errors.js';
import { defaultNode } from '../expression/assignments.js';
import type { Check, ForeignKey, Index, UniqueConstraint } from '../model/constraints.js';
import { shortenName } from '../model/names.js';
import type { ExpressionNode, OrderingNode } from '../model/nodes.js';
import { membership } from '../model/predicates.js';
import type { Table } from '../model/table.js';
import type { TableColumn } from '../model/table-column.js';
import { walk } from '../model/traverse.js';
import type { ColumnType } from '../types/column-type.js';
import type { Compiler } from './compiler.js';

/** Writes DDL, piece by piece. A dialect names its types, and overrides what else differs. */
export abstract class DdlCompiler {
  static {
    markAsOurs(DdlCompiler.prototype);
  }

  /** Writes expressions as DDL needs them: values as literals, and columns unqualified. */
  readonly compiler: Compiler;

  constructor(compiler: Compiler) {
    this.compiler = compiler;
  }

  /** The SQL type of a built-in type. */
  protected abstract builtInTypeName(type: ColumnType): string;

  /** What makes the database number a column, with a leading space. */
  protected abstract autoIncrement(column: TableColumn): string;

  /** The SQL type of any type. */
  typeName(type: ColumnType): string {
    const { custom } = type.details;
    if (type.family === 'array') this.compiler.require('arrays', 'array columns', 'Use json(), or a table of its own.');
    if (!custom) return this.builtInTypeName(type);
    return (
      (typeof custom.sqlType === 'string' ? custom.sqlType : custom.sqlType?.[this.compiler.dialect.name]) ??
      this.typeName(custom.base)
    );
  }

  /** A table's quoted name, after translation. */
  tableName(table: Table): string {
    return this.compiler.qualified(this.compiler.locate(table));
  }

  /** Quoted column names, in parentheses. */
  columnList(columns: readonly TableColumn[]): string {
    return `(${columns.map(({ name }) => this.compiler.identifier(name)).join(', ')})`;
  }

  /** The unquoted name of a constraint or an index. Names are unique across tables, so a renamed table prefixes them. */
  constraintName(table: Table, constraint: UniqueConstraint | ForeignKey | Index | Check): string {
    const { name } = this.compiler.locate(table);
    if (constraint.name !== undefined) {
      return name === (table.original ?? table).name ? constraint.name : shortenName(`${name}_${constraint.name}`);
    }
    const suffix = 'targetTable' in constraint ? 'fkey' : 'terms' in constraint ? 'idx' : 'key';
    const columns = 'columns' in constraint ? (constraint.columns ?? []) : [];
    return shortenName([name, ...columns.map((column) => column.name), suffix].join('_'));
  }

  /** An expression over the columns of one table. */
  expression(table: Table, node: ExpressionNode): string {
    walk(node, (part) => {
      const owner = part.kind === 'column' ? part.column?.table : table;
      if (
        (owner?.original ?? owner) === (table.original ?? table) &&
        part.kind !== 'select' &&
        part.kind !== 'placeholder'
      )
        return;
      throw new SchemaError(
        `A check, index, default or computed column of ${table.name} may use only its own columns and values.`,
      );
    });
    return this.compiler.render(node);
  }

  /** A column's default in the database, if it has one. */
  defaultValue(column: TableColumn): string | undefined {
    if (!column.default || column.default.source === 'function') return undefined;
    const node = defaultNode(column, column.default);
    if (node.kind === 'param') return this.compiler.bind(node);
    return `(${this.expression(column.table, node)})`;
  }

  /** A column as in `create table`, without its constraints. */
  columnDefinition(column: TableColumn): string {
    const head = `${this.compiler.identifier(column.name)} ${this.columnType(column)}`;
    if (column.definition.computed) return head + this.computed(column);
    const fallback = this.defaultValue(column);
    const numbered = column.autoIncrement ? this.autoIncrement(column) : '';
    return `${head}${column.nullable ? '' : ' not null'}${fallback === undefined ? '' : ` default ${fallback}`}${numbered}`;
  }

  /** The SQL type of a column. */
  columnType(column: TableColumn): string {
    return this.typeName(column.type);
  }

  /** What follows the type of a computed column. */
  protected computed(column: TableColumn): string {
    const { node, stored } = column.computed as NonNullable<TableColumn['computed']>;
    return ` generated always as (${this.expression(column.table, node)}) ${stored ? 'stored' : 'virtual'}${column.nullable ? '' : ' not null'}`;
  }

  /** The primary key as a table constraint, if it needs one. */
  primaryKey(table: Table): string | undefined {
    return table.primaryKey.length > 0 ? `primary key ${this.columnList(table.primaryKey)}` : undefined;
  }

  /** A unique constraint, as in `create table` or after `add`. */
  unique(table: Table, unique: UniqueConstraint): string {
    return `${this.#named(table, unique)} unique ${this.columnList(unique.columns)}`;
  }

  /** A check constraint. */
  check(table: Table, check: Check): string {
    return `${this.#named(table, check)} check (${this.expression(table, check.condition)})`;
  }

  /** A table's checks: those declared, and one for each enum that has no type of its own. */
  checksOf(table: Table): readonly Check[] {
    const { nativeEnums } = this.compiler.dialect.capabilities;
    const enums = table.columns.flatMap(({ type: { details }, name, node }) => {
      if (!details.values || (details.nativeName && nativeEnums)) return [];
      return [
        {
          name: shortenName(`${(table.original ?? table).name}_${name}_check`),
          condition: membership(node, details.values, false),
        },
      ];
    });
    return [...enums, ...table.checks];
  }

  /** A foreign key constraint. */
  foreignKey(key: ForeignKey): string {
    const actions = `${key.onDelete ? ` on delete ${key.onDelete}` : ''}${key.onUpdate ? ` on update ${key.onUpdate}` : ''}`;
    const target = `${this.referencedTable(key)} ${this.columnList(key.targetColumns)}`;
    return `${this.#named(key.table, key)} foreign key ${this.columnList(key.columns)} references ${target}${actions}`;
  }

  /** The name by which a foreign key refers to its target. */
  protected referencedTable(key: ForeignKey): string {
    return this.tableName(key.targetTable);
  }

  /** A `create table` with these of its foreign keys. Indexes are separate statements. */
  createTable(table: Table, foreignKeys: readonly ForeignKey[] = table.foreignKeys): string {
    const parts = [
      ...table.columns.map((column) => this.columnDefinition(column)),
      this.primaryKey(table),
      ...table.uniques.map((unique) => this.unique(table, unique)),
      ...this.checksOf(table).map((check) => this.check(table, check)),
      ...foreignKeys.map((key) => this.foreignKey(key)),
    ];
    return `create table ${this.tableName(table)} (\n  ${parts.filter(Boolean).join(',\n  ')}\n)`;
  }

  /** A `create index`. */
  createIndex(table: Table, index: Index): string {
    const { compiler } = this;
    const name = this.constraintName(table, index);
    if (index.where)
      compiler.require(
        'partialIndexes',
        `partial indexes, such as ${name}`,
        'Index a computed column that is null for the other rows.',
      );
    if (!index.columns)
      compiler.require('expressionIndexes', `indexes on expressions, such as ${name}`, 'Index a computed column.');
    const terms = index.terms.map((term) => this.indexTerm(table, term)).join(', ');
    const where = index.where ? ` where ${this.expression(table, index.where)}` : '';
    return `create ${index.unique ? 'unique ' : ''}index ${this.indexTarget(table, name)} (${terms})${where}`;
  }

  /** The `name on table` of an index. */
  protected indexTarget(table: Table, name: string): string {
    return `${this.compiler.identifier(name)} on ${this.tableName(table)}`;
  }

  /** One column or expression of an index. */
  protected indexTerm(table: Table, { expression, direction }: OrderingNode): string {
    const sql = this.expression(table, expression);
    return `${expression.kind === 'column' ? sql : `(${sql})`}${direction === 'desc' ? ' desc' : ''}`;
  }

  /** Adds a foreign key to a table that exists. */
  addForeignKey(key: ForeignKey): string {
    return `alter table ${this.tableName(key.table)} add ${this.foreignKey(key)}`;
  }

  /** Drops a foreign key by its name in the database. */
  dropForeignKey(table: Table, name: string): string {
    return `alter table ${this.tableName(table)} drop constraint ${this.compiler.identifier(name)}`;
  }

  /** A `drop table`. */
  dropTable(table: Table): string {
    return `drop table ${this.tableName(table)}`;
  }

  /** What must exist before these tables do, such as schemas and types. Each statement is safe to repeat. */
  beforeCreate(tables: readonly Table[]): string[] {
    if (!this.compiler.dialect.capabilities.schemas) return [];
    const schemas = new Set(tables.flatMap((table) => this.compiler.locate(table).schema ?? []));
    return [...schemas].map((schema) => this.createSchema(schema));
  }

  /** Creates a schema unless it exists. */
  createSchema(name: string): string {
    return `create schema if not exists ${this.compiler.identifier(name)}`;
  }

  /** What must run before tables are dropped. */
  beforeDrop(): string[] {
    return [];
  }

  /** Drops what only these tables used, such as types. */
  afterDrop(_tables: readonly Table[]): string[] {
    return [];
  }

  #named(table: Table, constraint: UniqueConstraint | ForeignKey | Check): string {
    return `constraint ${this.compiler.identifier(this.constraintName(table, constraint))}`;
  }
}
