import { markAsOurs } from '@athanor/events/internal';
import { SchemaError } from '../errors.js';
import { defaultNode } from '../expression/assignments.js';
import type { Check, ForeignKey, UniqueConstraint } from '../model/constraints.js';
import type { Index } from '../model/indexes.js';
import { finalTargetOf } from '../model/key-targets.js';
import { shortenName } from '../model/names.js';
import type { ExpressionNode, OrderingNode } from '../model/nodes.js';
import { membership } from '../model/predicates.js';
import type { Table } from '../model/table.js';
import type { TableColumn } from '../model/table-column.js';
import { walk } from '../model/traverse.js';
import type { ColumnDescription, TableDescription } from '../reflection/description.js';
import type { ColumnType } from '../types/column-type.js';
import { shortestReal } from '../types/numbers.js';
import { isTextual } from '../types/strings.js';
import { checkSupported } from './codecs.js';
import { DdlClauses, joinClauses } from './ddl-clauses.js';
import { describeColumn, describeForeignKey, describeIndex, describeKey } from './describe-table.js';

/** Writes DDL, piece by piece. A dialect names its types, and overrides what else differs. */
export abstract class DdlCompiler extends DdlClauses {
  static {
    markAsOurs(DdlCompiler.prototype);
  }

  /** Whether the columns of a foreign key must have the very type of those that they refer to. */
  readonly followsTargets: boolean = false;
  /** The declared tables that are there already, as the database has them, for new foreign keys to match. */
  readonly existing: Map<Table, TableDescription> = new Map();

  /** The SQL type of a built-in type. */
  protected abstract builtInTypeName(type: ColumnType): string;

  /** What makes the database number a column, with a leading space. */
  protected abstract autoIncrement(column: TableColumn): string;

  /** The SQL type of any type. */
  typeName(type: ColumnType): string {
    const { custom, sqlTypes } = type.details;
    checkSupported(this.compiler.dialect, type);
    const given = sqlTypes?.[this.compiler.dialect.name];
    if (given !== undefined) return given;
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
    return this.nameList(columns.map(({ name }) => name));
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
    const isReal = column.type.family === 'double' && column.type.details.bits === 32;
    if (node.kind === 'param') return this.compiler.bind(node, isReal ? shortestReal : undefined);
    return `(${this.expression(column.table, node)})`;
  }

  /** A column as in `create table`, without its constraints. */
  columnDefinition(column: TableColumn): string {
    const described = describeColumn(column, this);
    const head = joinClauses(this.compiler.identifier(column.name), described.sqlType, described.collation);
    if (column.definition.computed) return joinClauses(head + this.computed(column), this.columnTail(described));
    const plain = joinClauses(
      head,
      !column.nullable && 'not null',
      described.default && `default ${described.default}`,
    );
    return joinClauses(plain + (column.autoIncrement ? this.autoIncrement(column) : ''), this.columnTail(described));
  }

  /** The name of a column's collation, unless it is left to the database. A foreign key that names none has its target's. */
  collationOf(column: TableColumn): string | undefined {
    const declared = this.declaredCollation(column);
    const target = declared === undefined && isTextual(column.type) ? finalTargetOf(column) : undefined;
    if (!target) return declared;
    const [own, theirs] = [this.existingColumn(column), this.existingColumn(target)];
    // One that is there already with another collation keeps it.
    if (own && own.collationName?.toLowerCase() !== theirs?.collationName?.toLowerCase()) return undefined;
    return this.declaredCollation(target) ?? (own ? undefined : theirs?.collationName);
  }

  /** The collation that a column's declaration gives it on this dialect. */
  protected declaredCollation({ definition: { collation } }: TableColumn): string | undefined {
    return typeof collation === 'string' ? collation : collation?.[this.compiler.dialect.name];
  }

  /** A declared column as the database has it, if it is there. */
  protected existingColumn({ table, name }: TableColumn): ColumnDescription | undefined {
    return this.existing.get(table)?.columns.find((column) => column.name.toLowerCase() === name.toLowerCase());
  }

  /** How a column is numbered, where the database has more than one way. */
  numberingOf({ definition: { numbering } }: TableColumn): ColumnDescription['numbering'] {
    const isUsual = [numbering?.start, numbering?.increment].every((number) => Number(number ?? 1) === 1);
    this.clause('a start or an increment of numbering', !isUsual && 'start');
    return undefined;
  }

  /** What the database itself sets a column to in each update, if it does. */
  onUpdateOf(_column: TableColumn): string | undefined {
    return undefined;
  }

  /** Whether a computed column is stored. */
  isStored({ definition }: TableColumn): boolean {
    return definition.computed?.stored === true;
  }

  /** The SQL type of a column. */
  columnType(column: TableColumn): string {
    return this.typeName(column.type);
  }

  /** What follows the type of a computed column. */
  protected computed(column: TableColumn): string {
    const { node } = column.computed as NonNullable<TableColumn['computed']>;
    return ` generated always as (${this.expression(column.table, node)}) ${this.isStored(column) ? 'stored' : 'virtual'}${column.nullable ? '' : ' not null'}`;
  }

  /** The primary key as a table constraint, if it needs one. */
  primaryKey(table: Table): string | undefined {
    const key = table.primaryKeyConstraint;
    if (key.columns.length === 0) return undefined;
    return joinClauses(
      key.name && this.#named(table, key),
      this.keyClause(describeKey('primaryKey', table, key, this)),
    );
  }

  /** A unique constraint, as in `create table` or after `add`. */
  unique(table: Table, unique: UniqueConstraint): string {
    return `${this.#named(table, unique)} ${this.keyClause(describeKey('unique', table, unique, this))}`;
  }

  /** A check constraint. */
  check(table: Table, check: Check): string {
    return `${this.#named(table, check)} check (${this.expression(table, check.condition)})`;
  }

  /** A table's checks: those declared, and one for each enum that has no type of its own. */
  checksOf(table: Table): readonly Check[] {
    const enums = table.columns.flatMap(({ type, name, node }) => {
      const { details } = type;
      if (!details.values || this.holdsMembers(type)) return [];
      return [
        {
          name: details.checkName ?? shortenName(`${(table.original ?? table).name}_${name}_check`),
          condition: membership(node, details.values, false),
        },
      ];
    });
    return [...enums, ...table.checks];
  }

  /** Whether the SQL type of an enum holds it to its members, so that it needs no check. */
  protected holdsMembers({ details }: ColumnType): boolean {
    return details.nativeName !== undefined && this.compiler.dialect.capabilities.nativeEnums;
  }

  /** A foreign key constraint. */
  foreignKey(key: ForeignKey): string {
    return joinClauses(
      `${this.#named(key.table, key)} foreign key ${this.columnList(key.columns)}`,
      `references ${this.referencedTable(key)} ${this.columnList(key.targetColumns)}`,
      this.referenceClauses(describeForeignKey(key, this), key),
    );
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
    const tail = this.tableTail({ options: table.sqlOptions[this.compiler.dialect.name], comment: table.comment });
    return joinClauses(`create table ${this.tableName(table)} (\n  ${parts.filter(Boolean).join(',\n  ')}\n)`, tail);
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
    const described = describeIndex(table, index, this);
    const terms = index.terms.map((term, i) =>
      this.termClauses(this.indexTerm(table, { ...term, direction: 'asc' }), described.terms[i]!),
    );
    return this.indexStatement(this.indexTarget(table, name), terms, described);
  }

  /** The `name on table` of an index. */
  protected indexTarget(table: Table, name: string): string {
    return `${this.compiler.identifier(name)} on ${this.tableName(table)}`;
  }

  /** One column or expression of an index. */
  protected indexTerm(table: Table, { expression, direction }: OrderingNode): string {
    const sql = this.expression(table, expression);
    return `${expression.kind === 'column' ? this.compiler.identifier(expression.name) : `(${sql})`}${direction === 'desc' ? ' desc' : ''}`;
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
