import type { ForeignKey, UniqueConstraint } from '../model/constraints.js';
import type { Index } from '../model/indexes.js';
import type { Table } from '../model/table.js';
import type { TableColumn } from '../model/table-column.js';
import type {
  ColumnDescription,
  ForeignKeyDescription,
  IndexDescription,
  KeyDescription,
  TableDescription,
} from '../reflection/description.js';
import type { DdlCompiler } from './ddl-compiler.js';

// Declarations, in the form that reflection gives. What a declaration does not say is undefined.

const names = (columns: readonly TableColumn[]): string[] => columns.map(({ name }) => name);

export function describeColumn(column: TableColumn, ddl: DdlCompiler): ColumnDescription {
  const { computed, definition, table } = column;
  const collationName = ddl.collationOf(column);
  return {
    name: column.name,
    sqlType: ddl.columnType(column),
    type: column.type,
    nullable: column.nullable,
    default: ddl.defaultValue(column),
    autoIncrement: column.autoIncrement,
    computed: computed && { sql: ddl.expression(table, computed.node), stored: ddl.isStored(column) },
    collation: collationName && ddl.collateClause(collationName),
    collationName,
    numbering: ddl.numberingOf(column),
    onUpdate: ddl.onUpdateOf(column),
    comment: ddl.has('comments') ? definition.comment : undefined,
  };
}

export function describeKey(
  kind: KeyDescription['kind'],
  table: Table,
  key: UniqueConstraint,
  ddl: DdlCompiler,
): KeyDescription {
  const { deferrable, nullsNotDistinct, include } = key;
  // The database names a primary key by itself.
  const name = kind === 'primaryKey' && key.name === undefined ? undefined : ddl.constraintName(table, key);
  const extra = key.sqlOptions?.[ddl.compiler.dialect.name];
  return {
    kind,
    name,
    columns: names(key.columns),
    deferrable,
    nullsNotDistinct,
    include: include && names(include),
    termOptions: key.termOptions,
    extra,
  };
}

export function describeForeignKey(key: ForeignKey, ddl: DdlCompiler): ForeignKeyDescription {
  const { onDelete = 'no action', onUpdate = 'no action', onDeleteColumns, deferrable, match, validate } = key;
  return {
    kind: 'foreignKey',
    name: ddl.constraintName(key.table, key),
    columns: names(key.columns),
    target: ddl.compiler.locate(key.targetTable),
    targetColumns: names(key.targetColumns),
    onDelete,
    onUpdate,
    onDeleteColumns: onDeleteColumns && names(onDeleteColumns),
    deferrable,
    match: key.columns.length > 1 || ddl.has('match full') ? match : undefined,
    validate: ddl.has('unvalidated foreign keys') ? validate : undefined,
  };
}

export function describeIndex(table: Table, index: Index, ddl: DdlCompiler): IndexDescription {
  const { unique, where, include, nullsNotDistinct, using = 'btree' } = index;
  return {
    kind: 'index',
    name: ddl.constraintName(table, index),
    unique,
    where: where && ddl.expression(table, where),
    terms: index.terms.map(({ expression, direction }, i) => ({
      ...(expression.kind === 'column' ? { column: expression.name } : { sql: ddl.expression(table, expression) }),
      descending: direction === 'desc',
      ...index.termOptions?.[i],
    })),
    using: using.toLowerCase() === 'btree' ? undefined : using.toLowerCase(),
    include: include && names(include),
    nullsNotDistinct,
    with: index.with,
    comment: ddl.has('comments') ? index.comment : undefined,
  };
}

export function describeTable(table: Table, ddl: DdlCompiler): TableDescription {
  const { primaryKey, primaryKeyConstraint } = table;
  return {
    kind: 'table',
    ...ddl.compiler.locate(table),
    columns: table.columns.map((column) => describeColumn(column, ddl)),
    primaryKey: primaryKey.length > 0 ? describeKey('primaryKey', table, primaryKeyConstraint, ddl) : undefined,
    uniques: table.uniques.map((unique) => describeKey('unique', table, unique, ddl)),
    checks: ddl.checksOf(table).map((check) => ({
      kind: 'check',
      name: ddl.constraintName(table, check),
      sql: ddl.expression(table, check.condition),
    })),
    foreignKeys: table.foreignKeys.map((key) => describeForeignKey(key, ddl)),
    indexes: table.indexes.map((index) => describeIndex(table, index, ddl)),
    triggers: [],
    options: table.sqlOptions[ddl.compiler.dialect.name],
    comment: ddl.has('comments') ? table.comment : undefined,
  };
}
