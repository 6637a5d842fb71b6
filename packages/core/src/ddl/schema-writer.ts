import { joinClauses } from '../dialect/ddl-clauses.js';
import type { DdlCompiler } from '../dialect/ddl-compiler.js';
import type { SchemaChange, SchemaStep } from '../dialect/schema-contract.js';
import {
  type ColumnDescription,
  type ConstraintDescription,
  constraintsOf,
  type IndexDescription,
  type TableDescription,
  type TablePlace,
} from '../reflection/description.js';

/** Writes the steps of schema changes in standard SQL. A dialect overrides what differs. */
export abstract class SchemaWriter {
  protected readonly ddl: DdlCompiler;

  constructor(ddl: DdlCompiler) {
    this.ddl = ddl;
  }

  /** What makes the database number a column. */
  protected abstract readonly numbering: string;

  /** Changes a column's type, nullability, default, numbering or expression, and keeps its values. */
  protected abstract alterColumn(table: TablePlace, from: ColumnDescription, to: ColumnDescription): SchemaStep[];

  /** The steps of any change. */
  steps(change: SchemaChange): SchemaStep[] {
    switch (change.kind) {
      case 'createTable':
        return this.createTable(change.table);
      case 'dropTable':
        return [`drop table ${this.place(change.table)}`];
      case 'alterTable':
        return this.alterTable(change);
      case 'renameTable':
        return [this.alter(change.table, `rename to ${this.quote(change.to)}`)];
      case 'addColumn':
        return [this.alter(change.table, `add column ${this.column(change.column)}`)];
      case 'dropColumn':
        return [this.alter(change.table, `drop column ${this.quote(change.column.name)}`)];
      case 'renameColumn':
        return [this.alter(change.table, `rename column ${this.quote(change.from)} to ${this.quote(change.to)}`)];
      case 'alterColumn':
        return this.alterColumn(change.table, change.from, change.to);
      case 'addConstraint':
        return this.addConstraint(change.table, change.constraint);
      case 'dropConstraint':
        return this.dropConstraint(change.table, change.constraint);
      default:
        return this.ddl.compiler.refuse('enum types', 'Leave out the native option.');
    }
  }

  /** Changes a table's comment or its options. */
  protected alterTable(_change: Extract<SchemaChange, { kind: 'alterTable' }>): SchemaStep[] {
    return this.ddl.compiler.refuse("a change of a table's options", 'Write that step by hand.');
  }

  /** A `create table`, then its indexes and triggers. */
  createTable(table: TableDescription, head = 'create table'): string[] {
    const constraints = constraintsOf(table).flatMap((item) =>
      item.kind === 'index' || (item.kind === 'check' && item.clause) ? [] : [this.constraint(table, item)],
    );
    const body = [...table.columns.map((column) => this.column(column)), ...constraints].join(',\n  ');
    return [
      ...this.ddl.beforeTable(table),
      joinClauses(`${head} ${this.place(table)} (\n  ${body}\n)`, this.ddl.tableTail(table)),
      ...table.indexes.map((index) => this.createIndex(table, index)),
      ...this.ddl.afterTable(table),
      ...table.triggers.map(({ sql }) => sql),
    ];
  }

  /** A quoted name. */
  protected quote(name: string): string {
    return this.ddl.compiler.identifier(name);
  }

  /** A quoted name with its schema. */
  protected place({ schema, name }: TablePlace): string {
    return this.ddl.compiler.qualified({ schema, name });
  }

  /** Quoted names, in parentheses. */
  protected list(names: readonly string[]): string {
    return this.ddl.nameList(names);
  }

  /** An `alter table`. */
  protected alter(table: TablePlace, action: string): string {
    return `alter table ${this.place(table)} ${action}`;
  }

  /** A column as in `create table`. */
  protected column(column: ColumnDescription): string {
    const { computed } = column;
    return joinClauses(
      this.quote(column.name),
      column.sqlType,
      column.collation,
      computed && `generated always as (${computed.sql}) ${computed.stored ? 'stored' : 'virtual'}`,
      !column.nullable && 'not null',
      column.default !== undefined && `default ${column.default}`,
      column.autoIncrement && this.numbering,
      this.ddl.columnTail(column),
      column.extra,
    );
  }

  /** A constraint as in `create table`. */
  protected constraint(_table: TableDescription, item: Exclude<ConstraintDescription, IndexDescription>): string {
    const head = item.name === undefined ? '' : `constraint ${this.quote(item.name)} `;
    if (item.kind === 'check') return `${head}check (${item.sql})`;
    if (item.kind !== 'foreignKey') return head + this.ddl.keyClause(item);
    return joinClauses(
      `${head}foreign key ${this.list(item.columns)} references ${this.place(item.target)} ${this.list(item.targetColumns)}`,
      this.ddl.referenceClauses(item),
      item.extra,
    );
  }

  /** The `name on table` of an index. */
  protected indexTarget(table: TablePlace, name: string): string {
    return `${this.quote(name)} on ${this.place(table)}`;
  }

  /** A `create index`. */
  protected createIndex(table: TablePlace, index: IndexDescription): string {
    const terms = index.terms.map((term) =>
      this.ddl.termClauses('column' in term ? this.quote(term.column) : `(${term.sql})`, term),
    );
    return index.statement ?? this.ddl.indexStatement(this.indexTarget(table, index.name), terms, index);
  }

  /** Adds a constraint or an index. */
  protected addConstraint(table: TableDescription, item: ConstraintDescription): SchemaStep[] {
    if (item.kind === 'index') return [this.createIndex(table, item)];
    return [this.alter(table, `add ${this.constraint(table, item)}`)];
  }

  /** Drops a constraint or an index. */
  protected dropConstraint(table: TableDescription, { kind, name = '' }: ConstraintDescription): SchemaStep[] {
    if (kind === 'index') return [`drop index ${this.place({ schema: table.schema, name })}`];
    return [this.alter(table, `drop constraint ${this.quote(name)}`)];
  }
}
